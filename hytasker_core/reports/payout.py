"""Who is owed what, and how much of that rests on reports."""

from collections import Counter
from enum import StrEnum

import pandas as pd

from hytasker_core.base.issues import Issue, Notice, Remedy
from hytasker_core.base.text import counted
from hytasker_core.model.decisions import Route
from hytasker_core.model.outcome import Status, worth_done
from hytasker_core.planning.day import CampaignDay
from hytasker_core.planning.remarks import why_unpaid
from hytasker_core.planning.task_results import task_results
from hytasker_core.reports.day import State, states
from hytasker_core.reports.names import with_names
from hytasker_core.reports.outcomes import worth_text

_COLUMNS = ["person", "kind", "tasks", "km", "owed", "currency", "basis", "assumed", "note"]


class Basis(StrEnum):
    REPORTED = "reported"
    PARTLY_REPORTED = "partly reported"
    ASSUMED = "assumed"


def payout_sheet(day: CampaignDay) -> pd.DataFrame:
    """A row for each person. `assumed` is the part of `owed` that is for work of which nothing has been heard."""
    campaign = day.campaign
    # A task on a paid route counts for its worker alone.
    tasks_done = Counter(result.worker for task, result in enumerate(task_results(day)) if task not in day.holders)
    rows = []

    def add(person: str, kind: Status, tasks: int, km: float, note: str) -> None:
        owed = day.owed_cents.get(person, 0) / 100
        basis = _basis(day, person).value
        assumed = _assumed_cents(day, person) / 100
        rows.append((person, kind.value, tasks, km, owed, campaign.settings.currency, basis, assumed, note))

    for person in day.recruit_with_id:
        if person in day.owed_cents:
            add(person, Status.OPPORTUNISTIC, tasks_done[person], 0.0, "")
        elif day.claims(person):
            add(person, Status.OPPORTUNISTIC, tasks_done[person], 0.0, "dropped out, and the reward has gone to others")
    for worker in day.assignment_of:
        route = day.credit.routes.get(worker, Route.empty(worker))
        note = f"not paid for {day.task_list(day.unpaid_claims(worker))}" if why_unpaid(day, worker) else ""
        if route.tasks or note:
            add(day.worker_id(worker), Status.PARTICIPATORY, len(route.tasks), round(route.km, 3), note)
    return with_names(pd.DataFrame(rows, columns=_COLUMNS), day.plan, "person", "name")


def closing_summary(day: CampaignDay) -> str:
    campaign = day.campaign
    results = task_results(day)
    done = sum(result.status is not Status.UNDONE for result in results)
    count = f"{done:,} of {counted(len(campaign.tasks), 'task')} are done"
    if State.SENT in states(day):
        count = f"If every route is finished, {count}"
    summary = f"{count}{worth_text(campaign, worth_done(campaign.tasks, results))}, {_outlook(day, done)}."
    if campaign.is_unpaid:
        return summary
    bill = "That would cost" if campaign.has_made_up_people else "You owe"
    owed = campaign.money(sum(day.owed_cents.values()))
    return f"{summary} {bill} {owed} of the {campaign.money(campaign.budget_cents)} budget."


def unsettled_notes(day: CampaignDay) -> list[Notice]:
    """Why pay may yet change: results that are missing, and work that is reported but not paid."""
    notes: list[Notice] = []
    with_basis = {basis: [one for one in day.owed_cents if _basis(day, one) is basis] for basis in Basis}
    if assumed_cents := sum(_assumed_cents(day, person) for person in day.owed_cents):
        silent = with_basis[Basis.ASSUMED]
        why = f": nothing is reported yet of {day.people_list(silent)}" if silent else ""
        notes.append(f"{day.campaign.money(assumed_cents)} of that is only assumed{why}.")
    if partly := with_basis[Basis.PARTLY_REPORTED]:
        notes.append(
            Issue(
                "partly-reported",
                f"Paid in full, though only part of their route is ticked off: {day.people_list(partly)}. "
                "To pay for that part and free the rest, mark them as finished",
                Remedy.naming("finished"),
                ".",
            )
        )
    dropped_out = sorted(day.declined - day.testimony.finished - day.owed_cents.keys())
    if unpaid := [person for person in dropped_out if day.claims(person)]:
        notes.append(
            Issue(
                "dropout-unpaid",
                f"Paid nothing since they dropped out, though tasks of theirs are ticked off: "
                f"{day.people_list(unpaid)}. "
                "To pay for those, mark them as finished",
                Remedy.naming("finished"),
                ".",
            )
        )
    for worker in day.assignment_of:
        if reason := why_unpaid(day, worker):
            notes.append(Issue("unpaid-work", f"{day.worker_label(worker)} ", reason))
    return notes


def _outlook(day: CampaignDay, done: int) -> str:
    forecast = day.plan.forecast
    if day.left_to_recruits:
        return f"and recruits may do {len(day.left_to_recruits):,} more"
    if forecast.low == done == forecast.high:
        return "as planned"
    spread = f" ({forecast.low} to {forecast.high})" if forecast.low < forecast.high else ""
    where = "below" if done < forecast.low else "above" if done > forecast.high else "within"
    return f"{where} the forecast of {forecast.mean:.0f}{spread}"


def _basis(day: CampaignDay, person: str) -> Basis:
    claims = day.claims(person)
    if day.has_finished(person):
        return Basis.REPORTED
    if person in day.recruit_with_id:
        is_in_the_calls = any(result.worker == person for result in day.seen.values())
        return Basis.REPORTED if claims or is_in_the_calls else Basis.ASSUMED
    if not claims:
        return Basis.ASSUMED
    route = day.credit.routes[day.campaign.participatory.ids.index(person)]
    return Basis.REPORTED if claims.issuperset(route.tasks) else Basis.PARTLY_REPORTED


def _assumed_cents(day: CampaignDay, person: str) -> int:
    owed_cents = day.owed_cents.get(person, 0)
    basis = _basis(day, person)
    if basis is not Basis.PARTLY_REPORTED:
        return owed_cents if basis is Basis.ASSUMED else 0
    assignment = day.assignment_of[day.campaign.participatory.ids.index(person)]
    return owed_cents - assignment.part(day.campaign, day.claims(person)).pay_cents
