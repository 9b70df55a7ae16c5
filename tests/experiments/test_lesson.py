"""The numbers and slides of the lesson agree with HyTasker's real outcome."""

from datetime import time
from math import exp

import pytest

from hytasker_core import Settings, sample_city
from hytasker_core.experiments.lesson import Lesson
from hytasker_core.experiments.slides import Chapter, slides
from hytasker_core.figures.scenes.lesson import slide_scene
from hytasker_core.model.outcome import Status
from hytasker_core.reports.lesson import slide_words
from hytasker_core.simulation.comparison import Trial
from tests.support.scenarios import EDGES


@pytest.fixture(scope="module")
def lesson():
    return Lesson(Trial(sample_city(), Settings(budget=200)))


def test_a_workers_chances_follow_from_the_counts_shown(lesson):
    habits = lesson.habits(lesson.workers_to_show()[0])
    totals = habits.iloc[:, :9].sum(axis=1)
    assert list(habits["chance"]) == pytest.approx([1 - exp(-total / 9) for total in totals])


def test_the_marked_split_is_hytaskers_own(lesson):
    splits, outcome = lesson.splits(), lesson.trial.outcome("hytasker")
    assert splits["estimate"].idxmax() == len(outcome.recruits)
    assert splits["real"][len(outcome.recruits)] == outcome.completed


def test_the_clock_runs_from_nothing_to_the_outcome(lesson):
    outcome = lesson.trial.outcome("hytasker")
    clock = [slide.now for slide in slides(lesson, outcome) if slide.chapter in (Chapter.DAY, Chapter.DISPATCH)]
    done = [sum(t.status is not Status.UNDONE for t in lesson.day_so_far(outcome, now)[0]) for now in clock]
    assert (clock[0], clock[-2:], len(clock) > 8) == (time(8), [time(17), time(18)], True)
    assert (done[0], done[-1]) == (0, outcome.completed)
    assert done == sorted(done)
    every_hour = {
        sum(task.status is not Status.UNDONE for task in lesson.day_so_far(outcome, now)[0])
        for now in (*map(time, range(8, 17)), time(16, 59))
    }
    assert done[:-2] == sorted(every_hour)  # Each change is shown, and no slide is like the one before.
    assert [bool(lesson.day_so_far(outcome, now)[1]) for now in (time(16, 59), time(17))] == [False, True]


def test_the_person_on_the_map_is_the_one_in_the_table(lesson):
    habits, outcome = lesson.habits(lesson.person), lesson.trial.outcome("hytasker")
    first, _, last, chances = (slide_scene(lesson, outcome, slide) for slide in slides(lesson, outcome)[1:5])
    tower = lesson.campaign.towers.index[habits.index[0]]
    shown = [
        next((mark.symbols[0][1] for mark in one.marks if mark.place == tower), 0) for one in (first, last, chances)
    ]
    assert shown == [habits.iloc[0, 0], habits.iloc[0, :9].sum(), min(round(100 * habits["chance"].iloc[0]), 99)]


@pytest.mark.parametrize("edge", EDGES)
def test_every_slide_has_few_words_and_a_map_at_any_edge(edge):
    dataset, settings = EDGES[edge]
    lesson = Lesson(Trial(dataset, Settings(**{"tasks": 6, "rounds": 3, **settings})))
    outcome = lesson.trial.outcome("hytasker")
    for slide in slides(lesson, outcome):
        assert len(" ".join(slide_words(lesson, outcome, slide)).split()) < 36
        assert slide_scene(lesson, outcome, slide).legend
    assert slide.chapter is Chapter.DISPATCH


def test_the_tiny_network_is_small_and_shrinks(lesson):
    sizes = [len(step.network) for step in lesson.tiny_dispatch()]
    assert 30 > sizes[0] > sizes[-1]
