"""Show the warnings from reading call files. Those that end in a question get a button for each answer.

`read_again` is given the files with the clicked answer among their choices. `key` makes the widget keys unique.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

import streamlit as st

from hytasker_core.base.issues import Issue, Notice, Remedy
from hytasker_core.base.text import as_markdown
from hytasker_core.services.call_imports import CallFiles
from pages.parts import messages


def show_notices(
    notices: Sequence[Notice], files: CallFiles, key: str, read_again: Callable[[CallFiles], None]
) -> None:
    """Show each notice as a question if it has answers, and else as a warning."""
    for number, notice in enumerate(notices):
        if isinstance(notice, Issue) and notice.answers:
            with st.container(border=True):
                ask(notice, files, f"{key}.{number}", read_again)
        else:
            messages.warning(notice)


def ask(issue: Issue, files: CallFiles, key: str, read_again: Callable[[CallFiles], None]) -> None:
    """Show an issue with its last sentence, the question, in bold, and under it the answers."""

    def apply_answer(answer: Remedy) -> None:
        read_again(replace(files, choices=files.choices.with_options(answer.options)))

    finding, full_stop, question = issue.message.rpartition(". ")
    st.markdown(f":orange[:material/help:] {as_markdown(finding + full_stop)}**{as_markdown(question)}**")
    with st.container(horizontal=True):
        for number, answer in enumerate(issue.answers):
            st.button(as_markdown(answer.label), key=f"answer.{key}.{number}", on_click=apply_answer, args=(answer,))
