"""Everything that belongs to one visitor. It lives in the server's memory, and is erased after they have left."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import streamlit as st

from hytasker_core.services.links import link_or_opening
from hytasker_core.services.sweep_choices import with_user_methods
from pages.state.call_import import CallImport
from pages.state.campaign import DispatchState
from pages.state.data import DataState
from pages.state.lesson import LessonPosition
from pages.state.lists import Lists, SetAsideLists
from pages.state.pictures import PictureState
from pages.state.plan import PlanState
from pages.state.results import LastShown, Results
from pages.state.scenario import ScenarioState
from pages.state.signals import SignalCursor
from pages.state.streets import TownSearch
from pages.state.sweep import SweepState
from pages.state.what_ifs import WhatIfState

_KEY = "session"


class Address(NamedTuple):
    """What stands in the browser's address bar."""

    page: str
    """The page's URL path."""
    query: Mapping[str, str]


_NO_ADDRESS = Address("", {})


@dataclass(kw_only=True)
class Session:
    """One visitor's state. To forget a part of it, replace that part with a new object."""

    scenario: ScenarioState
    data: DataState = field(default_factory=DataState)
    call_import: CallImport = field(default_factory=CallImport)
    town_search: TownSearch = field(default_factory=TownSearch)
    lists: Lists = field(default_factory=Lists)
    """The tasks and roster that go with `data`, on every page. A plan with no calls has its own, in `plan`."""
    set_aside_lists: SetAsideLists | None = None
    results: Results = field(default_factory=Results)
    last_shown: LastShown = field(default_factory=LastShown)
    sweep: SweepState = field(default_factory=SweepState)
    lesson: LessonPosition = field(default_factory=LessonPosition)
    plan: PlanState = field(default_factory=PlanState)
    dispatch: DispatchState = field(default_factory=DispatchState)
    what_ifs: WhatIfState = field(default_factory=WhatIfState)
    pictures: PictureState = field(default_factory=PictureState)
    signals: SignalCursor = field(default_factory=SignalCursor)
    address: Address = _NO_ADDRESS
    """The address as the page last found or wrote it. To load it again asks for no other settings."""


def current_session() -> Session:
    """The session of the visitor whose page is running. A new one starts from the link in the address."""
    if _KEY not in st.session_state:
        st.session_state[_KEY] = session_from(st.query_params.to_dict())
    session: Session = st.session_state[_KEY]
    return session


def use_session(session: Session) -> None:
    """Make this the session of the visitor whose page is running."""
    st.session_state[_KEY] = session


def session_from(query: Mapping[str, str]) -> Session:
    """A new session, with nothing but what the link in this query says."""
    link, link_error = link_or_opening(query)
    sweep_choice = link.sweep
    if "sweep_methods" not in query:
        sweep_choice = with_user_methods(sweep_choice)
    session = Session(
        scenario=ScenarioState.from_link(link, link_error),
        data=DataState(sample=link.sample),
        sweep=SweepState(sweep_choice),
    )
    session.plan.take_method_and_day_from(link)
    session.plan.take_mode_from(link)
    session.what_ifs.add_from_link(link.what_ifs)
    return session
