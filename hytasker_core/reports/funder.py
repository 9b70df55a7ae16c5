"""The words on a page for a funder, who knows nothing of the method: no ids, no seeds and no Greek letters.

A proposal has several options, each the result of a plan, and asks for one of them.
"""

import pandas as pd

from hytasker_core.base.text import counted, listed, sentence, shortened
from hytasker_core.geo.travel import Mode
from hytasker_core.model.dataset import NO_CALLS
from hytasker_core.planning.plans.plan import Plan
from hytasker_core.reports.phrases import joined
from hytasker_core.reports.what_if_names import Inputs, differences
from hytasker_core.reports.what_ifs import (
    COST_ROW,
    LIKELY_ROW,
    SPEND_ROW,
    TASKS_ROW,
    WORTH_ROW,
    cost_text,
    inputs_of,
    side_by_side_table,
    spend_text,
)
from hytasker_core.what_ifs.alternatives import Result
from hytasker_core.what_ifs.proposal import Proposal

MAX_TITLE_CHARACTERS = 90
_MAX_TOWN_CHARACTERS = 50
_MAX_DIFFERENCE_CHARACTERS = 80
_ROW_LABELS = {
    TASKS_ROW: "Tasks expected",
    LIKELY_ROW: "On 8 days in 10",
    WORTH_ROW: "Worth of those tasks",
    SPEND_ROW: "Expected spend",
    COST_ROW: "Cost per task",
}


def usual_title(proposal: Proposal) -> str:
    """A title that names the town, as far as the data does."""
    town = proposal.asked_for.alternative.trial.dataset.name
    if town == NO_CALLS.name:
        return "A sensing campaign"
    return f"A sensing campaign: {shortened(town, _MAX_TOWN_CHARACTERS)}"


def request_text(proposal: Proposal) -> str:
    """Say how much money is asked for, and what it buys."""
    option = proposal.asked_for
    campaign = option.campaign
    tasks = f"{option.tasks_done:,.0f} of our {counted(len(campaign.tasks), 'task')}"
    if campaign.is_unpaid:
        return f"With unpaid volunteers, we expect to get {tasks} done in one day."
    request = f"With {campaign.money(campaign.budget_cents)}, we expect to get {tasks} done in one day"
    if option.cents_per_task is None or not option.spent_cents:
        return f"{request}."
    return f"{request}. We expect to spend {spend_text(option)} of it, which is {cost_text(option)} a task."


def how_it_works(proposal: Proposal) -> str:
    """Say what a task is, who does the tasks, and how they are paid."""
    option = proposal.asked_for
    sentences = ["A task is one measurement at a set place.", _recruits_text(option), _sent_workers_text(option)]
    return joined(" ", sentences)


def _recruits_text(option: Result) -> str:
    campaign = option.campaign
    if not option.recruits:
        return ""
    people = counted(len(option.recruits), "person", "people")
    pay = ""
    if pay_cents := campaign.recruiting_cents(option.recruits):
        pay = f", for {campaign.money(pay_cents)} in all,"
    return f"We recruit {people}{pay} to do the tasks that they pass anyway."


def _sent_workers_text(option: Result) -> str:
    plan = _plan_of(option)
    campaign = plan.campaign
    settings = campaign.settings
    if plan.method.dispatch is None or not len(campaign.participatory):
        return ""
    rates = []
    if settings.reward_per_km:
        rates.append(f"{campaign.money(campaign.tariff.cents_per_km)} a km")
    if settings.task_fee:
        rates.append(f"{campaign.money(campaign.tariff.cents_per_task)} a task")
    pay = ""
    if rates:
        pay = f", for {listed(rates)}"
    if campaign.has_calls:
        travel = Mode(settings.travel).phrase if campaign.scenery else ""
        going = joined(" ", [f"At {settings.dispatch_time:%H:%M} we send people", travel])
        return f"{going} to the tasks that are still open{pay}."
    if not plan.routes:
        return ""
    total_km = sum(route.km for route in plan.routes)
    return f"We send {counted(len(plan.routes), 'volunteer')} on planned routes of {total_km:,.0f} km in all{pay}."


def options_table(proposal: Proposal) -> pd.DataFrame:
    """A column for each option, with its budget, what it gets done and what that costs."""
    options = proposal.options
    figures = side_by_side_table(options)
    rows = {label: figures.loc[row].tolist() for row, label in _ROW_LABELS.items() if row in figures.index}
    budgets = [option.campaign.money(option.campaign.budget_cents) for option in options]
    rows = {"Budget": budgets, **rows}
    other_differences = [_other_differences(options[0], option) for option in options]
    if any(other_differences):
        rows["What else differs"] = other_differences
    return pd.DataFrame.from_dict(rows, orient="index", columns=figures.columns)


def _other_differences(first: Result, option: Result) -> str:
    """How an option differs from the first, unless its budget and its name say it all."""
    setup, lists = inputs_of(option)
    with_same_budget = Inputs(setup.with_budget(first.campaign.settings.budget), lists)
    text = ", ".join(differences(inputs_of(first), with_same_budget))
    if not text or text.casefold() in option.name.casefold():
        return ""
    return shortened(sentence(text).removesuffix("."), _MAX_DIFFERENCE_CHARACTERS)


def money_note(proposal: Proposal) -> str:
    """Say what most of the tasks would cost. For made-up people that is a range."""
    if proposal.money_range:
        return proposal.money_range.answer
    if proposal.curve:
        return proposal.curve.answer
    return ""


def basis_text(proposal: Proposal) -> str:
    """Say where the figures come from, and how far they can be trusted."""
    plan = _plan_of(proposal.asked_for)
    campaign = plan.campaign
    if proposal.has_made_up_people:
        source = "These figures come from made-up people, so they are a rough guide. Real people may well cost more."
    elif campaign.has_calls:
        days = counted(len(plan.history_days), "day")
        source = f"These figures are estimates for {plan.day}, from where people went on {days} before it."
    else:
        source = f"These figures come from routes planned for {plan.day}, and assume that every volunteer takes part."
    random_tasks = ""
    if not plan.user_lists.tasks:
        random_tasks = "The tasks are placed at random, as an example."
    return joined(" ", [source, random_tasks, "The money covers only the pay of those who do the tasks."])


def _plan_of(option: Result) -> Plan:
    assert isinstance(option.source, Plan), "A proposal's options are planned, not played."
    return option.source
