"""The maps of a real campaign: its tasks, their chances, and the day's routes."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from hytasker_core.base.text import counted
from hytasker_core.city.dataset import Dataset
from hytasker_core.city.inputs import OwnTask
from hytasker_core.figures import palette
from hytasker_core.figures.palette import STATUS_SYMBOLS, Symbol
from hytasker_core.figures.scenes.marks import candidate_marks, recruit_marks, task_scene
from hytasker_core.figures.scenes.scene import Mark, Scene, tooltip
from hytasker_core.planning.day import CampaignDay
from hytasker_core.planning.plan import Plan
from hytasker_core.play.outcome import Status
from hytasker_core.sheets.outcomes import story

_TASK = Symbol("Your task", "circle", palette.GREEN, digits="#FFFFFF")
_CHOSEN = Symbol("The chosen worker", "circle", palette.VERMILION, hollow=True, size=1.4)
_UNREACHABLE = Symbol("Nobody can reach it", "cross", palette.INK)
_LIKELY, _EVEN, _UNLIKELY = 0.75, 0.5, 0.25
_IN_PASSING = replace(STATUS_SYMBOLS[Status.OPPORTUNISTIC], label="A recruit, in passing")
_BY_DISPATCH = replace(STATUS_SYMBOLS[Status.PARTICIPATORY], label="A worker sent out")
_IN_DOUBT = Symbol(f"In doubt: {_UNLIKELY:.0%} to {_LIKELY:.0%}", "diamond", palette.PURPLE, digits="#000000")
_LEFT_OUT = Symbol(f"Probably nobody: under {_UNLIKELY:.0%}", "cross", palette.GREY, size=0.8)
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
    tasks = [_outlook(plan, task) for task in range(len(plan.campaign.tasks))]
    legend = [_IN_PASSING, _BY_DISPATCH, _IN_DOUBT, _LEFT_OUT, *[_UNREACHABLE] * bool(plan.advice)]
    stars = recruit_marks(plan.campaign, plan.recruits)
    return task_scene(plan.campaign, tasks, legend, under=stars, title="Who is likely to do each task")


def _outlook(plan: Plan, task: int) -> tuple[Symbol, str]:
    if task in plan.advice:
        return _UNREACHABLE, "nobody can reach it"
    chance = float(plan.task_chances[task])
    passing = min(chance, plan.chance_in_passing(task))
    words = f"{chance:.0%} chance of being done" + f", {passing:.0%} in passing" * (passing > 0)
    if chance >= _LIKELY:
        return _IN_PASSING if passing >= _EVEN else _BY_DISPATCH, words
    return _IN_DOUBT if chance >= _UNLIKELY else _LEFT_OUT, words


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
