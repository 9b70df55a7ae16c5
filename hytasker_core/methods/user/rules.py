"""Hold the answers of a user's method to the rules of the campaign."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import islice

import numpy as np
import pandas as pd

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.text import counted, listed, shortened
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.decisions import DispatchJob, Route, pay_of, tasks_on
from hytasker_core.model.itinerary import Itinerary


class FoulError(HyTaskerError):
    """A broken rule. The message is the rest of a sentence that begins with the method's name."""


def checked_recruits(campaign: Campaign, answer: object) -> tuple[int, ...]:
    people = campaign.opportunistic
    position = _positions(people.ids)
    ids = _ids(answer, len(people), "its recruits", "the ids of people, such as briefing.candidates.index[:3]")
    if stranger := next((name for name in ids if name not in position), None):
        who = "a participatory worker" if stranger in campaign.participatory.ids else "unknown"
        who += " (that is a task's id)" * (stranger in campaign.tasks.ids)
        raise FoulError(
            f'recruits "{shortened(stranger)}", who is {who}. Only an opportunistic candidate can be recruited: '
            "choose from briefing.candidates."
        )
    if twice := _repeated(ids):
        raise FoulError(f'recruits "{shortened(twice[0])}" twice. Nobody may be repeated: name each person once.')
    recruits = tuple(position[name] for name in ids)
    if (cost := campaign.recruiting_cents(recruits)) > campaign.budget_cents:
        raise FoulError(
            f"recruits {counted(len(recruits), 'person', 'people')} for {campaign.money(cost)}, which is over the "
            f"budget of {campaign.money(campaign.budget_cents)}. Keep their rewards within briefing.budget."
        )
    if missing := [people.ids[one] for one in np.setdiff1d(np.flatnonzero(people.pinned), recruits)]:
        raise FoulError(
            f"leaves out {listed(missing)}. Whoever is pinned must be recruited: see briefing.candidates.pinned."
        )
    return recruits


class RouteReferee:
    def __init__(self, job: DispatchJob) -> None:
        self._job, self._campaign = job, job.campaign

    @cached_property
    def _workers(self) -> dict[str, int]:
        return _positions(self._campaign.participatory.ids)

    @cached_property
    def _tasks(self) -> dict[str, int]:
        return _positions(self._campaign.tasks.ids)

    def price(self, worker: object, tasks: object) -> float:
        route = self._route(worker, tasks)
        return math.inf if self._broken_rule(route) else route.pay_cents / 100

    def checked_routes(self, answer: object) -> tuple[Route, ...]:
        campaign, job = self._campaign, self._job
        if not isinstance(answer, Mapping | pd.Series):
            raise FoulError(
                f"gives {_described(answer)} as its routes. Return a dict from each worker's id to a list of task ids."
            )
        routes = [route for pair in answer.items() if (route := self._route(*pair)).tasks]
        if twice := _repeated([campaign.participatory.ids[route.worker] for route in routes]):
            raise FoulError(f'sends "{shortened(twice[0])}" twice. Nobody may be repeated: give each one route.')
        if twice := _repeated([campaign.tasks.ids[task] for task in tasks_on(routes)]):
            raise FoulError(f"has {twice[0]} on its routes twice. A task is done once, by one worker.")
        for route in routes:
            if rule := self._broken_rule(route):
                who = shortened(campaign.participatory.ids[route.worker])
                raise FoulError(f'gives "{who}" a route that {rule}. Try each route with evening.pay(worker, tasks).')
        if pay_of(routes) > job.money_cents:
            raise FoulError(
                f"gives out routes for {campaign.money(pay_of(routes))}, with only {campaign.money(job.money_cents)} "
                "of the budget left. Keep their pay within evening.budget."
            )
        return tuple(routes)

    def _route(self, worker: object, tasks: object) -> Route:
        """Of a worker who can go, through tasks that are open."""
        campaign, job, who = self._campaign, self._job, f'"{shortened(worker)}"'
        if not isinstance(worker, str) or worker not in self._workers:
            kind = "an opportunistic candidate" if worker in campaign.opportunistic.ids else "unknown"
            raise FoulError(
                f"sends {who}, who is {kind}. Only a participatory worker can be sent: choose from evening.workers."
            )
        ids = _ids(tasks, len(self._tasks), f"the route of {who}", "a list of task ids, in visiting order")
        if isinstance(tasks, set | frozenset) and len(ids) > 1:
            raise FoulError(f"gives {who} a set of tasks, which has no order. Give a list, in visiting order.")
        if ids and not job.available[self._workers[worker]]:
            raise FoulError(f"sends {who}, who has declined or is not free. Choose from evening.workers.")
        for name in ids:
            if name not in self._tasks or not job.open_tasks[self._tasks[name]]:
                state = "not open: it is done or on a route" if name in self._tasks else "an unknown task"
                raise FoulError(f'sends {who} to "{shortened(name)}", which is {state}. Choose from evening.tasks.')
        return Route.of(campaign, self._workers[worker], [self._tasks[name] for name in ids])

    def _broken_rule(self, route: Route) -> str:
        campaign, tasks = self._campaign, self._campaign.tasks
        if not route.tasks:
            return ""
        if outside := [tasks.ids[task] for task in route.tasks if not campaign.reach[route.worker, tasks.site[task]]]:
            return f"leaves their region, for {listed(outside)}"
        walk = Itinerary.of(campaign, route.worker, route.tasks)
        if len(set(route.tasks)) < len(route.tasks):
            return "has a task twice"
        if walk.excess_tasks:
            return f"has {len(route.tasks)} tasks, over their task limit of {walk.shift.most_tasks}"
        if not walk.has_a_way:
            return "has a leg with no way"
        if walk.excess_cm:
            limit = campaign.participatory.limits[route.worker].max_km
            return f"is {route.km:,.2f} km long, over their longest distance of {limit:g} km"
        if walk.excess_seconds:
            late = counted(math.ceil(walk.excess_seconds / 60), "minute")
            return f"runs out of time: it misses their hours, a task's hours or the end of sensing by {late}"
        return ""


def _positions(ids: Sequence[str]) -> dict[str, int]:
    return {name: position for position, name in enumerate(ids)}


def _repeated(ids: Iterable[str]) -> list[str]:
    return [name for name, count in Counter(ids).items() if count > 1]


def _ids(answer: object, known: int, role: str, wanted: str) -> list[str]:
    """One more than are known is enough to break a rule, so an endless generator ends too."""
    is_table = isinstance(answer, pd.DataFrame | pd.Series)
    mend = f"Return {wanted}." + " For the ids of a table's rows, add .index." * is_table
    if isinstance(answer, pd.Series) and answer.dtype == bool:
        mend = f"Return {wanted}. For the ids where a mask is true, write mask[mask].index."
    if isinstance(answer, str | bytes | pd.DataFrame | Mapping) or not np.iterable(answer):
        raise FoulError(f"gives {_described(answer)} as {role}. {mend}")
    ids = list(islice(answer, known + 1))
    if odd := [one for one in ids if not isinstance(one, str) or not one]:
        raise FoulError(f"gives {_described(odd[0])} among {role}, which is unknown: ids are text. {mend}")
    # A set's own order differs from one start of Python to the next.
    return sorted(map(str, ids)) if isinstance(answer, set | frozenset) else [*map(str, ids)]


def _described(value: object) -> str:
    plain = value.item() if isinstance(value, np.generic) else value
    return shortened(repr(plain)) if isinstance(plain, str | int | float | None) else f"a {type(plain).__name__}"
