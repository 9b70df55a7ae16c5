"""The maps of the walk through the method."""

from dataclasses import replace
from datetime import time

import numpy as np

from hytasker_core.experiments.crowds import Crowd
from hytasker_core.experiments.lesson import Lesson
from hytasker_core.experiments.story import Chapter, Slide
from hytasker_core.figures import palette
from hytasker_core.figures.palette import STATUS_SYMBOLS, Symbol, graded_symbols
from hytasker_core.figures.scenes.marks import recruit_marks, task_scene
from hytasker_core.figures.scenes.patches import shading
from hytasker_core.figures.scenes.scene import Mark, Scene
from hytasker_core.model.outcome import Outcome, Status
from hytasker_core.reports.outcomes import story

_FOR_A_ROOM = 1.2
_TASK = replace(STATUS_SYMBOLS[Status.UNDONE], label="A task; a number counts several")
_CALLS = Symbol("This person's calls", "circle", palette.BLUE, digits="#FFFFFF")
_CHANCE = replace(_CALLS, label="Chance of a call there tomorrow, %")
_COVERAGE_STEPS = (0.05, 0.5)
_COVERAGE = (
    Symbol("No recruit passes", "cross", palette.GREY, size=0.8),
    Symbol("One may pass", "diamond", palette.SKY, size=0.9, digits="#000000"),
    Symbol("One likely passes", "circle", palette.BLUE, size=1.1, digits="#FFFFFF"),
)
_WEIGHT_STEPS = (0.25, 0.5, 1, 2)
_WEIGHTS = graded_symbols(
    ["Under ¼ of the mean weight", "¼ to ½", "½ to 1", "1 to 2 times", "Twice or more"],
    palette.DULL_TO_VIVID,
    (0.7, 1.15),
)


def slide_scene(lesson: Lesson, outcome: Outcome, slide: Slide) -> Scene:
    match slide.chapter:
        case Chapter.TASKS:
            scene = task_scene(
                lesson.campaign, [(_TASK, "to do")] * len(lesson.campaign.tasks), [_TASK], with_empty_towers=False
            )
        case Chapter.DAYS | Chapter.CHANCES:
            scene = _person_scene(lesson, slide)
        case Chapter.WEIGHTS:
            scene = _entropy_scene(lesson)
        case Chapter.RECRUITING | Chapter.SPLIT:
            scene = _coverage_scene(lesson, slide.number)
        case _:
            scene = _clock_scene(lesson, outcome, slide.now)
    return replace(scene, symbol_size=_FOR_A_ROOM)


def _person_scene(lesson: Lesson, slide: Slide) -> Scene:
    campaign, person = lesson.campaign, lesson.person or 0
    if slide.chapter is Chapter.DAYS:
        symbol, numbers = _CALLS, lesson.calls_of(person, slide.number)
    else:
        symbol, numbers = _CHANCE, np.minimum(np.rint(100 * lesson.chances_of(person)), 99).astype(np.int64)
    marks = tuple(
        Mark(tower, ((symbol, int(numbers[tower])),), (f"Tower {campaign.towers.ids[tower]}",), scale=1.4)
        for tower in np.argsort(numbers, kind="stable").tolist()
        if numbers[tower]
    )
    legend = (symbol, replace(palette.TOWER, label="Other towers"))
    made_up = campaign.has_made_up_people
    return Scene(
        campaign.places,
        marks,
        (),
        legend,
        scenery=campaign.scenery,
        has_made_up_people=made_up,
        towers=len(campaign.towers),
    )


def _coverage_scene(lesson: Lesson, size: int) -> Scene:
    chances = lesson.coverage(size)
    steps = np.digitize(chances, _COVERAGE_STEPS)
    tasks = [(_COVERAGE[step], f"{chance:.0%} chance") for step, chance in zip(steps, chances, strict=True)]
    stars = [replace(mark, scale=1.5) for mark in recruit_marks(lesson.campaign, lesson.snapshots.order[:size])]
    return task_scene(lesson.campaign, tasks, _COVERAGE, under=stars, with_empty_towers=False)


def _entropy_scene(lesson: Lesson) -> Scene:
    campaign = lesson.campaign
    entropy, weight, visitors = lesson.entropy()
    steps = np.digitize(weight.round(6), _WEIGHT_STEPS)
    tasks = [
        (_WEIGHTS[steps[site]], f"visitors {visitors[site]}, entropy {entropy[site]:.2f}, weight {weight[site]:.2f}")
        for site in campaign.tasks.site
    ]
    scene = task_scene(campaign, tasks, _WEIGHTS, with_empty_towers=False)
    patches = shading(None, Crowd.to_send(campaign))
    return replace(scene, patches=patches, legend=(*scene.legend, palette.PEOPLE_TO_SEND))


def _clock_scene(lesson: Lesson, outcome: Outcome, now: time) -> Scene:
    results, routes = lesson.day_so_far(outcome, now)
    symbols = STATUS_SYMBOLS | {Status.UNDONE: replace(STATUS_SYMBOLS[Status.UNDONE], label="Still open")}
    return task_scene(
        lesson.campaign,
        [(symbols[result.status], story(result)) for result in results],
        list(symbols.values()),
        routes=routes,
        with_empty_towers=False,
    )
