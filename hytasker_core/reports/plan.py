"""A plan as sentences and tables."""

from collections.abc import Collection, Mapping

import pandas as pd

from hytasker_core.base.text import counted, listed
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.settings import FIELDS, as_plain
from hytasker_core.planning.budget_curve import BudgetCurve
from hytasker_core.planning.pass_chances import chances_by_tower
from hytasker_core.planning.plan import Plan
from hytasker_core.reports.distances import measured_in
from hytasker_core.reports.names import with_names
from hytasker_core.reports.outcomes import expected_spend, task_places, worth_text
from hytasker_core.reports.preplanned import summary_ahead


def plan_summary(plan: Plan) -> str:
    campaign, forecast = plan.campaign, plan.forecast
    cost = campaign.money(campaign.recruiting_cents(plan.recruits))
    if not campaign.has_calls:
        return summary_ahead(plan)
    if campaign.has_made_up_people:
        recruits = counted(len(plan.recruits), "recruit") if plan.recruits else "no recruits"
        return (
            f"A rough guide, from made-up people: {recruits}, "
            f"and {forecast.mean:.0f} of {counted(len(campaign.tasks), 'task')} done"
            f"{worth_text(campaign, forecast.worth)}{expected_spend(campaign, forecast)}."
        )
    who = f"{counted(len(plan.recruits), 'person', 'people')} for {cost}" if plan.recruits else "nobody"
    return (
        f"Recruit {who} and keep {campaign.money(plan.reserve_cents)} for dispatch. "
        f"Expect {forecast.mean:.0f} of {counted(len(campaign.tasks), 'task')} "
        f"(80% likely: {forecast.low} to {forecast.high}){worth_text(campaign, forecast.worth)}"
        f"{expected_spend(campaign, forecast)}."
    )


def plan_caption(plan: Plan) -> str:
    campaign, days = plan.campaign, plan.history_days
    drawn = [
        name
        for name, user_lists in (("tasks", plan.user_lists.tasks), ("workers", plan.user_lists.roster))
        if not user_lists
    ]
    measured = "".join(f"; {words}" for words in measured_in(campaign))
    if not campaign.has_calls:
        settings, money = (
            campaign.settings,
            "unpaid" if campaign.is_unpaid else f"a budget of {campaign.money(campaign.budget_cents)}",
        )
        modes = dict.fromkeys(map(campaign.mode, range(len(campaign.participatory))))
        speeds = "".join(f"; {campaign.speed_kmh(mode):g} km/h {mode.phrase}" for mode in modes)
        chance = (
            f" Recruits sense within {settings.near_metres} m of their way, "
            f"with a chance of {settings.pass_chance:.0%} unless the roster gives one."
        )
        return (
            f"{plan.method.label} for {plan.day}, {settings.dispatch_time:%H:%M} to {settings.day_end:%H:%M}, "
            f"with no calls; {money}{measured}{speeds}.{chance * bool(len(campaign.opportunistic))}"
        )
    return (
        f"{plan.method.label} for {plan.day}, with a budget of {campaign.money(campaign.budget_cents)} and "
        f"dispatch at {campaign.settings.dispatch_time:%H:%M}{measured}. History: {plan.data_name}, "
        f"{counted(len(days), 'day')} up to {days[-1]}."
        + (f" The {listed(drawn)} are drawn at random, with seed {campaign.settings.seed}." if drawn else "")
    )


def unpaid_note(plan: Plan) -> str:
    """Why some tasks cost nothing."""
    is_free = not plan.campaign.settings.task_fee and plan.method.dispatch is not None and plan.campaign.has_calls
    return "With no fee per task, a worker who is already at a task does it for nothing." * is_free


def where_to_recruit(plan: Plan) -> str:
    """In place of a list, since nobody can recruit made-up people or find made-up towers."""
    if not plan.recruits:
        return ""
    who, cost = counted(len(plan.recruits), "recruit"), plan.campaign.recruiting_cents(plan.recruits)
    return f"Look for {who}, for {plan.campaign.money(cost)} in all, who spend their days near the map's stars."


def _passed_by_id(campaign: Campaign, by_task: dict[int, float]) -> dict[str, float]:
    """A recruit's chances by the id of each tower, or where tasks have no towers, of each task."""
    if by_tower := chances_by_tower(campaign.tasks, by_task):
        return {campaign.towers.ids[tower]: chance for tower, chance in by_tower.items()}
    return {campaign.tasks.ids[task]: chance for task, chance in by_task.items()}


def recruit_list(plan: Plan, only: Collection[int] | None = None) -> pd.DataFrame:
    """All of the plan's recruits, or `only` some. Made-up people are not named, since nobody can recruit them."""
    workers = plan.campaign.opportunistic
    rows = [
        (
            order,
            workers.ids[worker],
            workers.reward_cents[worker] / 100,
            bool(workers.pinned[worker]),
            ", ".join(f"{name} ({chance:.0%})" for name, chance in _passed_by_id(plan.campaign, covers).items()),
        )
        for order, (worker, covers) in enumerate(zip(plan.recruits, plan.pass_chances, strict=True), start=1)
        if only is None or worker in only
    ]
    sheet = pd.DataFrame(rows, columns=["order", "person", "reward", "pinned", "likely to pass"])
    if plan.campaign.has_made_up_people:
        return sheet.assign(person="a made-up person")
    return with_names(sheet, plan, "person", "name")


def unreachable_title(plan: Plan) -> str:
    return "Tasks that nobody can reach" if plan.campaign.has_calls else "Tasks that are left out"


def unreachable_list(plan: Plan) -> pd.DataFrame:
    tasks = task_places(plan.campaign).iloc[list(plan.advice)]
    return tasks.drop(columns=["lat", "lon"]).assign(**{"what would help": list(plan.advice.values())})


def outlook_table(plan: Plan) -> pd.DataFrame:
    mends = [plan.advice.get(task, "") for task in range(len(plan.campaign.tasks))]
    return task_places(plan.campaign).assign(chance=plan.task_chances.copy(), what_would_help=mends)


def plans_table(plans: Mapping[str, Plan]) -> pd.DataFrame:
    """A column for each plan, with its results and whatever inputs differ."""
    recruited = {name: {p.campaign.opportunistic.ids[worker] for worker in p.recruits} for name, p in plans.items()}
    in_all = set.intersection(*recruited.values())
    results, inputs = {}, {}
    for name, plan in plans.items():
        campaign, forecast = plan.campaign, plan.forecast
        others = [*map(plan.user_lists.label, sorted(recruited[name] - in_all))]
        results[name] = {
            "Expected tasks": f"{forecast.mean:.0f} of {len(campaign.tasks):,} ({forecast.low} to {forecast.high})",
            "Expected spend": "" if forecast.spend_cents is None else campaign.money_roughly(forecast.spend_cents),
            "Recruits": f"{len(plan.recruits):,}",
            "Kept for dispatch": campaign.money(plan.reserve_cents),
            "Unreachable tasks" if campaign.has_calls else "Tasks left out": f"{len(plan.advice):,}",
            "Recruits not in every plan": "" if campaign.has_made_up_people else listed(others),
        }
        inputs[name] = {
            "Method": plan.method.label,
            "Data": plan.data_name,
            "Day": str(plan.day),
            **{FIELDS[setting].label: str(value) for setting, value in as_plain(campaign.settings).items()},
            FIELDS["distance"].label: campaign.travel.distance.value,
            "Towers with tasks": listed(
                [*filter(None, dict.fromkeys(map(campaign.tower_id, campaign.tasks.site_towers)))]
            ),
            "People to recruit": f"{len(campaign.opportunistic):,}",
            "People to send": f"{len(campaign.participatory):,}",
            "Pinned": listed([*map(plan.user_lists.label, sorted(plan.user_lists.pinned))]),
            "Excluded": listed([*map(plan.user_lists.label, sorted(plan.user_lists.excluded))]),
        }
    differing = pd.DataFrame(inputs)
    return pd.concat([pd.DataFrame(results), differing[differing.nunique(axis=1) > 1]])


def curve_table(curve: BudgetCurve) -> pd.DataFrame:
    rows = [
        (budget, one.mean, one.low, one.high, (one.spend_cents or 0) / 100) for budget, one in curve.forecasts.items()
    ]
    return pd.DataFrame(rows, columns=["budget", "expected", "low", "high", "spend"])
