"""Outcomes as sentences and tables."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import pandas as pd

from hytasker_core.base.text import counted, listed
from hytasker_core.campaign.campaign import Campaign
from hytasker_core.campaign.decisions import Forecast
from hytasker_core.city.dataset import clock_text
from hytasker_core.methods import gist_of, label_of
from hytasker_core.play.comparison import PlayedComparison
from hytasker_core.play.outcome import Outcome, Status, TaskResult


def verdict(comparison: PlayedComparison) -> str:
    campaign, outcomes = comparison.campaign, list(comparison.outcomes.values())
    most = max(outcome.completed for outcome in outcomes)
    winners = [outcome for outcome in outcomes if outcome.completed == most]
    score = f"{most:,} of {counted(len(campaign.tasks), 'task')}"
    cheapest = min(winners, key=lambda outcome: outcome.spent_cents)
    cost = campaign.money(cheapest.spent_cents)
    lead = _lead(most, [outcome for outcome in outcomes if outcome.completed < most])
    if len(winners) == 1:
        return f"{_names(winners)} completed {score} for {cost}{lead}."
    who = "All methods" if len(winners) == len(outcomes) > 2 else _names(winners)
    thrifty = [outcome for outcome in winners if outcome.spent_cents == cheapest.spent_cents]
    spending = f"each spent {cost}" if thrifty == winners else f"{_names(thrifty)} got there cheapest, for {cost}"
    return f"{who} tie at {score}{lead}; {spending}."


def only(comparison: PlayedComparison, methods: Collection[str]) -> PlayedComparison:
    """Those of its methods, or all of them if it has none of those."""
    outcomes = {method: outcome for method, outcome in comparison.outcomes.items() if method in methods}
    return replace(comparison, outcomes=outcomes or comparison.outcomes)


def unmapped_verdict(comparison: PlayedComparison, mapped: Collection[str]) -> str:
    """How the methods fared that have no map, and that the headline therefore leaves out."""
    scores = [
        f"{_introduced(method)} completed {one.completed:,} for {comparison.campaign.money(one.spent_cents)}"
        for method, one in comparison.outcomes.items()
        if method not in only(comparison, mapped).outcomes
    ]
    return f"Not on the maps: {listed(scores)}." if scores else ""


def _introduced(method: str) -> str:
    gist = gist_of(method)
    return f"{label_of(method)} ({gist})" if gist else label_of(method)


def _lead(most: int, others: list[Outcome]) -> str:
    if not others:
        return ""
    second = max(outcome.completed for outcome in others)
    return f", {most - second:,} more than {_names([one for one in others if one.completed == second])}"


def _names(outcomes: list[Outcome]) -> str:
    return listed([label_of(outcome.method) for outcome in outcomes])


def method_table(comparison: PlayedComparison) -> pd.DataFrame:
    rows = {
        outcome.method: {
            "completed": outcome.completed,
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
    tasks, towers = campaign.tasks, campaign.towers
    return pd.DataFrame(
        {
            "task": tasks.ids,
            "name": tasks.names,
            "tower": [towers.ids[tower] for tower in tasks.tower],
            "lat": campaign.places.lat[tasks.place],
            "lon": campaign.places.standard_lon[tasks.place],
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
    who = f"{result.status.value} worker {result.worker or ''}".strip()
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
    if (bound := outcome.dispatch.bound) is not None:
        lines.append(
            f"Its routes serve {counted(outcome.dispatch.served, 'task')}; "
            f"no routes for the money left could serve more than {bound:.1f}."
        )
    return lines
