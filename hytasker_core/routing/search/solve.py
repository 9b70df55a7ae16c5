"""The best routes under own rules: proven where all can be listed, and else searched for."""

from importlib.util import find_spec

from hytasker_core.base.progress import Progress, silent
from hytasker_core.routing.problem import Problem, Routes
from hytasker_core.routing.repair import mended
from hytasker_core.routing.search.listing import every_route
from hytasker_core.routing.search.selection import best_of

_NODES = 300


def can_search() -> bool:
    """PyVRP has no build for Macs with Intel processors, where the rest must work without it."""
    return find_spec("pyvrp") is not None


def solve(problem: Problem, start: Routes = (), progress: Progress = silent) -> tuple[Routes, bool]:
    """Also say whether it is proven that no routes get more worth."""
    progress(0, "laying out first routes")
    best = mended(problem, start)
    if found := exactly(problem, best):
        return found
    if can_search():
        from hytasker_core.routing.search.long_routes import long_routes

        best = long_routes(problem, best, progress)
    return best, problem.does_all(best)


def roughly(problem: Problem, start: Routes = ()) -> Routes:
    """For weighing many choices against each other."""
    best = max(mended(problem), mended(problem, start), key=problem.rank) if start else mended(problem)
    if not can_search() or problem.does_all(best):
        return best
    from hytasker_core.routing.search.long_routes import glance

    return glance(problem, best)


def exactly(problem: Problem, start: Routes) -> tuple[Routes, bool] | None:
    """None where the routes are too many to list."""
    if (routes := every_route(problem)) is None:
        return None
    best, is_proven = best_of(problem, routes, start, _NODES, shortest=True)
    return best, is_proven or problem.does_all(best)
