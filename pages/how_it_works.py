"""The How it works page: how the HyTasker method plans the current scenario, slide by slide on the map."""

import streamlit as st

from hytasker_core.figures.scenes.lesson import slide_scene
from hytasker_core.reports.lesson import slide_words
from hytasker_core.services import host_methods
from hytasker_core.services.lessons import Chapter, Lesson, slides
from hytasker_core.services.methods import METHODS
from pages.parts import messages, saved_run, sidebar, splits
from pages.parts.how_it_works import details, stepping
from pages.parts.links import update_url
from pages.parts.maps import show_legend, show_map
from pages.parts.navigation import enter_page
from pages.state.session import current_session
from pages.state.trials import current_trial

enter_page()
session = current_session()
sidebar.show_for_scenario(session)
update_url(session)
saved_run.stop_unless_replayable(session)
lesson = Lesson(current_trial(session))
with messages.progress_bar() as progress:
    outcome = lesson.trial.outcome("hytasker", progress)
slide = stepping.choose_slide(session, slides(lesson, outcome))
with messages.progress_bar() as progress:
    title, text = slide_words(lesson, outcome, slide, progress)
with st.container(key="slide"):
    text_column, map_column = st.columns([1, 2], gap="medium")
    with text_column:
        messages.headline(title)
        messages.paragraph(text)
        if slide.chapter is Chapter.SPLIT:
            with messages.progress_bar() as progress:
                splits.show(lesson.trial, st.container(), progress)
    with map_column:
        scene = slide_scene(lesson, outcome, slide)
        show_map(scene, "lesson.map", height=520)
        show_legend([scene])
details.show(lesson, slide.chapter)
# A cached outcome leaves the engine uncompiled. Compile it now, before the visitor changes a setting.
host_methods.warm_up_in_background([METHODS["hytasker"]])
