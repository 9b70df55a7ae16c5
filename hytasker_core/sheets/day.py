"""A campaign's day as sentences and sheets."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from hytasker_core.base.text import counted
from hytasker_core.city.dataset import clock_text, seconds_of
from hytasker_core.city.travel import CM_PER_KM
from hytasker_core.planning.day import CampaignDay
from hytasker_core.play.outcome import Status
from hytasker_core.play.referee import arrival_seconds
from hytasker_core.sheets.outcomes import task_table
from hytasker_core.sheets.plan import with_names

_ROUTE_COLUMNS = ["worker", "round", "stop", "task", "name", "tower", "lat", "lon", "km", "arrival", "pay"]


def day_summary(day: CampaignDay) -> str:
    campaign, statuses = day.campaign, [result.status for result in day.results()]
    passing, routed, left = map(statuses.count, Status)
    sent = f"{routed:,} on {counted(len(day.routes), 'route')}" if day.routes else "nobody sent"
    return (
        f"{passing:,} of {counted(len(statuses), 'task')} done in passing, {sent}, {left:,} open. "
        f"{campaign.money(day.money_left_cents)} is left."
    )


def closing_summary(day: CampaignDay) -> str:
    campaign, forecast = day.campaign, day.plan.forecast
    done = sum(result.status is not Status.UNDONE for result in day.results())
    where = "below" if done < forecast.low else "above" if done > forecast.high else "within"
    bill = "That would cost" if campaign.has_made_up_people else "You owe"
    return (
        f"If every route is finished, {done:,} of {counted(len(campaign.tasks), 'task')} are done, "
        f"{where} the forecast of {forecast.mean:.0f} ({forecast.low} to {forecast.high}). "
        f"{bill} {campaign.money(campaign.budget_cents - day.money_left_cents)} "
        f"of the {campaign.money(campaign.budget_cents)} budget."
    )


def route_sheet(day: CampaignDay) -> pd.DataFrame:
    """A row for each stop. Stop 0 is the start, `km` is the leg to the stop, and the last stop has the pay."""
    return with_names(pd.DataFrame(_stops(day), columns=_ROUTE_COLUMNS), day.plan, "worker", "worker_name")


def readable_routes(sheet: pd.DataFrame, worker: str | None) -> pd.DataFrame:
    """The route sheet, or one worker's part of it, with only the columns that a person reads."""
    rows = sheet if worker is None else sheet[sheet["worker"] == worker]
    task = (rows["task"] + " " + rows["name"]).str.strip()
    timed = ["arrival"] if (sheet["arrival"] != "").all() else []
    names = rows.get("worker_name", "")
    who = (rows["worker"] + " " + names).str.strip()
    return rows.assign(worker=who, task=task)[["worker", "stop", "task", "tower", "km", *timed, "pay"]]


def _stops(day: CampaignDay) -> Iterator[tuple[Any, ...]]:
    tasks, places, workers = day.campaign.tasks, day.campaign.places, day.campaign.participatory
    lon = places.standard_lon
    for sending in day.sendings:
        route = sending.route
        legs = [0, *day.campaign.legs_cm(route.worker, route.tasks)]
        arrivals = [seconds_of(sending.at), *arrival_seconds(day.leaving_at(sending.at), route)]
        names = [("", "start"), *((tasks.ids[task], tasks.names[task]) for task in route.tasks)]
        for stop, place in enumerate(day.campaign.stops(route.worker, route.tasks)):
            yield (
                workers.ids[route.worker], sending.round, stop, *names[stop],
                places.ids[place], places.lat[place], lon[place],
                round(legs[stop] / CM_PER_KM, 3),
                clock_text(arrivals[stop]) if day.campaign.settings.speed_kmh or not stop else "",
                route.pay_cents / 100 if stop == len(route.tasks) else None,
            )  # fmt: skip


def payout_sheet(day: CampaignDay) -> pd.DataFrame:
    campaign, doers = day.campaign, [result.worker for result in day.results()]
    recruits = [
        (campaign.opportunistic.ids[worker], Status.OPPORTUNISTIC, 0.0, campaign.opportunistic.reward_cents[worker])
        for worker in day.plan.recruits
    ]
    walkers = [(campaign.participatory.ids[r.worker], Status.PARTICIPATORY, r.km, r.pay_cents) for r in day.routes]
    rows = [
        (name, kind.value, doers.count(name), round(km, 3), owed / 100, campaign.settings.currency)
        for name, kind, km, owed in recruits + walkers
    ]
    sheet = pd.DataFrame(rows, columns=["person", "kind", "tasks", "km", "owed", "currency"])
    return with_names(sheet, day.plan, "person", "name")


def task_sheet(day: CampaignDay) -> pd.DataFrame:
    """A task on a route has a time only if travel is timed."""
    table = task_table(day.campaign, day.results())
    known = (table["status"] != Status.PARTICIPATORY) | bool(day.campaign.settings.speed_kmh)
    return with_names(table.assign(time=table["time"].where(known, "")), day.plan, "worker", "worker_name")
