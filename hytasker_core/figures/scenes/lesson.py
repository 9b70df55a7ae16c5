"""The maps of the walk through the method."""

from dataclasses import replace
from datetime import time

import numpy as np

from hytasker_core.experiments.lesson import Lesson
from hytasker_core.figures import palette
from hytasker_core.figures.palette import STATUS_SYMBOLS, graded_symbols
from hytasker_core.figures.scenes.marks import candidate_marks, task_scene
from hytasker_core.figures.scenes.scene import Scene
from hytasker_core.play.outcome import Outcome, Status
from hytasker_core.sheets.outcomes import story

_WEIGHT_STEPS = (0.25, 0.5, 1, 2)
_WEIGHTS = graded_symbols(
    ["Under ¼ of the mean weight", "¼ to ½", "½ to 1", "1 to 2 times", "Twice or more"],
    palette.DULL_TO_VIVID,
    (0.7, 1.15),
)


def entropy_scene(lesson: Lesson) -> Scene:
    campaign, workers = lesson.campaign, lesson.campaign.participatory
    entropy, weight, visitors = lesson.entropy()
    steps = np.digitize(weight.round(6), _WEIGHT_STEPS)
    tasks = [
        (_WEIGHTS[steps[site]], f"visitors {visitors[site]}, entropy {entropy[site]:.2f}, weight {weight[site]:.2f}")
        for site in campaign.tasks.site
    ]
    under = candidate_marks(campaign, palette.PARTICIPATORY_CANDIDATES, workers.ids, workers.start)
    return task_scene(campaign, tasks, _WEIGHTS, under=under)


def clock_scene(lesson: Lesson, outcome: Outcome, now: time) -> Scene:
    results, routes = lesson.day_so_far(outcome, now)
    symbols = STATUS_SYMBOLS | {Status.UNDONE: replace(STATUS_SYMBOLS[Status.UNDONE], label="Still open")}
    passing, sent, left = (sum(result.status is status for result in results) for status in Status)
    return task_scene(
        lesson.campaign,
        [(symbols[result.status], story(result)) for result in results],
        list(symbols.values()),
        routes=routes,
        title=f"{now:%H:%M}",
        subtitle=f"{passing:,} done in passing, {sent:,} on routes, {left:,} open",
    )
