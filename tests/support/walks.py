"""Small campaigns with no calls, and an account of a route's rules that shares no code with the product."""

import math
from datetime import date, time

import numpy as np

from hytasker_core.geo.places import KM_PER_DEGREE
from hytasker_core.geo.travel import Mode
from hytasker_core.model.dataset import NO_CALLS
from hytasker_core.model.user_lists import Kind, Limits, ListedTask, Terms, UserLists, Volunteer
from hytasker_core.planning.planners import planner_for
from hytasker_core.scenario.roster_settings import settings_without_calls
from hytasker_core.simulation.comparison import Trial

DAY = date(2027, 3, 6)
KMH = {None: 4.5, Mode.WALK: 4.5, Mode.CYCLE: 14, Mode.DRIVE: 25}
MARGIN_KM, MARGIN_HOURS = 0.0003, 0.0001
"""The product counts in centimetres, rounded up."""


def at(east_km, north_km=0):
    """On the equator, where a degree is as long one way as the other."""
    return round(north_km / KM_PER_DEGREE, 7), round(30 + east_km / KM_PER_DEGREE, 7)


def task(east_km, north_km=0, name="", **terms):
    return ListedTask(None, name, at(east_km, north_km), Terms(**terms))


def walker(user, start=(0, 0), end=None, limit=None, returns=False, name="", **limits):
    ends = {"start": at(*start), "end": end and at(*end), "returns": returns and not end}
    return Volunteer(user, Kind.PARTICIPATORY, limit, name=name, limits=Limits(**limits), **ends)


def commuter(user, start, end, chance=None, **more):
    return Volunteer(user, Kind.OPPORTUNISTIC, acceptance_rate=chance, start=at(*start), end=at(*end), **more)


def planner(tasks, roster, method="hytasker-plus", dataset=NO_CALLS, **stated):
    user_lists = UserLists(tuple(tasks), tuple(roster))
    usual = {} if dataset.streets else {"distance": "straight"}
    return planner_for(Trial(dataset, settings_without_calls(user_lists, usual | stated), user_lists), DAY, method)


def random_lists(seed, tasks=6, walkers=2, commuters=0):
    """Tasks, a roster and settings, with every kind of rule now and then."""
    random = np.random.default_rng(seed)

    def maybe(*values, chance=0.5):
        return values[random.integers(len(values))] if random.random() < chance else None

    def spot():
        return tuple(random.uniform(0, 2.5, 2).round(2).tolist())

    has_worth, has_hours = random.random(2) < (0.7, 0.5)
    windows = [(time(8, 20), time(8, 45)), (time(9), None), (None, time(8, 30)), (time(9, 15), time(9, 15))]
    own_tasks = []
    for number in range(tasks):
        opens, closes = maybe(*windows, chance=0.5 * has_hours) or (None, None)
        terms = {"worth": maybe(0, 0.5, 2, 7, chance=0.8 * has_worth), "minutes": maybe(3, 12, chance=0.3)}
        own_tasks.append(task(*maybe((1, 1), chance=0.15) or spot(), f"P{number}", opens=opens, closes=closes, **terms))
    roster = [
        walker(
            f"w{number}",
            maybe((0, 0), chance=0.3) or spot(),
            maybe(spot(), chance=0.3),
            maybe(1, 2, 4),
            random.random() < 0.4,
            max_km=maybe(2, 3.5, 6, chance=0.7),
            free_from=maybe(time(8, 30), chance=0.3),
            free_until=maybe(time(9), time(9, 40)),
            max_hours=maybe(0.75, 1.25, chance=0.3),
            travel=maybe(Mode.CYCLE, chance=0.25),
        )
        for number in range(walkers)
    ]
    roster += [commuter(f"c{number}", spot(), spot(), maybe(0.4, 1)) for number in range(commuters)]
    stated = {
        "seed": seed,
        "budget": float(random.choice([15, 35, 70, 800])) * max(tasks // 8, 1),
        "reward_per_km": float(random.choice([0, 3.33, 10])),
        "task_fee": float(random.choice([0, 0, 2.5])),
        "minutes_per_task": float(random.choice([0, 5])),
        "recruit_reward": 2,
        "near_metres": 300,
    }
    return own_tasks, roster, stated


def hours(clock):
    return clock.hour + clock.minute / 60


def legs_km(person, tasks):
    spots = [
        person.start,
        *(one.spot for one in tasks),
        *filter(None, [person.start if person.returns else person.end]),
    ]
    return [math.dist(spots[n], spots[n + 1]) * KM_PER_DEGREE for n in range(len(spots) - 1)]


def pay_for(settings, person, tasks):
    return sum(legs_km(person, tasks)) * settings.reward_per_km + len(tasks) * settings.task_fee if tasks else 0


def keeps_rules(settings, person, tasks, leaves=None, margin=1):
    """With a `margin` of -1 it is strict where the product rounds, and with 1 lenient."""
    limits, legs = person.limits, legs_km(person, tasks)
    if len(tasks) > (person.task_limit or 100) or sum(legs) > (limits.max_km or math.inf) + margin * MARGIN_KM:
        return False
    first = max(hours(leaves or settings.dispatch_time), hours(limits.free_from or settings.day_start))
    last = min(hours(settings.day_end), hours(limits.free_until or settings.day_end))

    def ends(now):
        for leg, one in zip(legs, [*tasks, None], strict=False):
            now += leg / KMH[limits.travel]
            if one:
                if one.terms.closes and now > hours(one.terms.closes) + margin * MARGIN_HOURS:
                    return math.inf
                now = max(now, hours(one.terms.opens or time(0)))
                now += (settings.minutes_per_task if one.terms.minutes is None else one.terms.minutes) / 60
        return now if now <= last + margin * MARGIN_HOURS else math.inf

    if ends(first) == math.inf or limits.max_hours is None:
        return ends(first) < math.inf
    low, high = first, last  # The latest start that works waits the least.
    for _ in range(25):
        middle = (low + high) / 2
        low, high = (middle, high) if ends(middle) < math.inf else (low, middle)
    return ends(low) - low <= limits.max_hours + margin * MARGIN_HOURS
