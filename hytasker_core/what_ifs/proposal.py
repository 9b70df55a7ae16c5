"""A proposal to a funder: the plans of several what-ifs, the one that is asked for, and what other budgets would do."""

from collections.abc import Sequence
from dataclasses import dataclass

from hytasker_core.base.progress import Progress, part_of, silent
from hytasker_core.planning.plans.budget_curve import BudgetCurve, budget_curve
from hytasker_core.planning.plans.budget_range import USUAL_PERCENT, BudgetRange, budget_range
from hytasker_core.what_ifs.alternatives import Alternative, Result

_PLANNING_SHARE = 0.25
"""The share of the time that goes into the options' own plans."""


@dataclass(frozen=True)
class Proposal:
    """All the figures on a page for a funder."""

    options: tuple[Result, ...]
    asked_for: Result
    """One of the options."""
    curve: BudgetCurve | None
    """What the option that is asked for would do with other budgets. None if nobody is paid."""
    money_range: BudgetRange | None
    """None unless its people are made up."""

    @property
    def has_made_up_people(self) -> bool:
        return self.money_range is not None or self.asked_for.campaign.has_made_up_people

    @property
    def options_on_curve(self) -> list[Result]:
        """The options that differ from the one that is asked for in nothing but their budget."""
        asked_setup = self.asked_for.alternative.setup
        budget = asked_setup.settings.budget
        return [option for option in self.options if option.alternative.setup.with_budget(budget) == asked_setup]


def proposal_for(
    alternatives: Sequence[Alternative], asked_for: int, progress: Progress = silent, percent: int = USUAL_PERCENT
) -> Proposal:
    """Plan each alternative. For the one at index `asked_for`, also find the budget for `percent` of the tasks."""
    share = _PLANNING_SHARE / len(alternatives)
    options = tuple(
        alternative.result(part_of(progress, index * share, (index + 1) * share, f"{alternative.name}: "))
        for index, alternative in enumerate(alternatives)
    )
    chosen = options[asked_for]
    if chosen.campaign.is_unpaid:
        return Proposal(options, chosen, curve=None, money_range=None)
    planner = chosen.alternative.planner
    curve_progress = part_of(progress, _PLANNING_SHARE, 1)
    if money_range := budget_range(planner, percent, curve_progress):
        return Proposal(options, chosen, money_range.curves[money_range.crowding], money_range)
    return Proposal(options, chosen, budget_curve(planner, percent, curve_progress), money_range=None)
