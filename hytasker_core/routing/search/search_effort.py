"""How much searching a routing problem gets, and with which random seeds.

Searches end after a count of iterations, never after a time, so that a campaign's seed gives the same routes anywhere.
"""

from hytasker_core.routing.problem import Problem
from hytasker_core.scenario.draws import RandomStream

_MAX_TASKS_IF_SMALL = 200
_SEARCHES_IF_SMALL = 4
_SEARCHES_IF_LARGE = 2
_ITERATIONS_PER_TASK = 60
_MAX_ITERATIONS = 20_000
_MIN_ITERATIONS = 20
_REGIONS_TO_DOUBLE_TIME = 8
"""Each group of workers whose region excludes a site slows every iteration. This many such groups double its time."""


def is_small(problem: Problem) -> bool:
    """Whether a problem is small enough for more searches, and for mixing the routes that they come across."""
    return len(problem.tasks) <= _MAX_TASKS_IF_SMALL


def parallel_searches(problem: Problem) -> int:
    """The number of independent searches to run."""
    if is_small(problem):
        return _SEARCHES_IF_SMALL
    return _SEARCHES_IF_LARGE


def iterations_for(problem: Problem, share: float) -> int:
    """The iterations of a search that is to do this share of a full search's work."""
    regions = sum(not problem.campaign.reach[group.workers[0]].all() for group in problem.groups)
    full_search = min(_ITERATIONS_PER_TASK * len(problem.tasks), _MAX_ITERATIONS)
    slowdown = 1 + regions / _REGIONS_TO_DOUBLE_TIME
    return max(round(full_search / slowdown * share * problem.job.effort), _MIN_ITERATIONS)


def search_seed(problem: Problem, *part: int) -> int:
    """A seed for one search, from the campaign's seed. Each `part` gives an independent seed."""
    return int(RandomStream.LONG_ROUTES.of(problem.campaign.settings.seed, *part).integers(2**31))
