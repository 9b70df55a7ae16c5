"""Step through the lesson's slides with the arrow keys or buttons, or jump to a chapter."""

from collections.abc import Sequence

import streamlit as st

from hytasker_core.services.lessons import Chapter, Slide
from pages.parts import signals
from pages.parts.widgets import ButtonType
from pages.state.lesson import LessonPosition
from pages.state.session import Session


def choose_slide(session: Session, slides: Sequence[Slide]) -> Slide:
    """Act on any keys that were pressed, draw the buttons, and return the slide to show."""
    last_index = len(slides) - 1

    def step(count: int) -> None:
        target = session.lesson.index_in(slides) + count
        session.lesson = LessonPosition.at_index(slides, min(max(target, 0), last_index))

    def jump_to(chapter: Chapter) -> None:
        session.lesson = LessonPosition(chapter)

    signals.listen({signals.LEFT: lambda _: step(-1), signals.RIGHT: lambda _: step(1)})
    index = session.lesson.index_in(slides)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button("← Back", on_click=step, args=(-1,), disabled=index == 0)
        st.button("Next →", type="primary", on_click=step, args=(1,), disabled=index == last_index)
        # Buttons, since a widget with a value would report a stale chapter as a click after rapid key presses.
        with st.container(horizontal=True, gap="xxsmall", width="content", key="chapters"):
            for chapter in dict.fromkeys(slide.chapter for slide in slides):
                style: ButtonType = "secondary" if chapter is slides[index].chapter else "tertiary"
                st.button(chapter, key=f"lesson.{chapter.name}", type=style, on_click=jump_to, args=(chapter,))
    return slides[index]
