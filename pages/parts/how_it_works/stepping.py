"""Step through the slides with one key, or jump to a chapter."""

import streamlit as st

from hytasker_core.experiments.story import Chapter, Slide
from pages.parts import signals
from pages.parts.widgets import showing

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

    def jump(name: str) -> None:
        st.session_state[_AT] = Chapter(name), 0

    signals.listen({signals.LEFT: lambda _: step(-1), signals.RIGHT: lambda _: step(1)})
    at = place()
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button("← Back", on_click=step, args=(-1,), disabled=not at)
        st.button("Next →", type="primary", on_click=step, args=(1,), disabled=at + 1 == len(slides))
        # Its key holds the chapter. After quick keys it would else send back an older one, as if that were clicked.
        kept = showing(f"lesson.chapter.{chapters[at].name}", str(chapters[at]), jump)
        names = list(dict.fromkeys(map(str, chapters)))
        st.segmented_control("Chapter", names, required=True, label_visibility="collapsed", **kept)
    return slides[at]
