"""The linear programme over routes, solved by HiGHS and grown by column generation.

    maximise    the tasks served, at most those open at each site
    subject to  a row for each site:    served ≤ the stops that chosen routes make there
                a row for each worker:  at most one route
                a row for the money

Routes may overlap, since dropping a stop hardly ever makes a route dearer. So a
route stays usable when tasks close, and one programme serves many days.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import highspy
import numpy as np

from hytasker_core.base.arrays import Bools, Floats, Ints
from hytasker_core.base.progress import Progress, silent
from hytasker_core.geo.travel import NO_WAY, Distance
from hytasker_core.model.campaign import Campaign
from hytasker_core.routing.exact.pricing import Effort, Prices, find_routes
from hytasker_core.routing.geometry import Geometry, geometry_for
from hytasker_core.routing.highs import QUICK_BRANCHING, run, solver

_NO_LIMIT = highspy.kHighsInf
_ROUTES_PER_ROW = 6


class Tour(NamedTuple):
    worker: int
    pay_cents: int
    sites: tuple[int, ...]

    @property
    def work(self) -> tuple[int, tuple[int, ...]]:
        """Who goes to which sites, in whatever order."""
        return self.worker, tuple(sorted(self.sites))


class RouteProgramme:
    """Each instance has a solver of its own, on one thread, so instances can run side by side."""

    def __init__(
        self, campaign: Campaign, values: Floats, hires: Ints | None = None, rewards: Ints | None = None
    ) -> None:
        """A task at each site counts as its value.

        `hires` has a row for each recruit who can be bought as well, with the tasks they do at each site.
        """
        self._campaign, self._values = campaign, values
        self._geometry, self._starts = geometry_for(campaign, campaign.participatory.start)
        self._sites, self._workers = len(campaign.tasks.site_places), len(campaign.participatory)
        self._money_row = self._sites + self._workers
        legs = self._geometry.distance_cm[self._geometry.distance_cm < NO_WAY]
        # Money is counted in typical legs, which keeps its row on the scale of the others in any currency.
        self.unit = max(campaign.tariff.pay_cents(int(np.median(legs)) // 4, 1), 1)
        self.longest_leg_cents = campaign.tariff.pay_cents(int(legs.max()), 1)
        self._cheapest: dict[tuple[int, tuple[int, ...]], int] = {}
        self._cost_per_cent = 0.0
        self.tours: list[Tour] = []

        self.highs = solver(presolve="off", solver="simplex")
        self.highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
        rows = self._money_row + 1
        self.highs.addRows(rows, np.full(rows, -_NO_LIMIT), np.zeros(rows), 0, [], [], [])
        self._add_columns([{site: 1.0} for site in range(self._sites)], values)
        self._hires = np.zeros((0, self._sites), dtype=np.int64) if hires is None else hires
        self._rewards = np.zeros(0, dtype=np.int64) if rewards is None else rewards
        columns = [
            {int(site): -float(tasks[site]) for site in np.flatnonzero(tasks)} | {self._money_row: reward / self.unit}
            for tasks, reward in zip(self._hires, self._rewards, strict=True)
        ]
        self._add_columns(columns, np.zeros(len(columns)), most=1)
        self.pose(campaign.tasks.per_site, np.ones(self._workers, dtype=bool), 0)

    def pose(self, open_tasks: Ints, available: Bools, money: int) -> None:
        self._open, self._available, self._money = open_tasks, available, int(money)
        self.highs.changeColsBounds(self._sites, np.arange(self._sites), np.zeros(self._sites), open_tasks)
        rows = np.arange(self._sites, self._money_row + 1)
        self.highs.changeRowsBounds(len(rows), rows, np.full(len(rows), -_NO_LIMIT), [*available, money / self.unit])

    def set_objective(self, per_task: Floats, cost_per_cent: float) -> None:
        self._cost_per_cent = cost_per_cent
        worth = np.concatenate(
            [per_task, np.zeros(len(self._hires)), [-cost_per_cent * tour.pay_cents for tour in self.tours]]
        )
        self.highs.changeColsCost(len(worth), np.arange(len(worth)), worth)

    def require(self, per_task: Floats, least: float) -> None:
        """Keep what an earlier objective has won."""
        self.highs.addRow(least, _NO_LIMIT, self._sites, np.arange(self._sites), per_task)

    def add(self, tours: Iterable[Tour]) -> int:
        """Add those that are new or cheaper than before, and say how many."""
        new = []
        for tour in sorted(tours):
            if tour.pay_cents < self._cheapest.get(tour.work, tour.pay_cents + 1):
                self._cheapest[tour.work] = tour.pay_cents
                new.append(tour)
        columns = [
            {site: -float(stops) for site, stops in Counter(tour.sites).items()}
            | {self._sites + tour.worker: 1.0, self._money_row: tour.pay_cents / self.unit}
            for tour in new
        ]
        self._add_columns(columns, np.array([-self._cost_per_cent * tour.pay_cents for tour in new]))
        self.tours += new
        return len(new)

    def thin_out(self) -> None:
        """Once routes crowd the programme, keep the better half at the last prices. The search can find any again."""
        most = _ROUTES_PER_ROW * self._money_row
        if len(self.tours) <= most:
            return
        first = self._sites + len(self._hires)
        worst_first = np.argsort(np.round(self.highs.getSolution().col_dual[first:], 9), kind="stable")
        basic = np.array(self.highs.getBasis().col_status[first:]) == highspy.HighsBasisStatus.kBasic
        dropped = np.sort(worst_first[~basic[worst_first]][: len(self.tours) - most // 2])
        self.highs.deleteCols(len(dropped), first + dropped)
        self.tours = [self.tours[number] for number in np.setdiff1d(np.arange(len(self.tours)), dropped)]
        self._cheapest = {tour.work: tour.pay_cents for tour in self.tours}

    def improve(self, rounds: int, effort: Effort, progress: Progress = silent) -> tuple[Prices, float]:
        """Add routes until none pays or the rounds run out. Give the last prices, and a bound on the tasks."""
        bound = float(self._open @ self._values)
        for done in range(rounds):
            progress(done / rounds, "looking for better routes")
            prices = self.solve()
            tours, top_profit = self.search(prices, effort)
            bound = min(bound, self.bound(prices, top_profit))
            if not self.add(tours):
                return prices, bound
        return self.solve(), bound

    def proven_bound(self, rounds: int, effort: Effort, progress: Progress = silent) -> float:
        """The search skips stops that earn nothing. Where one could shorten a route, grant every route that gain."""
        prices, bound = self.improve(rounds, effort, progress)
        if self._campaign.travel.distance is not Distance.STREETS:
            return bound
        shortened = self._geometry.with_shortcuts()
        if np.array_equal(shortened.distance_cm, self._geometry.distance_cm):
            return bound
        _, top_profit = self.search(prices, effort, geometry=shortened)
        return min(float(self._open @ self._values), self.bound(prices, top_profit))

    def solve(self) -> Prices:
        run(self.highs)
        duals = np.maximum(self.highs.getSolution().row_dual, 0)
        per_cent = duals[self._money_row] / self.unit + self._cost_per_cent
        return Prices(duals[: self._sites], per_cent, duals[self._sites : self._money_row])

    def search(
        self, prices: Prices, effort: Effort, slack: float = 0.0, geometry: Geometry | None = None
    ) -> tuple[list[Tour], Floats]:
        rows, top_profit = find_routes(
            geometry or self._geometry, self._campaign.tariff, self._starts, self._available, self._open,
            self._money, prices, slack, effort,
        )  # fmt: skip
        tours = [Tour(row[0], row[1], tuple(site for site in row[2:] if site >= 0)) for row in rows.tolist()]
        return tours, top_profit

    def bound(self, prices: Prices, top_profit: Floats) -> float:
        """The Lagrangian bound on the tasks served. It holds at any prices, so it never rests on the solver."""
        hiring = np.maximum(self._hires @ prices.per_task - prices.per_cent * self._rewards, 0).sum()
        tasks = self._open @ np.maximum(self._values - prices.per_task, 0)
        return float(tasks + prices.per_cent * self._money + top_profit.sum() + hiring)

    def served(self) -> Floats:
        return np.array(self.highs.getSolution().col_value[: self._sites])

    def spent_cents(self) -> float:
        return max(self.highs.getSolution().row_value[self._money_row], 0) * self.unit

    def value(self) -> float:
        return self.highs.getObjectiveValue()

    def best_whole(self, start: Iterable[Tour], nodes: int, gap: float) -> list[Tour]:
        """Choose whole routes among those found, to within `gap`, improving on a choice that is known to work."""
        first = self._sites + len(self._hires)
        column = {tour.work: number for number, tour in enumerate(self.tours, first)}
        columns = np.arange(first + len(self.tours))
        values = np.zeros(len(columns))
        for tour in start:
            values[column[tour.work]] = 1
            np.add.at(values, list(tour.sites), 1)
        values[: self._sites] = np.minimum(values[: self._sites], self._open)

        whole = solver(mip_max_nodes=nodes, mip_abs_gap=gap, mip_rel_gap=0.0, **QUICK_BRANCHING)
        whole.passModel(self.highs.getLp())
        whole.changeColsIntegrality(len(columns), columns, np.ones(len(columns), dtype=np.uint8))
        whole.setSolution(len(columns), columns, values)
        run(whole)
        chosen = whole.getSolution().col_value[first:]
        return [tour for tour, share in zip(self.tours, chosen, strict=True) if share > 0.5]

    def _add_columns(self, columns: Sequence[dict[int, float]], worth: Floats, most: float = _NO_LIMIT) -> None:
        count = len(columns)
        starts = np.cumsum([0, *map(len, columns)])
        rows = [row for column in columns for row in column]
        values = [value for column in columns for value in column.values()]
        self.highs.addCols(count, worth, np.zeros(count), np.full(count, most), len(rows), starts[:-1], rows, values)
