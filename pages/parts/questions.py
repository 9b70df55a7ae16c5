"""Show the warnings from reading a file. Those that end in a question get a button for each answer.

`on_answer` is given the answer that was clicked. `key` makes the widget keys unique.
"""

from collections.abc import Callable, Sequence

import streamlit as st

from hytasker_core.base.issues import Issue, Notice, Remedy
from hytasker_core.base.text import as_markdown
from pages.parts import messages


def show_notices(notices: Sequence[Notice], key: str, on_answer: Callable[[Remedy], None]) -> None:
    """Show each notice as a question if it has answers, and else as a warning."""
    for number, notice in enumerate(notices):
        if isinstance(notice, Issue) and notice.answers:
            with st.container(border=True):
                ask(notice, f"{key}.{number}", on_answer)
        else:
            messages.warning(notice)


def ask(issue: Issue, key: str, on_answer: Callable[[Remedy], None]) -> None:
    """Show an issue with its last sentence, the question, in bold, and under it the answers."""
    finding, full_stop, question = issue.message.rpartition(". ")
    st.markdown(f":orange[:material/help:] {as_markdown(finding + full_stop)}**{as_markdown(question)}**")
    with st.container(horizontal=True):
        for number, answer in enumerate(issue.answers):
            st.button(as_markdown(answer.label), key=f"answer.{key}.{number}", on_click=on_answer, args=(answer,))
