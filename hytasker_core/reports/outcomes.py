"""Outcomes as sentences and tables."""

from collections.abc import Sequence

import pandas as pd

from hytasker_core.base.text import counted, listed
from hytasker_core.methods.table import label_of
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.dataset import clock_text
from hytasker_core.model.decisions import Forecast
from hytasker_core.model.outcome import Outcome, Status, TaskResult
from hytasker_core.routing.search.solve import can_search
from hytasker_core.simulation.comparison import PlayedComparison

KINDS_OF_WORKER = {Status.OPPORTUNISTIC: "recruit", Status.PARTICIPATORY: "sent worker"}


def verdict(comparison: PlayedComparison) -> str:
    campaign, outcomes = comparison.campaign, list(comparison.outcomes.values())
    merits = {outcome: outcome.worth(campaign.tasks) for outcome in outcomes}
    most = max(merits.values())
    winners = [outcome for outcome in outcomes if merits[outcome] == most]
    cheapest = min(winners, key=lambda outcome: outcome.spent_cents)
    score = f"{cheapest.completed:,} of {counted(len(campaign.tasks), 'task')}"
    if campaign.tasks.has_worth:
        score = f"tasks worth {most:,.10g} of {campaign.tasks.worth.sum():,.10g}"
    cost = campaign.money(cheapest.spent_cents)
    lead = _lead(most, {outcome: merit for outcome, merit in merits.items() if merit < most}, campaign.tasks.has_worth)
    if len(winners) == 1:
        return f"{_names(winners)} completed {score} for {cost}{lead}."
    who = "All methods" if len(winners) == len(outcomes) > 2 else _names(winners)
    thrifty = [outcome for outcome in winners if outcome.spent_cents == cheapest.spent_cents]
    spending = f"each spent {cost}" if thrifty == winners else f"{_names(thrifty)} got there cheapest, for {cost}"
    return f"{who} tie at {score}{lead}; {spending}."


def worth_text(campaign: Campaign, worth: float | None) -> str:
    """To follow a count of tasks. Empty unless they have a worth."""
    whole = campaign.tasks.worth.sum()
    return "" if worth is None or not campaign.tasks.has_worth else f", worth {worth:,.10g} of {whole:,.10g}"


def _lead(most: float, others: dict[Outcome, float], has_worth: bool) -> str:
    if not others:
        return ""
    second, more = max(others.values()), "more in worth" if has_worth else "more"
    return f", {most - second:,.10g} {more} than {_names([one for one, merit in others.items() if merit == second])}"


def _names(outcomes: list[Outcome]) -> str:
    return listed([label_of(outcome.method) for outcome in outcomes])


def method_table(comparison: PlayedComparison) -> pd.DataFrame:
    tasks = comparison.campaign.tasks
    rows = {
        outcome.method: {
            "completed": outcome.completed,
            **({"worth": outcome.worth(tasks)} if tasks.has_worth else {}),
            **{status.value: outcome.count(status) for status in Status},
            "recruits": len(outcome.recruits),
            "routes": len(outcome.dispatch.routes),
            "km": round(sum(route.km for route in outcome.dispatch.routes), 2),
            "spent": outcome.spent_cents / 100,
            "offline_seconds": round(outcome.offline_seconds, 3),
            "online_seconds": round(outcome.online_seconds, 3),
        }
        for outcome in comparison.outcomes.values()
    }
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("method")


def every_task(comparison: PlayedComparison) -> pd.DataFrame:
    tables = {name: task_table(comparison.campaign, one.tasks) for name, one in comparison.outcomes.items()}
    return pd.concat(tables, names=["method"]).reset_index("method").reset_index(drop=True)


def task_places(campaign: Campaign) -> pd.DataFrame:
    tasks = campaign.tasks
    return pd.DataFrame(
        {
            "task": tasks.ids,
            "name": tasks.names,
            **({"tower": [*map(campaign.tower_id, tasks.tower)]} if campaign.has_calls else {}),
            "lat": campaign.places.lat[tasks.place],
            "lon": campaign.places.standard_lon[tasks.place],
            **({"worth": tasks.worth} if tasks.has_worth else {}),
        }
    )


def task_table(campaign: Campaign, results: Sequence[TaskResult]) -> pd.DataFrame:
    return task_places(campaign).assign(
        status=[result.status.value for result in results],
        worker=[result.worker or "" for result in results],
        time=[clock_text(result.second) for result in results],
        why_undone=[result.reason.text if result.reason else "" for result in results],
    )


def story(result: TaskResult) -> str:
    """Say who did a task and when, or why nobody did."""
    if result.status is Status.UNDONE:
        return f"not done: {result.reason.text}" if result.reason else "not done"
    who = f"{KINDS_OF_WORKER[result.status]} {result.worker or ''}".strip()
    return f"done by {who}" + (f" at {clock_text(result.second)}" if result.second is not None else "")


def expected_spend(campaign: Campaign, forecast: Forecast) -> str:
    return "" if forecast.spend_cents is None else f", for about {campaign.money_roughly(forecast.spend_cents)} in all"


def beforehand_and_bounds(campaign: Campaign, outcome: Outcome) -> list[str]:
    """What a method forecast and what it proved, where it does either."""
    label, lines = label_of(outcome.method), []
    if forecast := outcome.forecast:
        lines.append(
            f"From history alone, {label} expected {forecast.mean:.0f} tasks "
            f"(80% interval {forecast.low} to {forecast.high}){expected_spend(campaign, forecast)}."
        )
    if (bound := outcome.dispatch.bound) is not None and not campaign.tasks.has_worth:
        lines.append(
            f"Its routes serve {counted(outcome.dispatch.served, 'task')}; "
            f"no routes for the money left could serve more than {bound:.1f}."
        )
    elif proof := proof_note(campaign, outcome.dispatch.is_proven):
        lines.append(proof)
    return lines


def proof_note(campaign: Campaign, is_proven: bool | None) -> str:
    more = "more worth" if campaign.tasks.has_worth else "more tasks"
    if is_proven is None:
        return ""
    if is_proven:
        return f"These routes are proven best: no others get {more} done."
    if can_search() or campaign.has_short_routes:
        return f"These routes are the best that a search found. It is not proven that no others get {more} done."
    return "These routes are a first draft, since PyVRP is not installed. With it, they would be shorter or do more."


def task_and_tower(campaign: Campaign, task: int) -> str:
    tower = campaign.tower_id(campaign.tasks.tower[task])
    return campaign.tasks.label(task) + f" at {tower}" * bool(tower)
