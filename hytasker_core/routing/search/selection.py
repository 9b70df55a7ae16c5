"""Choose among known routes by integer programming. This is where routes come to share one budget."""

from collections.abc import Iterable

import highspy
import numpy as np

from hytasker_core.model.decisions import Route
from hytasker_core.routing.highs import QUICK_BRANCHING, run, solver
from hytasker_core.routing.problem import Problem, Routes

_ROUNDING = 1e-7


def best_of(
    problem: Problem, pool: Iterable[Route], start: Routes, nodes: int, *, shortest: bool
) -> tuple[Routes, bool]:
    """The most worth, and with `shortest` then the least way. Also say if no other choice has more worth.

    All routes must keep their rules, and `start` the budget too. The answer is never worse than that.
    """

    def work(route: Route) -> tuple[int, frozenset[int]]:
        return problem.crew_of[route.worker], frozenset(route.tasks)

    by_work = {work(route): route for route in sorted([*start, *pool], key=lambda route: -route.length_cm)}
    if not (routes := list(by_work.values())):
        return start, True
    highs, columns = _programme(problem, routes, nodes), np.arange(len(routes))
    values = np.array([problem.values[list(route.tasks)].sum() for route in routes])

    def improved(best: Routes, gains: np.ndarray) -> Routes:
        chosen = set(map(work, best))
        highs.changeColsCost(len(columns), columns, gains)
        highs.setSolution(len(columns), columns, np.array([key in chosen for key in by_work], dtype=float))
        run(highs)
        found = [route for route, share in zip(routes, highs.getSolution().col_value, strict=True) if share > 0.5]
        return max(best, problem.shared_out(found), key=problem.rank) if problem.is_affordable(found) else best

    best = improved(start, values)
    is_solved = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    is_proven = is_solved and highs.getObjectiveValue() <= problem.job.value_of(best) + 10 * _ROUNDING
    if shortest:
        highs.addRow(problem.job.value_of(best) - _ROUNDING, highspy.kHighsInf, len(columns), columns, values)
        best = improved(best, np.array([-route.length_cm / 100 for route in routes]))
    return best, is_proven


def _programme(problem: Problem, routes: list[Route], nodes: int) -> highspy.Highs:
    """A row for each task, each crew and the money."""
    tasks, unit = len(problem.campaign.tasks), max(1, *(route.pay_cents for route in routes))
    most = np.array([*[1] * tasks, *(len(crew.workers) for crew in problem.crews), problem.job.money_cents / unit])
    highs = solver(mip_max_nodes=nodes, mip_rel_gap=0.0, mip_abs_gap=_ROUNDING, presolve="off", **QUICK_BRANCHING)
    highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
    highs.addRows(len(most), np.full(len(most), -highspy.kHighsInf), most, 0, [], [], [])
    rows = [row for one in routes for row in (*one.tasks, tasks + problem.crew_of[one.worker], len(most) - 1)]
    entries = [entry for one in routes for entry in (*[1.0] * (len(one.tasks) + 1), one.pay_cents / unit)]
    starts, count = np.cumsum([0, *(len(route.tasks) + 2 for route in routes)])[:-1], len(routes)
    highs.addCols(count, np.zeros(count), np.zeros(count), np.ones(count), len(rows), starts, rows, entries)
    highs.changeColsIntegrality(count, np.arange(count), np.ones(count, dtype=np.uint8))
    return highs
