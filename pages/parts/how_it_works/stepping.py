"""Step through the slides with one key, or jump to a chapter."""

from typing import Literal

import streamlit as st

from hytasker_core.experiments.story import Chapter, Slide
from pages.parts import signals

_AT = "lesson.at"


def chosen_slide(slides: list[Slide]) -> Slide:
    """A change of the settings may change the slides, so the place is kept as a chapter and a count within it."""
    chapters = [slide.chapter for slide in slides]

    def place() -> int:
        chapter, within = st.session_state.get(_AT, (None, 0))
        return chapters.index(chapter) + min(within, chapters.count(chapter) - 1) if chapter in chapters else 0

    def step(by: int) -> None:
        to = min(max(place() + by, 0), len(slides) - 1)
        st.session_state[_AT] = chapters[to], to - chapters.index(chapters[to])

    def jump(chapter: Chapter) -> None:
        st.session_state[_AT] = chapter, 0

    signals.listen({signals.LEFT: lambda _: step(-1), signals.RIGHT: lambda _: step(1)})
    at = place()
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button("← Back", on_click=step, args=(-1,), disabled=not at)
        st.button("Next →", type="primary", on_click=step, args=(1,), disabled=at + 1 == len(slides))
        # Buttons hold no value. After quick keys, a control that did would report an old chapter as if it were clicked.
        with st.container(horizontal=True, gap="xxsmall", width="content", key="chapters"):
            for chapter in dict.fromkeys(chapters):
                kind: Literal["secondary", "tertiary"] = "secondary" if chapter is chapters[at] else "tertiary"
                st.button(chapter, key=f"lesson.{chapter.name}", type=kind, on_click=jump, args=(chapter,))
    return slides[at]
