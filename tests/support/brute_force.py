"""One validator for every dispatcher, and brute force, for routes of the paper's kind.

Neither uses the engine's distances or pay. `tasks` is always a worker's tasks in visiting order.
"""

import math
from itertools import pairwise, permutations

from tests.support.cities import MadeUpTravel


def km(campaign, worker, tasks):
    """A route's length: from the table of a `MadeUpTravel`, or else the Manhattan distance."""
    towers = campaign.towers
    stops = [campaign.participatory.start[worker], *(campaign.tasks.place[task] for task in tasks)]
    if isinstance(campaign.travel, MadeUpTravel):
        return sum(campaign.travel.km[leg] for leg in pairwise(stops))
    scale = math.cos(math.radians(sum(towers.lat) / len(towers.lat)))
    return sum(
        111.195 * (abs(towers.lat[a] - towers.lat[b]) + scale * abs(towers.lon[a] - towers.lon[b]))
        for a, b in pairwise(stops)
    )


def pay(campaign, worker, tasks):
    """A route's pay in cents, not rounded."""
    return 100 * (
        campaign.settings.reward_per_km * km(campaign, worker, tasks) + campaign.settings.task_fee * len(tasks)
    )


def allowed(job, worker, tasks):
    """Whether a worker may be given this route, the money aside. It must end within the hour after dispatch."""
    campaign = job.campaign
    settings = campaign.settings
    south, west, north, east = campaign.participatory.region[worker]
    places = [campaign.tasks.place[task] for task in tasks]
    minutes = settings.minutes_per_task * len(tasks)
    if settings.speed_kmh:
        minutes += 60 * km(campaign, worker, tasks) / settings.speed_kmh
    return (
        job.available[worker]
        and all(job.open_tasks[task] for task in tasks)
        and len(tasks) <= campaign.participatory.task_limit[worker]
        and all(south <= campaign.places.lat[p] <= north and west <= campaign.places.lon[p] <= east for p in places)
        and km(campaign, worker, tasks) < math.inf
        and minutes <= 60.001
    )


def validate(job, dispatch):
    """Assert that no task or worker is used twice, and that every route is allowed, rightly paid and affordable."""
    tasks = [task for route in dispatch.routes for task in route.tasks]
    assert len(set(tasks)) == len(tasks)
    assert len({route.worker for route in dispatch.routes}) == len(dispatch.routes)
    assert sum(route.pay_cents for route in dispatch.routes) <= job.money_cents
    for route in dispatch.routes:
        assert allowed(job, route.worker, route.tasks)
        assert -0.05 <= route.pay_cents - pay(job.campaign, route.worker, route.tasks) <= 1.05


def cheapest_by_tasks(job):
    """For every set of tasks that some dispatch serves, the least that it costs, in cents."""
    cheapest = {frozenset(): 0}
    tasks = range(len(job.campaign.tasks))
    for worker, limit in enumerate(job.campaign.participatory.task_limit):
        routes = [
            (frozenset(order), math.ceil(pay(job.campaign, worker, order) - 0.02))
            for size in range(1, limit + 1)
            for order in permutations(tasks, size)
            if allowed(job, worker, order)
        ]
        for served, spent in list(cheapest.items()):
            for more, price in routes:
                if not served & more and spent + price < cheapest.get(served | more, job.money_cents + 1):
                    cheapest[served | more] = spent + price
    return cheapest
