"""All that one worker is told. Their files are made from this alone, so they can show nothing of anybody else."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import pairwise

import numpy as np

from hytasker_core.base.arrays import Floats
from hytasker_core.base.text import counted
from hytasker_core.geo.globe import km_apart
from hytasker_core.geo.scenery import Scenery
from hytasker_core.geo.travel import CM_PER_KM, Distance, Mode
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.dataset import SECONDS_PER_DAY, clock_text
from hytasker_core.model.itinerary import Itinerary
from hytasker_core.model.shift import NOWHERE
from hytasker_core.model.user_lists import Spot
from hytasker_core.planning.assignment import Assignment
from hytasker_core.planning.day import CampaignDay
from hytasker_core.reports.made_up import rehearsal_note
from hytasker_core.scenario.daily_ways import daily_way

_UNPAID = "This is unpaid. Thank you!"


@dataclass(frozen=True)
class Stop:
    """A task, or with no `task` the start or the end."""

    name: str
    spot: Spot
    task: str = ""
    number: int = 0
    time: str = ""
    km: float | None = None
    """From the stop before."""
    remark: str = ""


@dataclass(frozen=True, eq=False)
class Handout:
    person: str
    name: str
    day: date
    is_route: bool
    """Otherwise the stops are tasks that a recruit is likely to pass."""
    mode: Mode
    stops: tuple[Stop, ...]
    legs: tuple[Floats, ...]
    """On a route, the line to each stop after the first. For a recruit, their daily way if it is known."""
    summary: str
    pay: str
    pay_rule: str
    remarks: tuple[str, ...]
    scenery: Scenery | None

    @property
    def tasks(self) -> list[Stop]:
        return [stop for stop in self.stops if stop.task]

    @property
    def title(self) -> str:
        return f"{'Route' if self.is_route else 'Tasks'} for {self.name or self.person}"

    @property
    def date_text(self) -> str:
        return f"{self.day:%A} {self.day.day} {self.day:%B %Y}"


def handouts(day: CampaignDay) -> Iterator[Handout]:
    """For everybody who has work to do."""
    yield from (_for_route(day, day.assignment_of[worker]) for worker in day.under_way)
    yield from (_for_recruit(day, recruit) for recruit in _recruits_with_tasks(day))


def has_handouts(day: CampaignDay) -> bool:
    return bool(day.under_way or _recruits_with_tasks(day))


def handout_for(day: CampaignDay, person: str) -> Handout | None:
    """For someone on a route. None once they have finished."""
    worker = day.campaign.participatory.ids.index(person)
    return _for_route(day, day.assignment_of[worker]) if worker in day.under_way else None


def _recruits_with_tasks(day: CampaignDay) -> list[int]:
    return [recruit for recruit in day.credit.recruits if day.plan.tasks_passed_by(recruit)]


def pay_rule(campaign: Campaign) -> str:
    """Empty where routes are unpaid."""
    per_km, per_task = campaign.tariff.cents_per_km, campaign.tariff.cents_per_task
    rates = [f"{campaign.money(per_km)} a km"] * bool(per_km) + [f"{campaign.money(per_task)} a task"] * bool(per_task)
    part = "the shorter way that leaves out the tasks not done" if per_km else "the tasks done"
    return f"Routes pay {' and '.join(rates)}. For part of a route, the pay is for {part}." if rates else ""


def _for_route(day: CampaignDay, sent: Assignment) -> Handout:
    campaign, route = day.leaving_at(sent.at), sent.route
    shift, person = campaign.shift(route.worker), campaign.participatory.ids[route.worker]
    if not shift.seconds_per_cm:  # The plan did not time the way, but a walker wants to know.
        shift = shift._replace(seconds_per_cm=3600 / CM_PER_KM / shift.mode.usual_kmh, latest=SECONDS_PER_DAY)
    walk, places = Itinerary.of(campaign, route.worker, route.tasks, shift), campaign.stops(route.worker, route.tasks)
    km, travel = (walk.legs_cm / CM_PER_KM).tolist(), campaign.travel_by(shift.mode)
    stops = [Stop(_start_name(campaign, shift.start), _spot(campaign, shift.start), time=clock_text(walk.leaves))]
    stops += [
        _task_stop(campaign, task, n + 1, clock_text(walk.begins[n]), km[n]) for n, task in enumerate(route.tasks)
    ]
    if shift.end != NOWHERE:
        name = "Back at the start" if shift.end == shift.start else "End"
        stops.append(Stop(name, _spot(campaign, shift.end), time=clock_text(walk.ends), km=km[-1]))
    summary = (
        f"{counted(len(route.tasks), 'task')}, {route.km:,.1f} km {shift.mode.phrase}, "
        f"from {clock_text(walk.leaves)} to about {clock_text(walk.ends)}."
    )
    rule = pay_rule(campaign)
    is_straight = travel.distance is not Distance.STREETS
    remarks = ["The line joins the stops and is not a way to follow, so allow more time."] * is_straight
    return Handout(
        person,
        day.plan.user_lists.names.get(person, ""),
        day.plan.day,
        True,
        shift.mode,
        tuple(stops),
        tuple(travel.line(origin, target) for origin, target in pairwise(places)),
        summary,
        f"Your pay is {campaign.money(route.pay_cents)}." if rule else _UNPAID,
        rule,
        tuple(filter(None, [rehearsal_note(campaign), *remarks])),
        campaign.scenery,
    )


def _start_name(campaign: Campaign, place: int) -> str:
    tasks = campaign.tasks
    name = next((tasks.names[task] for task in np.flatnonzero(tasks.place == place) if tasks.names[task]), "")
    return f"Start: {name}" if name else "Start"


def _for_recruit(day: CampaignDay, recruit: int) -> Handout:
    campaign, user_lists, settings = day.campaign, day.plan.user_lists, day.campaign.settings
    person, tasks = campaign.opportunistic.ids[recruit], day.plan.tasks_passed_by(recruit)
    listed = next((one for one in user_lists.roster if one.user == person and not campaign.has_calls), None)
    way = daily_way(campaign, user_lists, listed) if listed else np.empty((0, 2))
    reward = int(campaign.opportunistic.reward_cents[recruit])
    where = "along your daily way" if listed else "where you often are"
    return Handout(
        person,
        user_lists.names.get(person, ""),
        day.plan.day,
        False,
        (listed and listed.limits.travel) or Mode(settings.travel),
        tuple(_task_stop(campaign, task, n) for n, task in enumerate(_along(way, campaign, tasks), 1)),
        (way,) * (len(way) > 1),
        f"{counted(len(tasks), 'task')} {where}. Do those that you pass from {settings.day_start:%H:%M} to "
        f"{settings.day_end:%H:%M}; you need not go out of your way.",
        f"Your pay is {campaign.money(reward)}, however many you do." if reward else _UNPAID,
        "",
        tuple(filter(None, [rehearsal_note(campaign)])),
        campaign.scenery,
    )


def _along(way: Floats, campaign: Campaign, tasks: Sequence[int]) -> list[int]:
    """In the order in which the way passes them."""
    if len(way) < 2:
        return list(tasks)
    steps = np.linspace(0, len(way) - 1, 100 * len(way))
    lat, lon = (np.interp(steps, np.arange(len(way)), axis) for axis in way.T)
    return sorted(
        tasks, key=lambda task: km_apart(lat, lon, *_spot(campaign, int(campaign.tasks.place[task]))).argmin()
    )


def _task_stop(campaign: Campaign, task: int, number: int, time: str = "", km: float | None = None) -> Stop:
    tasks, terms, minutes = campaign.tasks, campaign.tasks.terms[task], campaign.timing.seconds[task] / 60
    remarks = [f"{minutes:g} min"] * bool(minutes)
    remarks += [
        f"{word} {clock:%H:%M}" for word, clock in (("not before", terms.opens), ("begin by", terms.closes)) if clock
    ]
    spot = _spot(campaign, tasks.place[task])
    return Stop(tasks.names[task], spot, tasks.ids[task], number, time, km, ", ".join(remarks))


def _spot(campaign: Campaign, place: int) -> Spot:
    return float(campaign.places.lat[place]), float(campaign.places.lon[place])
