"""What the planner from calls and the planner from a roster have in common."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from datetime import date
from typing import Self

from hytasker_core.base.progress import Progress, silent
from hytasker_core.methods.table import METHODS, Strategy, peeks
from hytasker_core.model.decisions import Forecast, Recruitment
from hytasker_core.planning.plan import Plan
from hytasker_core.scenario.scenario import Briefing, build_briefing
from hytasker_core.simulation.comparison import Trial

DEFAULT_METHOD = "hytasker-plus"
PLANNING_METHODS = tuple(method for method in METHODS if not peeks(method))
UNUSED_SETTINGS = ("test_day", "history_days")
_MOST_OFFERED = 5_000


@dataclass(frozen=True, eq=False)
class Planner(ABC):
    """Makes plans for one day from one set of inputs, and remembers them in the trial's cache."""

    trial: Trial
    day: date
    method: Strategy

    @abstractmethod
    def _make_plan(self, progress: Progress) -> Plan: ...

    @abstractmethod
    def _recruit(self, progress: Progress) -> tuple[Recruitment, Forecast]: ...

    def plan(self, progress: Progress = silent) -> Plan:
        dataset = self.trial.dataset
        key = (*self.key("plan"), dataset.name, dataset.clock)
        return self.trial.memo.get(key, lambda: self._make_plan(progress), progress)

    def recruitment(self, progress: Progress = silent) -> tuple[Recruitment, Forecast]:
        """The recruits and what to expect of the day, which is quicker to find than the whole plan."""
        return self.trial.memo.get(self.key("recruits"), lambda: self._recruit(progress), progress)

    def with_budget(self, budget: float) -> Self:
        return replace(self, trial=replace(self.trial, settings=replace(self.trial.settings, budget=budget)))

    def key(self, what: str) -> tuple[object, ...]:
        return *self.trial.key(what), self.day, self.method

    def briefing(self, progress: Progress = silent) -> Briefing:
        trial = self.trial
        return build_briefing(trial.dataset, trial.settings, self.day, trial.user_lists, trial.memo, progress)

    def people(self) -> tuple[tuple[str, ...], tuple[str, ...]]:
        """Those who could be pinned, and all who could be excluded."""
        user_lists = replace(self.trial.user_lists, pinned=frozenset(), excluded=frozenset())
        campaign = build_briefing(
            self.trial.dataset, self.trial.settings, self.day, user_lists, self.trial.memo
        ).campaign
        can_pin = (
            campaign.opportunistic.ids
            if user_lists.roster
            else self.trial.dataset.user_ids[:_MOST_OFFERED] + campaign.opportunistic.ids
        )
        return can_pin, campaign.opportunistic.ids + campaign.participatory.ids
