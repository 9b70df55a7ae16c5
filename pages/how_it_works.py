"""How it works: HyTasker's story on the map, slide by slide, for the current scenario."""

import streamlit as st

from hytasker_core.experiments.lesson import Lesson
from hytasker_core.experiments.story import Chapter, slides
from hytasker_core.figures.scenes.lesson import slide_scene
from hytasker_core.methods.table import METHODS
from hytasker_core.reports.lesson import slide_words
from hytasker_core.simulation.warm_up import warm_up_meanwhile
from pages.parts import saved_run, say, sidebar, splits, visit
from pages.parts.how_it_works import details, stepping
from pages.parts.links import keep_address
from pages.parts.maps import show_legend, show_map
from pages.parts.navigation import enter_page

enter_page()
sidebar.for_one_scenario()
keep_address()
saved_run.stop_unless_replayable()
lesson = Lesson(visit.trial())
with say.progress_bar() as progress:
    outcome = lesson.trial.outcome("hytasker", progress)
slide = stepping.chosen_slide(slides(lesson, outcome))
with say.progress_bar() as progress:
    title, words = slide_words(lesson, outcome, slide, progress)
with st.container(key="slide"):
    left, right = st.columns([1, 2], gap="medium")
    with left:
        say.headline(title)
        say.plain(words)
        if slide.chapter is Chapter.SPLIT:
            with say.progress_bar() as progress:
                splits.show(lesson.trial, st.container(), progress)
    with right:
        scene = slide_scene(lesson, outcome, slide)
        show_map(scene, "lesson.map", height=520)
        show_legend([scene])
details.show(lesson, slide.chapter)
warm_up_meanwhile([METHODS["hytasker"]])
