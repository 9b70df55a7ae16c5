"""Choose among known routes by integer programming (set packing). This is where routes come to share one budget.

A *group* is workers who can stand in for each other, so any of them can take a route that names one of them.
"""

from collections.abc import Iterable

import highspy
import numpy as np

from hytasker_core.base.arrays import Floats
from hytasker_core.model.decisions import Route
from hytasker_core.routing.highs import CHOSEN_ABOVE, QUICK_BRANCHING, new_solver, run_solver
from hytasker_core.routing.problem import Problem, Routes, Solution

# The most nodes of branch and bound.
_NODES_TO_MIX = 20
_NODES_TO_PROVE = 300
_TOLERANCE = 1e-7
_CM_PER_METRE = 100


def mix_routes(problem: Problem, pool: Iterable[Route], start: Routes) -> Routes:
    """Quickly choose high-value routes from the pool and `start`, and never do worse than `start`.

    Every route must be within its worker's constraints, and those of `start` within the budget together.
    """
    selection = _Selection(problem, [*start, *pool], _NODES_TO_MIX)
    if not selection.routes:
        return start
    return selection.improve(start, selection.values)


def select_best_routes(problem: Problem, pool: Iterable[Route], start: Routes) -> Solution:
    """Like `mix_routes`, but thorough: choose the most value, and then the least distance.

    The solution is proven if no other choice from these routes has more value.
    """
    selection = _Selection(problem, [*start, *pool], _NODES_TO_PROVE)
    if not selection.routes:
        return Solution(start, is_proven=True)
    best = selection.improve(start, selection.values)
    value = problem.job.value_of(best)
    is_proven = selection.has_proven_at_most(value)
    selection.require_value(value)
    best = selection.improve(best, np.array([-route.length_cm / _CM_PER_METRE for route in selection.routes]))
    return Solution(best, is_proven)


class _Selection:
    """The integer programme, with a 0-or-1 column for each route, and a row for each task, each group and the money."""

    def __init__(self, problem: Problem, routes: list[Route], nodes: int) -> None:
        self._problem = problem
        longest_first = sorted(routes, key=lambda route: -route.length_cm)
        shortest_with_key = {self._key(route): route for route in longest_first}
        self.routes = list(shortest_with_key.values())
        self.values = np.array([problem.task_values[list(route.tasks)].sum() for route in self.routes])
        self._keys = list(shortest_with_key)
        self._columns = np.arange(len(self.routes))
        self._highs = new_solver(
            mip_max_nodes=nodes, mip_rel_gap=0.0, mip_abs_gap=_TOLERANCE, presolve="off", **QUICK_BRANCHING
        )
        self._highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
        if self.routes:
            self._add_rows_and_columns()

    def improve(self, start: Routes, gains: Floats) -> Routes:
        """Maximise the sum of these gains, one for each route. Give that choice, or `start` if it is no worse."""
        problem = self._problem
        start_keys = set(map(self._key, start))
        start_values = np.array([key in start_keys for key in self._keys], dtype=float)
        self._highs.changeColsCost(len(self._columns), self._columns, gains)
        self._highs.setSolution(len(self._columns), self._columns, start_values)
        run_solver(self._highs)
        shares = self._highs.getSolution().col_value
        chosen = [route for route, share in zip(self.routes, shares, strict=True) if share > CHOSEN_ABOVE]
        if not problem.is_affordable(chosen):  # The solver allows itself a tolerance, and the budget does not.
            return start
        return max(start, problem.assign_within_groups(chosen), key=problem.rank)

    def has_proven_at_most(self, objective: float) -> bool:
        """Whether the last solve proved that no choice has a higher objective than this."""
        is_solved = self._highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        return is_solved and self._highs.getObjectiveValue() <= objective + 10 * _TOLERANCE

    def require_value(self, value: float) -> None:
        """From now on, allow only choices with at least this value."""
        self._highs.addRow(value - _TOLERANCE, highspy.kHighsInf, len(self._columns), self._columns, self.values)

    def _key(self, route: Route) -> tuple[int, frozenset[int]]:
        """A key that is equal for routes that do the same work: their group and their set of tasks."""
        return self._problem.group_index[route.worker], frozenset(route.tasks)

    def _add_rows_and_columns(self) -> None:
        problem = self._problem
        task_count = len(problem.campaign.tasks)
        money_row = task_count + len(problem.groups)
        # The unit of money is the highest pay of any route, which keeps its row on the scale of the others.
        money_unit = max(1, *(route.pay_cents for route in self.routes))
        group_sizes = [len(group.workers) for group in problem.groups]
        upper_bounds = np.concatenate([np.ones(task_count), group_sizes, [problem.job.money_cents / money_unit]])
        self._highs.addRows(money_row + 1, np.full(money_row + 1, -highspy.kHighsInf), upper_bounds, 0, [], [], [])

        offsets = []
        rows: list[int] = []
        coefficients: list[float] = []
        for route in self.routes:
            offsets.append(len(rows))
            group_row = task_count + problem.group_index[route.worker]
            rows += [*route.tasks, group_row, money_row]
            coefficients += [1.0] * len(route.tasks) + [1.0, route.pay_cents / money_unit]
        count = len(self.routes)
        zeros = np.zeros(count)  # Both the gains, until `improve` sets them, and the lower bounds.
        self._highs.addCols(count, zeros, zeros, np.ones(count), len(rows), offsets, rows, coefficients)
        self._highs.changeColsIntegrality(count, self._columns, np.ones(count, dtype=np.uint8))
