"""The button that keeps a what-if, and the strip of those that are kept, with a menu to rename and remove them.

`has_calls` is False on the Plan page's plan with no calls, which has what-ifs of its own.
"""

from functools import partial
from pathlib import Path

import streamlit as st

from hytasker_core.base.text import as_markdown, listed
from hytasker_core.reports.phrases import quoted
from hytasker_core.services.what_ifs import MAX_NAME_CHARACTERS, MAX_SIDE_BY_SIDE, Setup, WhatIf
from pages.parts import messages
from pages.parts.what_ifs import actions, funder
from pages.parts.widgets import bind, button_type, inside_popover
from pages.state import what_if_changes
from pages.state.session import Session
from pages.state.setups import lacks_its_lists, present_setup
from pages.state.what_ifs import Shelf


def show_keep_button(session: Session, *, has_calls: bool) -> None:
    """Draw the button that keeps the present scenario.

    It is never disabled, since the click may come with a value that was just typed, and so with a new scenario.
    """
    present = present_setup(session, has_calls=has_calls)
    icon = ":material/bookmark_add:"
    if present and what_if_changes.kept_as(session, present):
        icon = ":material/bookmark_added:"

    def ask_to_keep() -> None:
        session.what_ifs.requests.keeps = True

    st.button("Keep as a what-if", "what-ifs.keep", on_click=ask_to_keep, icon=icon, type="tertiary")


def show(session: Session, *, has_calls: bool, offers_funder_page: bool = False) -> None:
    """Draw a button for each kept what-if, and what can be done with them. Nothing is drawn if none is kept."""
    what_if_changes.note_present(session, has_calls=has_calls)
    kept = what_if_changes.kept_what_ifs(session, has_calls=has_calls)
    if not kept:
        return
    st.html(Path(__file__).with_name("what_ifs.css"))
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="what-if-strip"):
        with st.container(horizontal=True, vertical_alignment="center", gap="xxsmall", key="what-if-chips"):
            st.markdown("**What-ifs**", width="content")
            for what_if in kept:
                _show_chip(session, what_if)
        with st.container(horizontal=True, vertical_alignment="center", width="content", key="what-if-tools"):
            _show_view_switch(session)
            _show_flip_button(session, has_calls=has_calls)
            with inside_popover(st.popover("Edit", type="tertiary")):
                _show_editor(session, session.what_ifs.shelf(has_calls=has_calls))
            if offers_funder_page:
                funder.show_button(session)
    _show_missing_lists_note(session, has_calls=has_calls)


def _show_chip(session: Session, what_if: WhatIf) -> None:
    def ask_to_bring_back(setup: Setup) -> None:
        session.what_ifs.requests.brings_back = setup

    st.button(
        as_markdown(what_if.name),
        key=f"what-ifs.chip.{what_if.name}",
        type=button_type(is_primary=what_if.setup == session.what_ifs.last_shown),
        on_click=ask_to_bring_back,
        args=(what_if.setup,),
    )


def _show_view_switch(session: Session) -> None:
    scenario = session.scenario
    is_side_by_side = scenario.view.side_by_side
    st.button(
        "Back to one scenario" if is_side_by_side else "Side by side",
        key=f"what-ifs.leave.{is_side_by_side}",
        icon=":material/arrow_back:" if is_side_by_side else ":material/view_column:",
        on_click=partial(scenario.change_view, side_by_side=not is_side_by_side),
    )


def _show_flip_button(session: Session, *, has_calls: bool) -> None:
    key = actions.FLIP_KEY.upper()
    st.button(
        f"Flip last two ({key})",
        type="tertiary",
        help=f"Press {key} to go back and forth between the last two, and watch the maps change.",
        disabled=what_if_changes.flip_target(session, has_calls=has_calls) is None,
        on_click=actions.ask_for_flip,
        args=(session,),
    )


def _show_editor(session: Session, shelf: Shelf) -> None:
    """Draw a row for each what-if: whether it stands side by side, its name, and buttons to move and remove it."""
    with st.container(gap="xsmall", key="single-clicks"):
        for what_if in shelf.what_ifs:
            setup = what_if.setup
            name = as_markdown(what_if.name)
            key = f"what-ifs.edit.{hash(setup)}"  # Not by its name, which may change with the very click on a button.
            with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
                shown = bind(f"{key}.shown", what_if.is_shown, partial(shelf.set_shown, setup))
                st.checkbox(f"Show {name} side by side", label_visibility="collapsed", **shown)
                st.text_input(
                    f"Name of {name}",
                    max_chars=MAX_NAME_CHARACTERS,
                    label_visibility="collapsed",
                    width=260,
                    **bind(f"{key}.name", what_if.name, partial(shelf.rename, setup)),
                )
                is_first = what_if is shelf.what_ifs[0]
                put_first = partial(shelf.put_first, setup)
                st.button("Put first", f"{key}.first", on_click=put_first, type="tertiary", disabled=is_first)
                st.button("Remove", f"{key}.remove", on_click=partial(session.what_ifs.remove, setup), type="tertiary")
    st.caption(
        f"Up to {MAX_SIDE_BY_SIDE} ticked ones stand side by side, set against the first. "
        "To share them all, copy the browser's address."
    )


def _show_missing_lists_note(session: Session, *, has_calls: bool) -> None:
    kept = session.what_ifs.shelf(has_calls=has_calls).what_ifs
    names = [quoted(what_if.name) for what_if in kept if lacks_its_lists(session, what_if.setup)]
    if names:
        messages.warning(
            f"The tasks, volunteers or pins of {listed(names)} are missing, so there is no result to compare. "
            "They stay in the tab where they were given, and go only with the towers that they name. "
            "Give the same again on the Plan page."
        )
