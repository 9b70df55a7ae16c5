"""A campaign's day as sentences and sheets."""

from collections.abc import Iterator, Mapping
from enum import StrEnum
from typing import Any

import pandas as pd

from hytasker_core.base.text import counted, listed, sentence, shortened
from hytasker_core.geo.travel import CM_PER_KM
from hytasker_core.ingest.read.lists.result_sheets import TICKED_BEFORE
from hytasker_core.model.dataset import clock_text
from hytasker_core.model.outcome import Status, TaskResult
from hytasker_core.planning.advice import advice_for
from hytasker_core.planning.day import CampaignDay
from hytasker_core.planning.field_reports import GENERAL_REMARKS, ORGANIZER, Answer, Statement
from hytasker_core.planning.task_results import near_misses, task_results
from hytasker_core.reports.names import with_names
from hytasker_core.reports.outcomes import proof_note, task_table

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


def campaign_title(day: CampaignDay) -> str:
    """Tells one campaign from another in a list: by its day, and its first tasks or else its data."""
    names = list(dict.fromkeys(shortened(name, 24) for name in day.campaign.tasks.names if name))
    return f"{day.plan.day}: {listed(names, 2) or day.plan.data_name}"


def round_proof(day: CampaignDay) -> str:
    """What was proven of the last round, while all of its routes stand as they went out."""
    last_round = [one for one in day.assignments if one.round == day.rounds]
    if not last_round or any(day.credit.routes.get(one.worker) != one.route for one in last_round):
        return ""
    return proof_note(day.campaign, day.is_proven)


def route_sheet(day: CampaignDay) -> pd.DataFrame:
    """A row for each stop. Stop 0 is the start, `km` is the leg to the stop, and the last row has the pay."""
    sheet = pd.DataFrame(_stops(day), columns=_ROUTE_COLUMNS).drop(columns=[] if day.campaign.has_calls else "tower")
    return with_names(sheet, day.plan, "worker", "worker_name")


def route_sheet_to_fill_in(day: CampaignDay) -> pd.DataFrame:
    """The route sheet with a copy of its ticks, so that they are known as ours when it comes back."""
    sheet = route_sheet(day)
    return sheet.assign(**{TICKED_BEFORE: sheet["done"]})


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
    for worker, route in day.credit.routes.items():
        assignment = day.assignment_of[worker]
        walk = day.itinerary(worker)
        due = dict(zip(assignment.route.tasks, walk.begins, strict=True))
        done = day.claims(day.worker_id(worker))
        stops, times = campaign.stops(worker, route.tasks), [walk.leaves, *map(due.get, route.tasks), walk.ends]
        for stop, (place, leg) in enumerate(zip(stops, [0, *campaign.legs_cm(worker, route.tasks)], strict=True)):
            task = route.tasks[stop - 1] if 0 < stop <= len(route.tasks) else None
            named = ("", "end" if stop else "start") if task is None else (tasks.ids[task], tasks.names[task])
            yield (
                campaign.participatory.ids[worker], assignment.round, stop, *named,
                campaign.tower_id(place if task is None else tasks.tower[task]), places.lat[place], lon[place],
                round(min(leg, route.length_cm) / CM_PER_KM, 3),
                clock_text(times[stop]) if campaign.is_timed or not stop else "",
                route.pay_cents / 100 if stop == len(stops) - 1 else None,
                "x" if task in done else "",
            )  # fmt: skip


def task_sheet(day: CampaignDay) -> pd.DataFrame:
    """A row for each task, with what people said of it, and a column for each kind of reading or remark."""
    results = task_results(day)
    mends = what_would_help(day)
    tasks = range(len(results))
    table = task_table(day.campaign, results)
    table["time"] = [
        clock_text(result.second) if _has_a_time(day, task, result) else "" for task, result in enumerate(results)
    ]
    table["what_would_help"] = [mends.get(task, "") for task in tasks]
    table["state"] = [state.value for state in states(day)]
    table = with_names(table, day.plan, "worker", "worker_name")

    statements = [day.testimony.on(task) for task in tasks]
    table["reports"] = [_who_said_what(said) for said in statements]
    returned = {}
    for heading in returned_headings(day):
        column = heading
        while column in table or column in returned:
            column = f"reported {column}"
        returned[column] = [_cell(said, heading) for said in statements]
    return pd.concat([table, pd.DataFrame(returned, index=table.index)], axis="columns")


def returned_headings(day: CampaignDay) -> list[str]:
    """Of the readings and remarks that came back with the results."""
    theirs = (day.testimony.statements[person].values() for person in sorted(day.testimony.statements))
    headings = dict.fromkeys(heading for statements in theirs for one in statements for heading in one.cells)
    return sorted(headings, key=lambda heading: heading == GENERAL_REMARKS)


def _has_a_time(day: CampaignDay, task: int, result: TaskResult) -> bool:
    """A route's own times mean something only if travel is timed."""
    is_reported = day.testimony.statement(result.worker or ORGANIZER, task).second is not None
    return is_reported or result.status is not Status.PARTICIPATORY or day.campaign.is_timed


def _who_said_what(statements: Mapping[str, Statement]) -> str:
    return "; ".join(
        f"{person or 'the organizer'}: {one.answer} ({one.file or 'by hand'})"
        for person, one in statements.items()
        if one.answer in (Answer.YES, Answer.NO)
    )


def _cell(statements: Mapping[str, Statement], heading: str) -> str:
    """Where several people wrote something, each text follows its writer's id."""
    texts = {person: one.cells[heading] for person, one in statements.items() if heading in one.cells}
    if len(texts) == 1:
        return next(iter(texts.values()))
    return "; ".join(f"{person}: {text}" for person, text in texts.items())


def what_would_help(day: CampaignDay) -> dict[int, str]:
    """For each task that is open after a round."""

    def with_recruit(task: int, mend: str) -> str:
        chance = day.plan.chance_in_passing(task, day.awaited_recruits) if task in day.left_to_recruits else 0
        return f"wait for a recruit, who does it with a chance of {chance:.0%}, or {mend}" if chance else mend

    found = near_misses(day).items() if day.rounds else ()
    return {
        task: sentence(with_recruit(task, advice_for(day.campaign, day.plan.user_lists, miss))) for task, miss in found
    }


def left_out_sheet(day: CampaignDay) -> pd.DataFrame:
    sheet = task_sheet(day)
    shown = ["task", "name", *["worth"] * day.campaign.tasks.has_worth, "why_undone", "what_would_help"]
    sheet = sheet.loc[sheet["what_would_help"] != "", shown]
    return sheet.rename(columns={"why_undone": "why", "what_would_help": "what would help"})
