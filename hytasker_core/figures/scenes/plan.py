"""The maps of a real campaign: its tasks, their chances, and the day's routes."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hytasker_core.base.text import counted
from hytasker_core.figures import palette
from hytasker_core.figures.palette import STATUS_SYMBOLS, Symbol
from hytasker_core.figures.scenes.marks import recruit_marks, ring_mark, task_scene, terms_text
from hytasker_core.figures.scenes.scene import Line, Mark, Scene, tooltip
from hytasker_core.geo.places import Places
from hytasker_core.model.dataset import Dataset, clock_text
from hytasker_core.model.outcome import Status, TaskResult
from hytasker_core.model.user_lists import ListedTask, UserLists
from hytasker_core.planning.day import CampaignDay
from hytasker_core.planning.plan import Plan
from hytasker_core.planning.task_results import task_results
from hytasker_core.reports.day import what_would_help
from hytasker_core.reports.outcomes import story
from hytasker_core.scenario.daily_ways import daily_way
from hytasker_core.scenario.layout import Layout

_TASK = Symbol("Your task", "circle", palette.GREEN, digits="#FFFFFF")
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
_ON_A_ROUTE, _OPEN = _DAY_SYMBOLS[Status.PARTICIPATORY], _DAY_SYMBOLS[Status.UNDONE]
_DONE = Symbol("Done", "circle", palette.GREEN, digits="#FFFFFF")
_LEFT_TO_A_RECRUIT = Symbol("Left to a recruit", "diamond", palette.SKY, digits="#000000")
_DAILY_WAY = Symbol("A recruit's daily way", "line", palette.SKY)


def listed_tasks_scene(dataset: Dataset, tasks: Sequence[ListedTask], frame: Places) -> Scene:
    """The frame stays as it is while tasks come and go, so that the map does not jump."""
    layout, at_place = Layout(dataset.towers, UserLists(tuple(tasks))), defaultdict(list)
    for task in tasks:
        at_place[layout.place(task.spot, task.tower)].append(task)
    marks = tuple(
        Mark(
            place,
            ((_TASK, len(here)),),
            tooltip(
                counted(len(here), "task"), [*filter(None, {f"{one.name}{terms_text(one.terms)}": 0 for one in here})]
            ),
        )
        for place, here in at_place.items()
    )
    return Scene(
        layout.places or frame,
        marks,
        legend=(_TASK, *[palette.TOWER] * bool(dataset.towers)),
        dot_size=1.5,
        scenery=dataset.scenery,
        has_made_up_people=dataset.is_made_up,
        symbol_size=0.8,
        towers=len(dataset.towers),
        frame=frame,
    )


def plan_scene(plan: Plan) -> Scene:
    if not plan.campaign.has_calls:
        return _scene_ahead(plan)
    tasks = [_outlook(plan, task) for task in range(len(plan.campaign.tasks))]
    legend = [_IN_PASSING, _BY_DISPATCH, _IN_DOUBT, _LEFT_OUT, *[_UNREACHABLE] * bool(plan.advice)]
    stars = recruit_marks(plan.campaign, plan.recruits)
    return task_scene(plan.campaign, tasks, legend, under=stars, title="Who is likely to do each task")


def _scene_ahead(plan: Plan) -> Scene:
    campaign, routes = plan.campaign, plan.routes
    left_out = replace(_OPEN, label="Left out")
    tasks = [
        (left_out, plan.advice[task]) if task in plan.advice else (_LEFT_TO_A_RECRUIT, f"{chance:.0%} in passing")
        for task, chance in enumerate(plan.task_chances)
    ]
    for route in routes:
        for stop, task in enumerate(route.tasks, 1):
            tasks[task] = (
                _ON_A_ROUTE,
                f"stop {stop} of {plan.user_lists.label(campaign.participatory.ids[route.worker])}",
            )
    legend = [_ON_A_ROUTE, *[_LEFT_TO_A_RECRUIT] * bool(plan.recruits), left_out]
    return _with_daily_ways(
        task_scene(campaign, tasks, legend, routes=routes, user_lists=plan.user_lists), plan, plan.recruits
    )


def _with_daily_ways(scene: Scene, plan: Plan, recruits: Sequence[int]) -> Scene:
    people = {plan.campaign.opportunistic.ids[recruit] for recruit in recruits}
    ways = [
        Line(points, _DAILY_WAY, (f"Daily way of {plan.user_lists.label(person.user)}",))
        for person in plan.user_lists.roster
        if person.user in people and len(points := daily_way(plan.campaign, plan.user_lists, person)) > 1
    ]
    lines = (*ways, *scene.lines)
    # The frame is the plan's, so that the day's map does not jump when a route changes.
    planned = [plan.campaign.line(route.worker, route.tasks) for route in plan.routes]
    lat, lon = np.vstack(
        [np.column_stack([scene.places.lat, scene.places.lon]), *planned, *(way.points for way in ways)]
    ).T
    frame = Places(("", ""), np.array([lat.min(), lat.max()]), np.array([lon.min(), lon.max()]))
    return replace(scene, frame=frame, lines=lines, legend=(*scene.legend, *[_DAILY_WAY] * bool(ways)))


def _outlook(plan: Plan, task: int) -> tuple[Symbol, str]:
    if task in plan.advice:
        return _UNREACHABLE, "nobody can reach it"
    chance = float(plan.task_chances[task])
    passing = min(chance, plan.chance_in_passing(task, plan.recruits))
    words = f"{chance:.0%} chance of being done" + f", {passing:.0%} in passing" * (passing > 0)
    if chance >= _LIKELY:
        return _IN_PASSING if passing >= _EVEN else _BY_DISPATCH, words
    return _IN_DOUBT if chance >= _UNLIKELY else _LEFT_OUT, words


def day_scene(day: CampaignDay, worker: str | None = None) -> Scene:
    """What is done, sent and open, with every route or one worker's."""
    campaign, mends = day.campaign, what_would_help(day)
    tasks = [_on_the_day(day, task, result, mends.get(task, "")) for task, result in enumerate(task_results(day))]
    routes = [route for route in day.routes if worker in (None, campaign.participatory.ids[route.worker])]
    starts = campaign.participatory.start[[route.worker for route in routes]]
    ring = [ring_mark(int(starts[0]), "The chosen worker")] if worker and routes else []
    usual = _DAY_SYMBOLS.values() if campaign.has_calls else (_DONE, _ON_A_ROUTE, _OPEN)
    legend = list(dict.fromkeys([*usual, *(symbol for symbol, _ in tasks)]))
    scene = task_scene(campaign, tasks, legend, under=ring, routes=routes, user_lists=day.plan.user_lists)
    return scene if campaign.has_calls or worker else _with_daily_ways(scene, day.plan, day.credit.recruits)


def _on_the_day(day: CampaignDay, task: int, result: TaskResult, mend: str) -> tuple[Symbol, str]:
    who, has_calls = day.plan.user_lists.label(result.worker or ""), day.campaign.has_calls
    if result.status is Status.UNDONE:
        symbol = _LEFT_TO_A_RECRUIT if task in day.left_to_recruits else _OPEN
        return symbol, f"{story(result)}. {mend}" if day.rounds else "open"
    if result.status is Status.OPPORTUNISTIC and has_calls:
        return _DAY_SYMBOLS[result.status], story(result)
    if task in day.ticked:
        return _DONE, f"done by {who}" if who else "ticked off"
    return _ON_A_ROUTE, f"sent to {who}" + f", due at {clock_text(result.second)}" * day.campaign.is_timed
