"""The dialog that makes a page for a funder, from the what-ifs that stand side by side or from the one plan."""

import streamlit as st

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.progress import Progress
from hytasker_core.figures.funder import FunderPage
from hytasker_core.reports.funder import MAX_TITLE_CHARACTERS, usual_title
from hytasker_core.services.what_ifs import WhatIf, proposal_for
from pages.parts import messages
from pages.parts.widgets import bind, download_button
from pages.state import alternatives, what_if_changes
from pages.state.session import Session

_PREVIEW_PIXELS = 1010


def show_button(session: Session) -> None:
    """Draw the button that opens the dialog."""
    hint = "One printed sheet, in plain words: the options, their cost per task, the budget curve and the map."

    def open_dialog() -> None:
        session.what_ifs.funder.is_open = True

    st.button("Page for a funder", icon=":material/description:", type="tertiary", help=hint, on_click=open_dialog)


def show_if_open(session: Session, *, has_calls: bool) -> None:
    """Draw the dialog if it was asked for. `has_calls` is False for a plan with no calls."""
    choices = session.what_ifs.funder
    if not choices.is_open:
        return

    def close() -> None:
        choices.is_open = False

    st.dialog("Page for a funder", width="medium", on_dismiss=close)(_show_dialog)(session, has_calls)


def _show_dialog(session: Session, has_calls: bool) -> None:
    what_ifs = what_if_changes.side_by_side(session, has_calls=has_calls)
    if not what_ifs:
        messages.note("There is no option to show. Tick a what-if under Edit.")
        return
    asked_for = _ask_which_option(session, what_ifs)
    choices = session.what_ifs.funder
    try:
        with messages.progress_bar(st.container()) as progress:
            page = _page_for(session, what_ifs, asked_for, progress)
    except HyTaskerError as error:
        messages.error(error.issue)
        return

    def retitle(title: str) -> None:
        choices.title = title

    # It is sent while it is typed, since a click on the download does not wait for it.
    binding = bind("funder.title", choices.title, retitle)
    st.text_input("Title", max_chars=MAX_TITLE_CHARACTERS, placeholder=usual_title(page.proposal), live=True, **binding)
    with st.container(horizontal=True, vertical_alignment="center"):
        download_button("Download the page", "funder.html", lambda: page.html(choices.title), type="primary")
        st.caption("Open it in a browser to print it, or to save it as a PDF.")
    st.caption("Its figures are those of the Plan page: the averages to expect, and not one past day as on Compare.")
    st.iframe(page.html(choices.title).decode(), height=_PREVIEW_PIXELS)


def _page_for(session: Session, what_ifs: list[WhatIf], asked_for: int, progress: Progress) -> FunderPage:
    """The page for these options. It is cached, since the dialog runs again as the title is typed."""
    options = alternatives.planned(session, what_ifs, progress)
    inputs = [(option.name, option.trial.dataset.name, option.planner.key("funder")) for option in options]

    def make_page() -> FunderPage:
        page = FunderPage(proposal_for(options, asked_for, progress))
        progress(1, "drawing the page")
        page.html()  # Draws its pictures while the progress bar is still there.
        return page

    return session.results.outcomes.get((*inputs, asked_for), make_page, progress)


def _ask_which_option(session: Session, what_ifs: list[WhatIf]) -> int:
    """Ask which option the page is to propose, and return its index. At first it is the present scenario."""
    if len(what_ifs) == 1:
        return 0
    setups = [what_if.setup for what_if in what_ifs]
    first_choice = 0
    if session.what_ifs.last_shown in setups:
        first_choice = setups.index(session.what_ifs.last_shown)
    names = [what_if.name for what_if in what_ifs]
    return names.index(st.selectbox("The option that you ask for", names, index=first_choice))
