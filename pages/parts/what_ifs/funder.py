"""The dialog that makes a page for a funder, from the what-ifs that stand side by side or from the one plan."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.progress import Progress
from hytasker_core.base.text import as_markdown
from hytasker_core.figures.funder import FunderPage
from hytasker_core.reports.funder import (
    MAX_ABOUT_CHARACTERS,
    MAX_TITLE_CHARACTERS,
    option_label,
    unspent_warning,
    usual_title,
)
from hytasker_core.services.what_ifs import Result, proposal_for, work_out
from pages.parts import messages, saving
from pages.parts.what_ifs import day_or_average
from pages.parts.widgets import bind, download_button
from pages.state import alternatives, what_if_changes
from pages.state.session import Session
from pages.state.what_ifs import FunderChoices

_LABEL = "Page for a funder"
_PREVIEW_PIXELS = 1060


def show_button(session: Session) -> None:
    """Draw the button that opens the dialog."""
    hint = "One printed sheet, in plain words: the options, their cost per task, the budget curve and the map."

    def open_dialog() -> None:
        session.what_ifs.funder.is_open = True

    st.button(_LABEL, icon=":material/description:", type="tertiary", help=hint, on_click=open_dialog)


def show_if_open(session: Session, *, has_calls: bool) -> None:
    """Draw the dialog if it was asked for. `has_calls` is False for a plan with no calls."""
    choices = session.what_ifs.funder
    if not choices.is_open:
        return

    def close() -> None:
        choices.is_open = False

    @st.dialog(_LABEL, width="medium", on_dismiss=close)
    def show_dialog() -> None:
        try:  # A dialog can run without its page, and so without the page's handling of errors.
            _show_contents(session, has_calls=has_calls)
        except HyTaskerError as error:
            messages.error(error.issue)

    show_dialog()


def _show_contents(session: Session, *, has_calls: bool) -> None:
    choices = session.what_ifs.funder
    what_ifs = what_if_changes.side_by_side(session, has_calls=has_calls)
    with messages.progress_bar(st.container()) as progress:
        options, problems = work_out(alternatives.planned(session, what_ifs, progress), progress)
    with st.container():
        for problem in problems:
            messages.error(problem)
    if not options:
        messages.note("There is no option to show. Mend the settings, or tick a what-if under Edit.")
        return

    asked_for = _ask_which_option(choices, options)
    with st.container(gap="xsmall"):
        if warning := unspent_warning(asked_for):
            messages.warning(warning)
        day_or_average.show_for_what_if(session, asked_for, st.container())
    with saving.held_downloads(session, "funder"):
        _ask_for_words(choices, asked_for)
        with messages.progress_bar(st.container()) as progress:
            page = _page_for(session, options, asked_for, progress)
        html = page.html(choices.title, choices.about)
        download_button("Download the page", "funder.html", lambda: html, type="primary")
    st.iframe(html.decode(), height=_PREVIEW_PIXELS)


def _ask_which_option(choices: FunderChoices, options: Sequence[Result]) -> Result:
    """Ask which option the page is to propose. Until the visitor says, it is the first."""
    by_name = {option.name: option for option in options}
    chosen = by_name.get(choices.asked_for, options[0])
    if len(options) > 1:
        binding = bind("funder.option", chosen.name, partial(setattr, choices, "asked_for"))
        labels = {name: as_markdown(option_label(option)) for name, option in by_name.items()}
        st.radio("Which option do you ask for?", labels, format_func=labels.__getitem__, **binding)
    return chosen


def _ask_for_words(choices: FunderChoices, asked_for: Result) -> None:
    title = bind("funder.title", choices.title, partial(setattr, choices, "title"))
    st.text_input("Title", max_chars=MAX_TITLE_CHARACTERS, placeholder=usual_title(asked_for), **title)
    about = bind("funder.about", choices.about, partial(setattr, choices, "about"))
    hint = "Optional: who you are, what you measure and why, and how to reach you"
    st.text_area("About you", max_chars=MAX_ABOUT_CHARACTERS, placeholder=hint, height="content", **about)


def _page_for(session: Session, options: Sequence[Result], asked_for: Result, progress: Progress) -> FunderPage:
    """The page for these options. It is cached, since the dialog runs again with each change to its words."""
    planned = [option.alternative for option in options]
    inputs = [(option.name, option.trial.dataset.name, option.planner.key("funder")) for option in planned]

    def make_page() -> FunderPage:
        page = FunderPage(proposal_for(planned, options.index(asked_for), progress))
        progress(1, "drawing the page")
        page.html()  # Draws its pictures while the progress bar is still there.
        return page

    return session.results.outcomes.get((*inputs, asked_for.name), make_page, progress)
