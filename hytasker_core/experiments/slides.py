"""The order of the slides that explain HyTasker step by step, one for each press of a key.

A `Lesson` holds the numbers behind the steps on one scenario, and the `Outcome` is HyTasker's result on it. The method
recruits people who sense in passing, and at dispatch time sends workers to the tasks that are left.
"""

from datetime import date, datetime, time, timedelta
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from hytasker_core.experiments.lesson import Lesson
from hytasker_core.model.outcome import Outcome, Status

_MIN_RECRUITS_SHOWN = 3
"""This many recruits are shown even if HyTasker recruits fewer, so that the greedy order can be seen."""
_MAX_RECRUITS_ONE_BY_ONE = 6


class Chapter(StrEnum):
    """A step of the explanation. The values are the headings."""

    TASKS = "Tasks"
    DAYS = "A person's days"
    CHANCES = "Chances"
    WEIGHTS = "Weights"
    RECRUITING = "Recruiting"
    SPLIT = "The split"
    DAY = "The day"
    DISPATCH = "Dispatch"


class Slide(NamedTuple):
    """One slide: its chapter, and how far into that chapter it is."""

    chapter: Chapter
    number: int = 0
    """How many days of history it shows in `DAYS`, or how many recruits in `RECRUITING` and `SPLIT`."""
    now: time = time()
    """The time of day that it shows in `DAY` and `DISPATCH`."""


def slides(lesson: Lesson, outcome: Outcome) -> list[Slide]:
    """All slides in order. Chapters with nothing to show are left out."""
    settings = lesson.campaign.settings
    return [
        Slide(Chapter.TASKS),
        *_slides_of_one_person(lesson),
        Slide(Chapter.WEIGHTS),
        *(Slide(Chapter.RECRUITING, count) for count in _recruit_counts(lesson, outcome)),
        Slide(Chapter.SPLIT, len(outcome.recruits)),
        *(Slide(Chapter.DAY, now=now) for now in _eventful_times(lesson, outcome)),
        *(Slide(Chapter.DISPATCH, now=now) for now in sorted({settings.dispatch_time, settings.day_end})),
    ]


def _slides_of_one_person(lesson: Lesson) -> list[Slide]:
    """One person's calls after one day, two days and all days of history, and the chances that follow from them."""
    if lesson.person is None:
        return []
    history_days = len(lesson.scenario.briefing.history.days)
    day_counts = sorted({1, min(2, history_days), history_days})
    return [*(Slide(Chapter.DAYS, count) for count in day_counts), Slide(Chapter.CHANCES)]


def _recruit_counts(lesson: Lesson, outcome: Outcome) -> list[int]:
    """How many recruits each slide shows. The first few come one by one, and the rest in two even steps."""
    affordable = len(lesson.snapshots.order)
    total = min(max(len(outcome.recruits), _MIN_RECRUITS_SHOWN), affordable)
    one_by_one = min(total, _MAX_RECRUITS_ONE_BY_ONE)
    in_even_steps = np.linspace(one_by_one, total, 3).round().astype(int).tolist()
    counts = {*range(1, one_by_one + 1), *in_even_steps}
    return sorted(counts - {0})


def _eventful_times(lesson: Lesson, outcome: Outcome) -> list[time]:
    """The times to show: the day's start, then each full hour and the minute before dispatch if more tasks are done.

    A slide on which nothing changes would look like a stuck key.
    """
    start = lesson.campaign.settings.day_start
    dispatch_time = lesson.campaign.settings.dispatch_time
    last_minute = (datetime.combine(date.max, dispatch_time) - timedelta(minutes=1)).time()  # Any date serves.
    full_hours = [time(hour) for hour in range(24)]
    first_time_by_undone_count: dict[int, time] = {}
    for now in sorted({start, last_minute, *full_hours}):
        if start <= now < dispatch_time:
            task_results, _ = lesson.day_so_far(outcome, now)
            undone_count = sum(result.status is Status.UNDONE for result in task_results)
            first_time_by_undone_count.setdefault(undone_count, now)
    return list(first_time_by_undone_count.values())
