"""Compare's maps alone, laid out as a slide that fills the screen, for a talk.

The left and right arrows turn a dial: the budget, γ, μ or the teaching example. Up and down choose the dial.
"""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple, TypeVar

import streamlit as st

from hytasker_core.figures.export import COUNT_NOTE, slide_grid
from hytasker_core.figures.maps.svg import escape_html
from hytasker_core.figures.scenes.scene import Scene
from hytasker_core.reports.caption import caption
from hytasker_core.reports.phrases import quoted
from hytasker_core.services.comparisons import EXAMPLES, PlayedComparison
from pages.parts import messages, player, sidebar, signals
from pages.parts.compare import map_panels
from pages.parts.compare.first_screen import example_on_show
from pages.parts.maps import show_legend, show_map
from pages.parts.widgets import button_type, run_script
from pages.state.pictures import Dial
from pages.state.scenario_changes import use_example
from pages.state.session import Session
from pages.state.trials import has_private_inputs
from pages.state.what_if_changes import kept_as

_Choice = TypeVar("_Choice")


class _DialWords(NamedTuple):
    name: str
    left: str
    right: str


_WORDS = {
    Dial.BUDGET: _DialWords("Budget", "Less money", "More money"),
    Dial.GAMMA: _DialWords("γ", "Fewer to recruit", "More to recruit"),
    Dial.MU: _DialWords("μ", "Fewer accept", "More accept"),
    Dial.EXAMPLE: _DialWords("Example", "Previous", "Next"),
}
_SETTINGS = {Dial.BUDGET: "budget", Dial.GAMMA: "gamma", Dial.MU: "mu"}


def key_handlers(session: Session) -> signals.Handlers:
    """What each key does. A presenter's clicker sends Page Up and Page Down."""
    handlers: dict[str, Callable[[str], None]] = {signals.ESCAPE: lambda _: _leave(session)}
    if _dials(session):
        handlers |= dict.fromkeys((signals.LEFT, signals.PAGE_UP), lambda _: _turn_dial(session, -1))
        handlers |= dict.fromkeys((signals.RIGHT, signals.PAGE_DOWN), lambda _: _turn_dial(session, 1))
        handlers[signals.UP] = lambda _: _move_to_dial(session, -1)
        handlers[signals.DOWN] = lambda _: _move_to_dial(session, 1)
    return handlers


def show(session: Session, comparison: PlayedComparison) -> None:
    """Draw the slide, and over it buttons that do what the keys do. Those fade while the mouse is still."""
    picture = map_panels.maps_picture(session, comparison)
    example_name = example_on_show(session)
    if example_name:
        session.pictures.talk.last_example = example_name
    title = session.pictures.title_of(map_panels.MAPS_KIND, picture)
    st.html(Path(__file__).with_name("presenting.css"))
    st.html(f"<style>.st-key-talk {{ --title-length: {max(len(title), 1)}; }}</style>")
    with st.container(gap=None, key="talk"):
        messages.headline(title)
        _show_maps(list(picture.scenes))
        with st.container(horizontal=True, vertical_alignment="center", wrap=False, key="talk-foot"):
            st.markdown(_values_html(session, comparison, example_name), unsafe_allow_html=True, width="content")
            messages.caption(f"{caption(comparison)} {COUNT_NOTE}")
    _show_remote(session)


def _show_maps(scenes: list[Scene]) -> None:
    """Draw the maps in the slide's grid. The legend takes any cell that is left over, or else a line under them."""
    grid = slide_grid(scenes)
    has_spare_cell = grid.rows * grid.columns > len(scenes)
    st.html(f"<style>.st-key-talk {{ --rows: {grid.rows}; --columns: {grid.columns}; }}</style>")
    with st.container(key="talk-maps"):
        for number, scene in enumerate(scenes):
            show_map(scene, f"presented.{number}", group="map")
        with st.container(key="legend-in-cell" if has_spare_cell else "legend-under"):
            show_legend(scenes)


def _values_html(session: Session, comparison: PlayedComparison, example_name: str | None) -> str:
    """The name of any what-if on show, and the value of each dial, with the one that the arrows turn in bold."""
    campaign = comparison.campaign
    values = {
        Dial.BUDGET: f"Budget {campaign.money(campaign.budget_cents)}",
        Dial.GAMMA: f"γ {campaign.settings.gamma:g}",
        Dial.MU: f"μ {campaign.settings.mu:g}",
    }
    if example_name:
        values[Dial.EXAMPLE] = f"Example: {EXAMPLES[example_name].title}"
    parts = []
    present = session.what_ifs.last_shown
    if present and not session.scenario.saved_run and (what_if := kept_as(session, present)):
        parts.append(f"<span>{escape_html(quoted(what_if.name))}</span>")
    for dial, text in values.items():
        tag = "span"
        if dial is session.pictures.talk.dial and dial in _dials(session):
            tag = "b"
        parts.append(f"<{tag}>{escape_html(text)}</{tag}>")
    return f'<div class="talk-values">{"".join(parts)}</div>'


def _show_remote(session: Session) -> None:
    talk = session.pictures.talk
    with st.container(horizontal=True, vertical_alignment="center", key="remote", width="content", gap="small"):
        if dials := _dials(session):
            with st.container(horizontal=True, vertical_alignment="center", width="content", gap="xxsmall"):
                st.markdown("↑ ↓ choose", width="content")
                for dial in dials:
                    st.button(
                        _WORDS[dial].name,
                        type=button_type(is_primary=dial is talk.dial),
                        key=f"dial.{dial.name}",
                        on_click=partial(_choose_dial, session, dial),
                    )
            with st.container(horizontal=True, width="content", gap="xxsmall", key="turns"):
                words = _WORDS[talk.dial]
                st.button(f"← {words.left}", key="turn.left", on_click=_turn_dial, args=(session, -1))
                st.button(f"{words.right} →", key="turn.right", on_click=_turn_dial, args=(session, 1))
        player.show()
        st.button("Leave (Esc)", on_click=_leave, args=(session,))
        run_script("remote", key="remote-script")


def _dials(session: Session) -> list[Dial]:
    """A saved run has only its own settings, and an example would put its sample in place of the visitor's data."""
    if session.scenario.saved_run:
        return []
    if has_private_inputs(session):
        return list(_SETTINGS)
    return list(Dial)


def _choose_dial(session: Session, dial: Dial) -> None:
    session.pictures.talk.dial = dial


def _move_to_dial(session: Session, steps: int) -> None:
    _choose_dial(session, _stepped(_dials(session), session.pictures.talk.dial, steps))


def _turn_dial(session: Session, steps: int) -> None:
    talk = session.pictures.talk
    if talk.dial in _SETTINGS:
        sidebar.step_setting(session.scenario, _SETTINGS[talk.dial], steps)
    elif talk.dial in _dials(session):
        talk.last_example = _stepped(list(EXAMPLES), talk.last_example, steps)
        use_example(session, EXAMPLES[talk.last_example])


def _stepped(choices: list[_Choice], current: _Choice | None, steps: int) -> _Choice:
    """The choice so many steps on, going round at the ends. From none of them, it is the first."""
    if current is None or current not in choices:
        return choices[0]
    return choices[(choices.index(current) + steps) % len(choices)]


def _leave(session: Session) -> None:
    session.scenario.change_view(present=False)
