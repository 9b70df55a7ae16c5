"""The order in which a lesson is told, one slide for each press of a key."""

from datetime import date, datetime, time, timedelta
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from hytasker_core.experiments.lesson import Lesson
from hytasker_core.model.outcome import Outcome, Status

_FEWEST_RECRUITS, _MOST_RECRUIT_SLIDES = 3, 8


class Chapter(StrEnum):
    TASKS = "Tasks"
    DAYS = "A person's days"
    CHANCES = "Chances"
    WEIGHTS = "Weights"
    RECRUITING = "Recruiting"
    SPLIT = "The split"
    DAY = "The day"
    DISPATCH = "Dispatch"


class Slide(NamedTuple):
    chapter: Chapter
    number: int = 0
    """Of the days so far, or of the recruits."""
    now: time = time()


def slides(lesson: Lesson, outcome: Outcome) -> list[Slide]:
    """Chapters with nothing to show are left out. Of many recruits, the first few come one by one."""
    settings, days = lesson.campaign.settings, len(lesson.scenario.briefing.history.days)
    lined_up = min(max(len(outcome.recruits), _FEWEST_RECRUITS), len(lesson.snapshots.order))
    one_by_one = range(1, min(lined_up, _MOST_RECRUIT_SLIDES - 2) + 1)
    sizes = sorted({*one_by_one, *np.linspace(len(one_by_one), lined_up, 3).round().astype(int).tolist()} - {0})
    person = [Slide(Chapter.DAYS, count) for count in sorted({1, min(2, days), days})] + [Slide(Chapter.CHANCES)]
    return [
        Slide(Chapter.TASKS),
        *(person if lesson.person is not None else ()),
        Slide(Chapter.WEIGHTS),
        *(Slide(Chapter.RECRUITING, size) for size in sizes),
        Slide(Chapter.SPLIT, len(outcome.recruits)),
        *(Slide(Chapter.DAY, now=hour) for hour in _eventful_hours(lesson, outcome)),
        *(Slide(Chapter.DISPATCH, now=now) for now in sorted({settings.dispatch_time, settings.day_end})),
    ]


def _eventful_hours(lesson: Lesson, outcome: Outcome) -> list[time]:
    """Up to the minute before dispatch. An hour in which nothing gets done would look like a stuck key."""
    start, end = lesson.campaign.settings.day_start, lesson.campaign.settings.dispatch_time
    last_minute = (datetime.combine(date.max, end) - timedelta(minutes=1)).time()
    first_with: dict[int, time] = {}
    for now in sorted({start, last_minute, *map(time, range(24))}):
        if start <= now < end:
            first_with.setdefault(sum(task.status is Status.UNDONE for task in lesson.day_so_far(outcome, now)[0]), now)
    return list(first_with.values())
