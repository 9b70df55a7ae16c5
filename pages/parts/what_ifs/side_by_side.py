"""What-ifs side by side: linked maps, their figures, whether each gap is luck, and the tasks gained and lost.

A result is what comes of one what-if. The first is the baseline, which the others are set against.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.progress import Progress, silent
from hytasker_core.base.text import as_markdown, sentence
from hytasker_core.base.thread_priority import at_low_priority
from hytasker_core.figures.export import MapPicture
from hytasker_core.figures.picture import Picture
from hytasker_core.figures.scenes.scene import can_be_played
from hytasker_core.figures.what_ifs import figures_html, what_if_pictures
from hytasker_core.reports.made_up import made_up_warning_for
from hytasker_core.reports.what_ifs import basis_note, luck_text, side_by_side_table, unnamed_difference
from hytasker_core.services.what_ifs import (
    Alternative,
    Result,
    WhatIf,
    is_gap_known,
    is_luck_quick,
    paired_gap,
    work_out,
)
from pages.parts import messages, player, saving
from pages.parts.maps import show_legend, show_map
from pages.parts.what_ifs import day_or_average
from pages.state import alternatives, what_if_changes
from pages.state.session import Session


class Basis(NamedTuple):
    """How what-ifs are worked out: played on a past day, as on Compare, or planned for a coming one, as on Plan."""

    alternatives_of: Callable[[Session, list[WhatIf], Progress], list[Alternative]]
    kind: str
    """What the names of its pictures in the deck begin with."""


PLAYED = Basis(alternatives.played, "what-if")
PLANNED = Basis(alternatives.planned, "plan-what-if")
_MAP_GROUP = "map"
_LUCK_HINT = (
    "One result can be a lucky draw of tasks and workers. So this and the first are both repeated on many draws. "
    "The gap is real if its average is further from zero than its margin."
)


def is_wanted(session: Session, *, has_calls: bool) -> bool:
    """Whether the page is to show the what-ifs, in place of its one scenario."""
    return session.scenario.view.side_by_side and bool(session.what_ifs.shelf(has_calls=has_calls).what_ifs)


def offer_to_deck(session: Session, basis: Basis, *, has_calls: bool) -> None:
    """Put the what-ifs into the visitor's PowerPoint deck, whether or not they have been shown side by side."""

    def build(part: str) -> list[Picture]:
        results, _ = _results(session, basis, silent, has_calls=has_calls)
        if len(results) < 2:
            return []
        picture = getattr(what_if_pictures(results, session.scenario.view.layers), part)
        return [picture] if picture else []

    is_worth_a_slide = len(what_if_changes.side_by_side(session, has_calls=has_calls)) >= 2
    for part in ("maps", "changes", "figures"):
        if is_worth_a_slide:
            session.pictures.offer(f"{basis.kind}-{part}", partial(build, part))
        else:
            session.pictures.withdraw(f"{basis.kind}-{part}")


def _results(session: Session, basis: Basis, progress: Progress, *, has_calls: bool) -> tuple[list[Result], list[str]]:
    what_ifs = what_if_changes.side_by_side(session, has_calls=has_calls)
    return work_out(basis.alternatives_of(session, what_ifs, progress), progress)


def show(session: Session, basis: Basis, *, has_calls: bool) -> None:
    """Draw the what-ifs. Luck is checked last, since that takes longest."""
    with messages.progress_bar() as progress:
        results, problems = _results(session, basis, progress, has_calls=has_calls)
    with st.container(gap="xxsmall", key="side-by-side"):
        with st.container(gap="xxsmall"):
            for problem in problems:
                messages.error(problem)
        if len(results) < 2:
            messages.note("That takes two. Change a setting in the sidebar, or tick another what-if under Edit.")
            return
        pictures = what_if_pictures(results, session.scenario.view.layers)
        messages.headline(pictures.maps.title)
        with st.container(horizontal=True, vertical_alignment="center"):
            with st.container(key="what-if-legend"):
                show_legend(pictures.maps.scenes)
            if can_be_played(pictures.maps.scenes):
                player.show()
            saving.show_menu(session, pictures.maps, "hytasker-what-ifs", "Save as a slide", kind=f"{basis.kind}-maps")
        luck_places = _show_results(results, pictures.maps)
        luck_button_place = st.container()
        note_place = st.container()
        messages.caption(f"{basis_note(results)} {made_up_warning_for(results[0].campaign)}")
        if pictures.changes:
            _show_changes(session, results, pictures.changes, kind=f"{basis.kind}-changes")
        messages.caption(pictures.maps.caption)
    if basis is PLAYED:
        session.what_ifs.last_compared = session.what_ifs.last_shown
    if session.what_ifs.funder.is_open:  # The dialog's own controls would have to wait for the rest.
        return
    if basis is PLANNED:
        day_or_average.show_for_what_if(session, results[0], note_place)
    _show_luck(results, luck_places, luck_button_place)


def _show_results(results: Sequence[Result], picture: MapPicture) -> list[DeltaGenerator]:
    """Draw a column for each result. Return a placeholder at the foot of each but the first."""
    table = side_by_side_table(results)
    luck_places = []
    for index, column in enumerate(st.columns(len(results), gap="small")):
        result = results[index]
        with column, st.container(gap="xxsmall"):
            show_map(replace(picture.scenes[index], subtitle=""), f"what-if.{index}", group=_MAP_GROUP)
            st.markdown(figures_html(table[result.name]), unsafe_allow_html=True)
            if index:
                luck_places.append(st.empty())
                messages.caption(unnamed_difference(results[0], result))
    return luck_places


def _show_changes(session: Session, results: Sequence[Result], picture: MapPicture, kind: str) -> None:
    """Draw each map of gains and losses in the column of its result. The baseline's column has the legend."""
    scenes_by_name = {scene.title: scene for scene in picture.scenes}
    baseline_column, *columns = st.columns(len(results), gap="small")
    with baseline_column:
        st.subheader(as_markdown(picture.title), anchor=False)
        show_legend(picture.scenes)
        saving.show_menu(session, picture, "hytasker-gained-and-lost", "Save these maps", kind=kind)
    for index, (result, column) in enumerate(zip(results[1:], columns, strict=True)):
        with column:
            if scene := scenes_by_name.get(result.name):
                heading_only = replace(scene, title=sentence(scene.subtitle).removesuffix("."), subtitle="")
                show_map(heading_only, f"what-if.changes.{index}", group=_MAP_GROUP)
            else:
                st.caption("This one is in another town.")


def _show_luck(results: Sequence[Result], places: Sequence[DeltaGenerator], button_place: DeltaGenerator) -> None:
    """Say of each gap whether it is luck. A campaign so large that this would take minutes gets a button first."""
    baseline, *others = [result.alternative for result in results]
    is_known = all(is_gap_known(baseline, other) for other in others)
    if not (is_known or is_luck_quick(results) or button_place.button("Are the gaps luck?", help=_LUCK_HINT)):
        return
    for other, place in zip(others, places, strict=True):
        if not is_gap_known(baseline, other):
            place.markdown(":gray[Checking whether the gap is luck…]")
    for other, place in zip(others, places, strict=True):
        try:
            with messages.progress_bar() as progress:
                text = luck_text(paired_gap(baseline, other, at_low_priority(progress)))
        except HyTaskerError as error:  # Such as a pinned person whom another seed does not draw.
            text = f"Luck cannot be checked. {error}"
        place.markdown(as_markdown(text))
