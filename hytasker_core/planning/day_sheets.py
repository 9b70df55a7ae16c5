"""A campaign's day as sentences, sheets and GeoJSON."""

import json
from collections.abc import Iterator
from datetime import time
from typing import Any

import pandas as pd

from hytasker_core.base.text import counted
from hytasker_core.campaign.outcome import Status, arrival_seconds
from hytasker_core.city.dataset import Dataset, seconds_of
from hytasker_core.city.towers import CM_PER_KM
from hytasker_core.experiments.reports import clock_text, task_table
from hytasker_core.planning.day import CampaignDay

_ROUTE_COLUMNS = ["worker", "round", "stop", "task", "name", "tower", "lat", "lon", "km", "arrival", "pay"]


def day_summary(day: CampaignDay) -> str:
    campaign, statuses = day.campaign, [result.status for result in day.results()]
    passing, routed, left = map(statuses.count, Status)
    return (
        f"{passing:,} of {counted(len(statuses), 'task')} done in passing, {routed:,} on "
        f"{counted(len(day.routes), 'route')}, {left:,} open. {campaign.money(day.money_left_cents)} is left."
    )


def closing_summary(day: CampaignDay) -> str:
    campaign, forecast = day.campaign, day.plan.forecast
    done = sum(result.status is not Status.UNDONE for result in day.results())
    where = "below" if done < forecast.low else "above" if done > forecast.high else "within"
    return (
        f"If every route is walked, {done:,} of {counted(len(campaign.tasks), 'task')} are done, {where} the forecast "
        f"of {forecast.mean:.0f} ({forecast.low} to {forecast.high}). "
        f"You owe {campaign.money(campaign.budget_cents - day.money_left_cents)} "
        f"of the {campaign.money(campaign.budget_cents)} budget."
    )


def later_calls_note(day: CampaignDay, at: time) -> str:
    routed = {task for route in day.routes for task in route.tasks}
    later = [task for task, result in day.seen.items() if (result.second or 0) >= seconds_of(at)]
    count = len(set(later) - routed - day.ticked)
    return (
        f"The calls show {counted(count, 'task')} done at or after {at:%H:%M}, which a dispatch at that time "
        "treats as open. If it is later now, set the time."
    ) * bool(count)


def strangers_note(day: CampaignDay, calls: Dataset) -> str:
    """Calls by no recruit at all may mean that the file names people differently."""
    recruits = list(day.plan.recruits)
    if not recruits or not calls.user_ids or (day.users_in(calls)[recruits] >= 0).any():
        return ""
    return (
        f"No recruit is in these calls. Recruits have ids such as {day.campaign.opportunistic.ids[recruits[0]]}, "
        f"and the calls have ids such as {calls.user_ids[0]}. Check that both name people in the same way."
    )


def route_sheet(day: CampaignDay) -> pd.DataFrame:
    """A row for each stop. Stop 0 is the start, `km` is the leg to the stop, and the last stop has the pay."""
    return pd.DataFrame(_stops(day), columns=_ROUTE_COLUMNS)


def readable_routes(sheet: pd.DataFrame, worker: str | None) -> pd.DataFrame:
    """The route sheet, or one worker's part of it, with only the columns that a person reads."""
    rows = sheet if worker is None else sheet[sheet["worker"] == worker]
    task = (rows["task"] + " " + rows["name"]).str.strip()
    timed = ["arrival"] if (sheet["arrival"] != "").all() else []
    return rows.assign(task=task)[["worker", "stop", "task", "tower", "km", *timed, "pay"]]


def _stops(day: CampaignDay) -> Iterator[tuple[Any, ...]]:
    tasks, towers, workers = day.campaign.tasks, day.campaign.towers, day.campaign.participatory
    lon = towers.standard_lon
    for sending in day.sendings:
        route = sending.route
        visited = [workers.start[route.worker], *tasks.tower[list(route.tasks)]]
        travelled = [0, 0, *day.campaign.travelled_cm(route.worker, visited[1:])]
        arrivals = [seconds_of(sending.at), *arrival_seconds(day.leaving_at(sending.at), route)]
        names = [("", "start"), *((tasks.ids[task], tasks.names[task]) for task in route.tasks)]
        for stop, tower in enumerate(visited):
            yield (
                workers.ids[route.worker], sending.round, stop, *names[stop],
                towers.ids[tower], towers.lat[tower], lon[tower],
                round((travelled[stop + 1] - travelled[stop]) / CM_PER_KM, 3),
                clock_text(arrivals[stop]) if day.campaign.settings.speed_kmh or not stop else "",
                route.pay_cents / 100 if stop == len(route.tasks) else None,
            )  # fmt: skip


def routes_geojson(day: CampaignDay) -> bytes:
    """A line for each route and a point for each stop."""
    features = []
    for worker, stops in route_sheet(day).groupby("worker", sort=False):
        spots = stops[["lon", "lat"]].to_numpy().tolist()
        facts = {"worker": worker, "km": round(stops["km"].sum(), 3), "pay": stops["pay"].sum()}
        features.append(_feature("LineString", spots, {**facts, "tasks": stops["task"].tolist()[1:]}))
        details = stops.drop(columns=["lat", "lon", "pay"]).to_dict("records")
        features += [_feature("Point", spot, detail) for spot, detail in zip(spots, details, strict=True)]
    return json.dumps({"type": "FeatureCollection", "features": features}, indent=1, ensure_ascii=False).encode()


def _feature(kind: str, coordinates: list[Any], properties: dict[str, Any]) -> dict[str, Any]:
    return {"type": "Feature", "geometry": {"type": kind, "coordinates": coordinates}, "properties": properties}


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
    return pd.DataFrame(rows, columns=["person", "kind", "tasks", "km", "owed", "currency"])


def task_sheet(day: CampaignDay) -> pd.DataFrame:
    """A task on a route has a time only if travel is timed."""
    table = task_table(day.campaign, day.results())
    known = (table["status"] != Status.PARTICIPATORY) | bool(day.campaign.settings.speed_kmh)
    return table.assign(time=table["time"].where(known, ""))
