"""An import's doubts, as questions with their answers to click."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import streamlit as st

from hytasker_core.base.issues import Issue, Notice, Remedy
from hytasker_core.base.text import as_markdown
from pages.parts import say
from pages.parts.uploads import Files


def show(notices: Sequence[Notice], files: Files, place: str, read_again: Callable[[Files], None]) -> None:
    """`read_again` gets the files with the answer that was clicked."""
    for number, notice in enumerate(notices):
        if isinstance(notice, Issue) and notice.answers:
            with st.container(border=True):
                ask(notice, files, f"{place}.{number}", read_again)
        else:
            say.warning(str(notice))


def ask(doubt: Issue, files: Files, place: str, read_again: Callable[[Files], None]) -> None:
    def give(answer: Remedy) -> None:
        read_again(replace(files, choices=files.choices.with_options(answer.options)))

    finding, stop, question = doubt.message.rpartition(". ")
    st.markdown(f":orange[:material/help:] {as_markdown(finding + stop)}**{as_markdown(question)}**")
    with st.container(horizontal=True):
        for number, answer in enumerate(doubt.answers):
            st.button(as_markdown(answer.label), key=f"answer.{place}.{number}", on_click=give, args=(answer,))
