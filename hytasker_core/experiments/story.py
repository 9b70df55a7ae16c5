"""The order in which a lesson is told, one slide for each press of a key."""

from datetime import time
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from hytasker_core.experiments.lesson import Lesson
from hytasker_core.play.outcome import Outcome

_FEWEST_RECRUITS, _MOST_RECRUIT_SLIDES = 3, 8


class Chapter(StrEnum):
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
    hours = sorted({settings.day_start, *map(time, range(settings.day_start.hour + 1, 24))})
    return [
        *(person if lesson.person is not None else ()),
        Slide(Chapter.WEIGHTS),
        *(Slide(Chapter.RECRUITING, size) for size in sizes),
        Slide(Chapter.SPLIT, len(outcome.recruits)),
        *(Slide(Chapter.DAY, now=hour) for hour in hours if hour < settings.dispatch_time),
        *(Slide(Chapter.DISPATCH, now=now) for now in sorted({settings.dispatch_time, settings.day_end})),
    ]
