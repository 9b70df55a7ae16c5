"""Search for long routes with PyVRP. It knows prizes, ends, longest distances and hours, but no shared budget."""

import math
import warnings
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pyvrp
from pyvrp import search
from pyvrp.exceptions import PenaltyBoundWarning

from hytasker_core.base.arrays import Floats, Ints
from hytasker_core.base.progress import Progress
from hytasker_core.geo.travel import Mode
from hytasker_core.model.decisions import Route
from hytasker_core.model.shift import NOWHERE
from hytasker_core.routing.problem import Problem, Routes

# A walker covers about a centimetre in a tick, so that one scale of penalties serves for time and for distance.
_TICKS_PER_SECOND = 100
_ENDLESS_CM = 10**9
"""Stands for no way, and leaves room for penalties before anything overflows."""
_LEAST_LEG_CM = 1_000
_PRIZE_IN_LEGS = 100
_NEIGHBOURS = 20
_HISTORY_SHARE = 1 / 20
_PENALTIES = pyvrp.PenaltyParams(50, penalty_increase=1.2, penalty_decrease=0.85, target_feasible=0.45, max_penalty=1e7)
_NEAR_THE_BEST = 0.02
_REPORT_EVERY = 50

# We only ever take routes that keep the rules, so a search that finds none harms nothing.
warnings.filterwarnings("ignore", category=PenaltyBoundWarning)


@dataclass(frozen=True, eq=False)
class Search:
    problem: Problem

    @cached_property
    def leg_cm(self) -> float:
        """The usual way from a task to its near neighbours."""
        places = np.unique(self.problem.campaign.tasks.place[self.problem.tasks])
        apart = self.problem.campaign.travel.distances_cm(places, places)
        near = np.sort(apart, axis=1)[:, 1:4]
        near = near[near < _ENDLESS_CM]
        return max(float(near.mean()) if len(near) else 0, _LEAST_LEG_CM)

    @property
    def full_prizes(self) -> Floats:
        """So high that worth comes before distance."""
        values = self.problem.values
        return values * _PRIZE_IN_LEGS * self.leg_cm / values[self.problem.tasks].mean()

    def run(
        self, prizes_cm: Floats, start: Routes, seed: int, iterations: int, progress: Progress, *, pooling: bool = False
    ) -> tuple[Routes, list[Route]]:
        """The routes with the most prizes less distance, and with `pooling` the good routes met on the way."""
        data, random = self._data(prizes_cm), pyvrp.RandomNumberGenerator(seed=seed)
        neighbours = search.compute_neighbours(data, search.NeighbourhoodParams(num_neighbours=_NEIGHBOURS))
        local = search.LocalSearch(data, random, neighbours, search.PerturbationManager(search.PerturbationParams()))
        for operator in search.OPERATORS:
            if operator.supports(data):
                local.add_operator(operator(data))
        penalty = max(1.0, 2 * prizes_cm[self.problem.tasks].mean() / self.leg_cm)
        penalties = pyvrp.PenaltyManager(([penalty] * data.num_load_dimensions, penalty, penalty), _PENALTIES)
        watch = _Watch(iterations, progress, pooling)
        history = max(round(iterations * _HISTORY_SHARE), 1)
        settings = pyvrp.IteratedLocalSearchParams(history_length=history, callbacks=watch)
        first = self._solution(data, start)
        polished = local(first, penalties.max_cost_evaluator(), exhaustive=True)
        first = polished if polished.is_feasible() else first
        best = pyvrp.IteratedLocalSearch(data, penalties, local, first, settings).run(watch.is_over, False).best
        found = self.problem.shared_out(self._route(*_visits(route)) for route in best.routes())
        return found if best.is_feasible() else start, [self._route(*visits) for visits in watch.met]

    def _route(self, crew: int, clients: tuple[int, ...]) -> Route:
        problem = self.problem
        return Route.of(problem.campaign, problem.crews[crew].workers[0], problem.tasks[list(clients)].tolist())

    def _solution(self, data: pyvrp.ProblemData, routes: Routes) -> pyvrp.Solution:
        tasks, crew_of = self.problem.tasks, self.problem.crew_of
        return pyvrp.Solution(
            data, [pyvrp.Route(data, np.searchsorted(tasks, one.tasks).tolist(), crew_of[one.worker]) for one in routes]
        )

    def _data(self, prizes_cm: Floats) -> pyvrp.ProblemData:
        campaign, crews, tasks = self.problem.campaign, self.problem.crews, self.problem.tasks
        location = {place: number for number, place in enumerate(self._places.tolist())}
        ends = list(dict.fromkeys(place for crew in crews for place in (crew.shift.start, crew.shift.end)))
        profiles = list(dict.fromkeys((crew.shift.mode, crew.shift.seconds_per_cm) for crew in crews))
        # A task limit is a load, and so is a region: what lies outside weighs too much for those whom it binds.
        unit, timing = round(self.leg_cm), campaign.timing
        outside = [~campaign.reach[crew.workers[0], campaign.tasks.site[tasks]] for crew in crews]
        regions = list({mask.tobytes(): mask for mask in outside if mask.any()}.values())
        loads = unit * np.column_stack([np.ones(len(tasks), dtype=int), *regions])
        clients = [
            pyvrp.Client(
                location[campaign.tasks.place[task]],
                delivery=load.tolist(),
                service_duration=math.ceil(timing.seconds[task] * _TICKS_PER_SECOND),
                tw_early=int(timing.earliest[task]) * _TICKS_PER_SECOND,
                tw_late=int(timing.latest[task]) * _TICKS_PER_SECOND,
                prize=max(round(prizes_cm[task]), 0),
                required=False,
            )
            for task, load in zip(tasks.tolist(), loads, strict=True)
        ]
        vehicles = [
            pyvrp.VehicleType(
                len(workers),
                [unit * shift.most_tasks, *(0 if (mask == own).all() else unit * len(tasks) for mask in regions)],
                ends.index(shift.start),
                ends.index(shift.end),
                tw_early=shift.earliest * _TICKS_PER_SECOND,
                tw_late=shift.latest * _TICKS_PER_SECOND,
                shift_duration=shift.most_seconds * _TICKS_PER_SECOND,
                max_distance=min(shift.longest_cm, _ENDLESS_CM - 1),
                profile=profiles.index((shift.mode, shift.seconds_per_cm)),
            )
            for (shift, workers, _), own in zip(crews, outside, strict=True)
        ]
        distances = [self._distances_cm(mode) for mode, _ in profiles]
        durations = [
            np.minimum(np.ceil(cm * pace * _TICKS_PER_SECOND), _ENDLESS_CM).astype(np.int64)
            for cm, (_, pace) in zip(distances, profiles, strict=True)
        ]
        locations, depots = [pyvrp.Location(0, 0)] * len(location), [pyvrp.Depot(location[place]) for place in ends]
        return pyvrp.ProblemData(locations, clients, depots, vehicles, distances, durations)

    @cached_property
    def _places(self) -> Ints:
        """NOWHERE comes first."""
        ends = [place for crew in self.problem.crews for place in (crew.shift.start, crew.shift.end)]
        return np.unique([NOWHERE, *ends, *self.problem.campaign.tasks.place[self.problem.tasks]])

    def _distances_cm(self, mode: Mode) -> Ints:
        real = self._places[1:]
        return np.pad(np.minimum(self.problem.campaign.travel_by(mode).distances_cm(real, real), _ENDLESS_CM), (1, 0))


@dataclass
class _Watch(pyvrp.IteratedLocalSearchCallbacks):
    """Ends the search after a count of steps, never after a time, so that results repeat."""

    iterations: int
    progress: Callable[[float, str], None]
    pooling: bool
    done: int = 0
    met: dict[tuple[int, tuple[int, ...]], None] = field(default_factory=dict)

    def is_over(self, _: int) -> bool:
        if self.done % _REPORT_EVERY == 0:
            self.progress(self.done / self.iterations, "searching for long routes")
        self.done += 1
        return self.done > self.iterations

    def on_iteration(
        self, current: pyvrp.Solution, candidate: pyvrp.Solution, best: pyvrp.Solution, _: pyvrp.CostEvaluator
    ) -> None:
        if self.pooling and candidate.prizes() >= best.prizes() * (1 - _NEAR_THE_BEST):
            self.met |= dict.fromkeys(_visits(route) for route in candidate.routes() if route.is_feasible())


def _visits(route: pyvrp.Route) -> tuple[int, tuple[int, ...]]:
    return route.vehicle_type(), tuple(stop.idx for stop in route if stop.is_client())
