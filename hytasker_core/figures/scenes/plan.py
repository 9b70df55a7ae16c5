"""The maps of a real campaign: its tasks, their chances, and the day's routes."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hytasker_core.base.text import counted
from hytasker_core.city.dataset import Dataset
from hytasker_core.city.inputs import OwnTask
from hytasker_core.figures import palette
from hytasker_core.figures.palette import STATUS_SYMBOLS, Symbol, graded_symbols
from hytasker_core.figures.scenes.marks import candidate_marks, recruit_marks, task_scene
from hytasker_core.figures.scenes.scene import Mark, Scene, tooltip
from hytasker_core.planning.day import CampaignDay
from hytasker_core.planning.plan import Plan
from hytasker_core.play.outcome import Status
from hytasker_core.sheets.outcomes import story

_TASK = Symbol("Your task", "circle", palette.GREEN, digits="#FFFFFF")
_CHOSEN = Symbol("The chosen worker", "circle", palette.VERMILION, hollow=True, size=1.4)
_UNREACHABLE = Symbol("Nobody can reach it", "cross", palette.INK)
_CHANCE_STEPS = (0.25, 0.5, 0.75, 0.95)
_CHANCES = graded_symbols(
    ["Under 25%", "25 to 50%", "50 to 75%", "75 to 95%", "95% or more"], palette.RISKY_TO_SAFE, (1.2, 0.85)
)
_DAY_SYMBOLS = {
    status: replace(STATUS_SYMBOLS[status], label=label)
    for status, label in zip(Status, ("Done in passing", "On a route", "Open"), strict=True)
}


def own_tasks_scene(dataset: Dataset, tasks: Sequence[OwnTask]) -> Scene:
    towers, names = dataset.towers, defaultdict(list)
    for task in tasks:
        names[task.tower].append(task.name)
    marks = tuple(
        Mark(
            towers.index[tower],
            ((_TASK, len(here)),),
            tooltip(f"Tower {tower}: {counted(len(here), 'task')}", [name for name in dict.fromkeys(here) if name]),
        )
        for tower, here in names.items()
    )
    legend = (_TASK, palette.TOWER)
    return Scene(towers, marks, (), legend, dot_size=2, scenery=dataset.scenery, has_made_up_people=dataset.is_made_up)


def plan_scene(plan: Plan) -> Scene:
    steps = np.digitize(plan.task_chances, _CHANCE_STEPS)
    tasks = [
        (_UNREACHABLE, "nobody can reach it") if task in plan.advice else (_CHANCES[step], f"{chance:.0%} chance")
        for task, (chance, step) in enumerate(zip(plan.task_chances, steps, strict=True))
    ]
    legend, stars = [*_CHANCES, *[_UNREACHABLE] * bool(plan.advice)], recruit_marks(plan.campaign, plan.recruits)
    return task_scene(plan.campaign, tasks, legend, under=stars, title="Each task's chance of being done")


def day_scene(day: CampaignDay, worker: str | None = None) -> Scene:
    """Show every route, or one worker's."""
    tasks = [
        (_DAY_SYMBOLS[result.status], story(result) if day.rounds or result.status is not Status.UNDONE else "open")
        for result in day.results()
    ]
    routes = [route for route in day.routes if worker in (None, day.campaign.participatory.ids[route.worker])]
    starts = day.campaign.participatory.start[[route.worker for route in routes]]
    ring = candidate_marks(day.campaign, _CHOSEN, [worker], starts) if worker and routes else []
    return task_scene(day.campaign, tasks, list(_DAY_SYMBOLS.values()), under=ring, routes=routes)
