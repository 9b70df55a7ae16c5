"""The general routing solver, for routes of any length and with any constraints.

Where all routes can be listed, it chooses the best and proves that. Otherwise it searches with PyVRP, which is imported
only then. Either way it begins from *repaired* routes: cut down to be valid, and filled up by cheapest insertion.
"""

from importlib.util import find_spec

from hytasker_core.base.progress import Progress, silent
from hytasker_core.routing.problem import Problem, Routes, Solution
from hytasker_core.routing.repair import repair
from hytasker_core.routing.search.listing import list_routes
from hytasker_core.routing.search.selection import select_best_routes


def can_search() -> bool:
    """Whether PyVRP is installed. It has no build for Intel Macs, where the rest must work without it."""
    return find_spec("pyvrp") is not None


def solve(problem: Problem, start: Routes = (), progress: Progress = silent) -> Solution:
    """Find the routes with the most value, and among equals the shortest. `start` need not be valid."""
    progress(0, "laying out first routes")
    routes = repair(problem, start)
    solution = solve_by_listing(problem, routes)
    if solution is not None:
        return solution
    if can_search():
        from hytasker_core.routing.search.long_routes import search_long_routes

        routes = search_long_routes(problem, routes, progress)
    return Solution(routes, is_proven=problem.does_all(routes))


def solve_roughly(problem: Problem, start: Routes = ()) -> Routes:
    """Find reasonably good routes quickly, for comparing many problems. `start` need not be valid."""
    routes = repair(problem)
    if start:
        routes = max(routes, repair(problem, start), key=problem.rank)
    if not can_search() or problem.does_all(routes):
        return routes
    from hytasker_core.routing.search.long_routes import quick_search

    return quick_search(problem, routes)


def solve_by_listing(problem: Problem, start: Routes) -> Solution | None:
    """Choose the best among all routes, or give None if they are too many to list. `start` must be valid."""
    all_routes = list_routes(problem)
    if all_routes is None:
        return None
    routes, is_proven = select_best_routes(problem, all_routes, start)
    return Solution(routes, is_proven or problem.does_all(routes))
