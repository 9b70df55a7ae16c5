"""A small town, and a planner for it."""

from hytasker_core import Settings
from hytasker_core.model.user_lists import Kind, ListedTask, UserLists, Volunteer
from hytasker_core.planning.plans.choose_planner import planner_for
from hytasker_core.simulation.comparison import Trial
from tests.support.cities import city

DAYS = range(12)
TOWN = city(
    {name: (2 * km, 0) for km, name in enumerate("ABCDEF")},
    [(user, number, "10:00", tower) for number in DAYS for user, tower in [("pat", "A"), ("olga", "D"), ("omar", "A")]]
    + [("pat", 0, "10:00", "C"), ("stranger", 0, "10:00", "E")],
)
ROSTER = (Volunteer("pat", Kind.PARTICIPATORY, 5), *(Volunteer(user, Kind.OPPORTUNISTIC) for user in ("olga", "omar")))


def planner(tasks="ABCD", method="hytasker-plus", budget=100, **user_lists):
    """A planner from the town's calls, with a task at each of the towers named."""
    inputs = UserLists(tuple(map(ListedTask, tasks)), ROSTER, **user_lists)
    return planner_for(Trial(TOWN, Settings(budget=budget), inputs), method=method)
