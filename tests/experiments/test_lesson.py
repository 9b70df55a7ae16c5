from datetime import time
from math import exp

import pytest

from hytasker_core import Settings, sample_city
from hytasker_core.experiments.lesson import Lesson
from hytasker_core.play.comparison import Trial
from hytasker_core.play.outcome import Status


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
    done = [sum(t.status is not Status.UNDONE for t in lesson.day_so_far(outcome, now)[0]) for now in lesson.clock()]
    assert (done[0], done[-1]) == (0, outcome.completed)
    assert done == sorted(done)
    assert [bool(lesson.day_so_far(outcome, now)[1]) for now in (time(16, 59), time(17))] == [False, True]


def test_the_tiny_network_is_small_and_shrinks(lesson):
    sizes = [len(step.network) for step in lesson.tiny_dispatch()]
    assert 30 > sizes[0] > sizes[-1]
