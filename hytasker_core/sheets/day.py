"""A campaign's day as sentences and sheets."""

from collections import Counter
from collections.abc import Iterator
from enum import StrEnum
from typing import Any

import pandas as pd

from hytasker_core.base.text import counted, listed, sentence
from hytasker_core.city.dataset import clock_text
from hytasker_core.city.travel import CM_PER_KM
from hytasker_core.planning.day import CampaignDay
from hytasker_core.planning.left_out import mend_for
from hytasker_core.play.outcome import Status, worth_done
from hytasker_core.sheets.names import with_names
from hytasker_core.sheets.outcomes import proof_note, task_table, worth_text

_ROUTE_COLUMNS = ["worker", "round", "stop", "task", "name", "tower", "lat", "lon", "km", "arrival", "pay", "done"]


class State(StrEnum):
    DONE = "done"
    SENT = "sent"
    OPEN = "open"


def states(day: CampaignDay) -> list[State]:
    done, tasks = day.ticked | (day.seen.keys() - day.holders.keys()), range(len(day.campaign.tasks))
    return [State.DONE if task in done else State.SENT if task in day.holders else State.OPEN for task in tasks]


def day_summary(day: CampaignDay) -> str:
    campaign, (done, sent, left) = day.campaign, map(states(day).count, State)
    how = " in passing" * (campaign.has_calls and not day.ticked & day.holders.keys())
    under_way = counted(sum(not day.ticked.issuperset(route.tasks) for route in day.routes), "route")
    routed = f"{sent:,} on {under_way}" if sent else "nobody under way" if day.routes else "nobody sent"
    money = f" {campaign.money(day.money_left_cents)} is left." * (not campaign.is_unpaid)
    waiting = f", {passing:,} left to recruits" if (passing := len(day.left_to_recruits)) else ""
    count = f"{done:,} of {counted(len(campaign.tasks), 'task')}"
    return f"{count} done{how}, {routed}{waiting}, {left - passing:,} open.{money}"


def round_proof(day: CampaignDay) -> str:
    return proof_note(day.campaign, day.is_proven) if any(one.round == day.rounds for one in day.sendings) else ""


def closing_summary(day: CampaignDay) -> str:
    campaign, forecast, results = day.campaign, day.plan.forecast, day.results()
    done = sum(result.status is not Status.UNDONE for result in results)
    spread = f" ({forecast.low} to {forecast.high})" * (forecast.low < forecast.high)
    where = "below" if done < forecast.low else "above" if done > forecast.high else "within"
    outlook = f"{where} the forecast of {forecast.mean:.0f}{spread}" if spread or where != "within" else "as planned"
    if day.left_to_recruits:
        outlook = f"and recruits may do {len(day.left_to_recruits):,} more"
    bill = "That would cost" if campaign.has_made_up_people else "You owe"
    spent = campaign.budget_cents - day.money_left_cents
    count = f"{done:,} of {counted(len(campaign.tasks), 'task')} are done"
    return (
        f"{'If every route is finished, ' * (State.SENT in states(day))}{count}"
        f"{worth_text(campaign, worth_done(campaign.tasks, results))}, "
        f"{outlook}."
        + f" {bill} {campaign.money(spent)} of the {campaign.money(campaign.budget_cents)} budget."
        * (not campaign.is_unpaid)
    )


def unsettled_note(day: CampaignDay) -> str:
    """Of those with some of their route ticked off, whose pay may yet fall."""
    partly = [r.worker for r in day.routes if day.ticked.intersection(r.tasks) and not day.ticked.issuperset(r.tasks)]
    return (
        f"Paid in full, though only part of their route is ticked off: {listed([*map(day.worker_label, partly)])}. "
        "To pay for that part and free the rest, mark them as finished (--finished ID)."
    ) * bool(partly)


def route_sheet(day: CampaignDay) -> pd.DataFrame:
    """A row for each stop. Stop 0 is the start, `km` is the leg to the stop, and the last row has the pay."""
    sheet = pd.DataFrame(_stops(day), columns=_ROUTE_COLUMNS).drop(columns=[] if day.campaign.has_calls else "tower")
    return with_names(sheet, day.plan, "worker", "worker_name")


def readable_routes(sheet: pd.DataFrame, worker: str | None) -> pd.DataFrame:
    """The route sheet, or one worker's part of it, with only the columns that a person reads."""
    rows = sheet if worker is None else sheet[sheet["worker"] == worker]
    task = (rows["task"] + " " + rows["name"]).str.strip()
    timed = ["arrival"] if (sheet["arrival"] != "").all() else []
    names = rows.get("worker_name", "")
    who = (rows["worker"] + " " + names).str.strip()
    return rows.assign(worker=who, task=task).filter(["worker", "stop", "task", "tower", "km", *timed, "pay", "done"])


def _stops(day: CampaignDay) -> Iterator[tuple[Any, ...]]:
    campaign, tasks, places = day.campaign, day.campaign.tasks, day.campaign.places
    lon = places.standard_lon
    for worker, sending in day.sending_of.items():
        route, walk = sending.route, day.itinerary(worker)
        due = dict(zip(day.as_given[worker].route.tasks, walk.begins, strict=True))
        stops, times = campaign.stops(worker, route.tasks), [walk.leaves, *map(due.get, route.tasks), walk.ends]
        for stop, (place, leg) in enumerate(zip(stops, [0, *campaign.legs_cm(worker, route.tasks)], strict=True)):
            task = route.tasks[stop - 1] if 0 < stop <= len(route.tasks) else None
            named = ("", "end" if stop else "start") if task is None else (tasks.ids[task], tasks.names[task])
            yield (
                campaign.participatory.ids[worker], sending.round, stop, *named,
                campaign.tower_id(place if task is None else tasks.tower[task]), places.lat[place], lon[place],
                round(min(leg, route.length_cm) / CM_PER_KM, 3),
                clock_text(times[stop]) if campaign.is_timed or not stop else "",
                route.pay_cents / 100 if stop == len(stops) - 1 else None,
                "x" * (task in day.ticked),
            )  # fmt: skip


def payout_sheet(day: CampaignDay) -> pd.DataFrame:
    campaign, doers = day.campaign, Counter(result.worker for result in day.results())
    recruits = [
        (campaign.opportunistic.ids[worker], Status.OPPORTUNISTIC, 0.0, campaign.opportunistic.reward_cents[worker])
        for worker in day.plan.recruits
    ]
    walkers = [(campaign.participatory.ids[r.worker], Status.PARTICIPATORY, r.km, r.pay_cents) for r in day.routes]
    rows = [
        (name, kind.value, doers[name], round(km, 3), owed / 100, campaign.settings.currency)
        for name, kind, km, owed in recruits + walkers
    ]
    sheet = pd.DataFrame(rows, columns=["person", "kind", "tasks", "km", "owed", "currency"])
    return with_names(sheet, day.plan, "person", "name")


def task_sheet(day: CampaignDay) -> pd.DataFrame:
    """A task on a route has a time only if travel is timed."""
    table, mends = task_table(day.campaign, day.results()), what_would_help(day)
    known = (table["status"] != Status.PARTICIPATORY) | day.campaign.is_timed
    table = table.assign(
        time=table["time"].where(known, ""),
        what_would_help=[mends.get(task, "") for task in table.index],
    )
    table["state"] = [state.value for state in states(day)]
    return with_names(table, day.plan, "worker", "worker_name")


def what_would_help(day: CampaignDay) -> dict[int, str]:
    """For each task that is open after a round."""

    def with_recruit(task: int, mend: str) -> str:
        chance = day.plan.chance_in_passing(task) if task in day.left_to_recruits else 0
        return f"wait for a recruit, who does it with a chance of {chance:.0%}, or {mend}" if chance else mend

    found = day.misses.items() if day.rounds else ()
    return {task: sentence(with_recruit(task, mend_for(day.campaign, day.plan.own, miss))) for task, miss in found}


def left_out_sheet(day: CampaignDay) -> pd.DataFrame:
    sheet = (
        task_sheet(day)
        .query("what_would_help != ''")
        .filter(["task", "name", "worth", "why_undone", "what_would_help"])
    )
    return sheet.rename(columns={"why_undone": "why", "what_would_help": "what would help"})
