"""Several methods on one scenario."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

import pandas as pd

from hytasker_core.base.arrays import Bools
from hytasker_core.base.memo import Memo
from hytasker_core.base.progress import Progress, part_of, silent
from hytasker_core.campaign.campaign import Campaign
from hytasker_core.campaign.outcome import Outcome
from hytasker_core.campaign.scenario import Scenario, build_scenario
from hytasker_core.campaign.settings import Settings
from hytasker_core.city.dataset import Dataset
from hytasker_core.city.inputs import ALL_DRAWN, OwnInputs
from hytasker_core.experiments import reports
from hytasker_core.experiments.ceiling import ceiling
from hytasker_core.experiments.play import play
from hytasker_core.experiments.warm_up import warm_up
from hytasker_core.methods import checked_methods, label_of


@dataclass(frozen=True, eq=False, repr=False)
class Comparison:
    """What `compare` gives. Its three methods are public; its fields are not."""

    data_name: str
    campaign: Campaign
    history_days: tuple[date, ...]
    test_day: date
    accepts: Bools
    outcomes: dict[str, Outcome]
    ceiling: int | None = None

    def summary(self) -> str:
        """Say in a sentence who completed most, by how much and at what cost."""
        return reports.verdict(self.campaign, list(self.outcomes.values()))

    def table(self) -> pd.DataFrame:
        """Give a row for each method, indexed by its id."""
        return reports.method_table(list(self.outcomes.values()))

    def task_table(self) -> pd.DataFrame:
        """Give a row for each method and task: who did it and when, or why nobody did."""
        tables = {name: reports.task_table(self.campaign, one.tasks) for name, one in self.outcomes.items()}
        return pd.concat(tables, names=["method"]).reset_index("method").reset_index(drop=True)


@dataclass(frozen=True, eq=False)
class Trial:
    """One scenario, named by what it is made from, so that its results can be kept and shared."""

    dataset: Dataset
    settings: Settings
    own: OwnInputs = ALL_DRAWN
    memo: Memo = field(default_factory=lambda: Memo(size=20))

    def key(self, what: str) -> tuple[object, ...]:
        return what, self.dataset.digest, self.settings, self.own

    @cached_property
    def scenario(self) -> Scenario:
        return build_scenario(self.dataset, self.settings, self.own)

    def has_played(self, method: str) -> bool:
        return self.key(method) in self.memo

    def outcome(self, method: str, progress: Progress = silent) -> Outcome:
        scenario = self.scenario
        warm_up(method, progress)
        return self.memo.get(self.key(method), lambda: play(scenario, method, progress), progress)

    def ceiling(self, progress: Progress = silent) -> int:
        return self.memo.get(self.key("ceiling"), lambda: ceiling(self.scenario, progress), progress)

    def compare(
        self, methods: Iterable[str] | str, progress: Progress = silent, *, with_ceiling: bool = False
    ) -> Comparison:
        ids = checked_methods(methods)
        outcomes = {
            method: self.outcome(method, part_of(progress, n / len(ids), (n + 1) / len(ids), f"{label_of(method)}: "))
            for n, method in enumerate(ids)
        }
        briefing, day = self.scenario.briefing, self.scenario.day
        most = self.ceiling(progress) if with_ceiling else None
        return Comparison(
            self.dataset.name, briefing.campaign, briefing.history.days, briefing.date, day.accepts, outcomes, most
        )
