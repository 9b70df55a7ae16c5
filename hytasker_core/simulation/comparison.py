"""Several methods on one scenario."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property

from hytasker_core.base.arrays import Bools
from hytasker_core.base.memo import Memo
from hytasker_core.base.progress import Progress, part_of, silent
from hytasker_core.methods.table import Strategy, checked_methods, strategy_of
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.dataset import Dataset
from hytasker_core.model.outcome import Outcome
from hytasker_core.model.settings import Settings
from hytasker_core.model.user_lists import NO_LISTS, UserLists
from hytasker_core.scenario.scenario import Scenario, build_scenario
from hytasker_core.simulation.ceiling import ceiling
from hytasker_core.simulation.day import play
from hytasker_core.simulation.warm_up import warm_up


@dataclass(frozen=True, eq=False, repr=False)
class PlayedComparison:
    data_name: str
    campaign: Campaign
    history_days: tuple[date, ...]
    test_day: date
    accepts: Bools
    outcomes: dict[str, Outcome]
    ceiling: int | None = None


@dataclass(frozen=True, eq=False)
class Trial:
    """One scenario, named by what it is made from, so that its results can be kept and shared."""

    dataset: Dataset
    settings: Settings
    user_lists: UserLists = NO_LISTS
    memo: Memo = field(default_factory=lambda: Memo(size=20))

    def key(self, what: str | Strategy) -> tuple[object, ...]:
        return what, self.dataset.digest, self.settings, self.user_lists

    @cached_property
    def scenario(self) -> Scenario:
        return build_scenario(self.dataset, self.settings, self.user_lists, self.memo)

    def outcome(self, method: str | Strategy, progress: Progress = silent) -> Outcome:
        strategy = strategy_of(method)

        def played() -> Outcome:
            scenario = self.scenario
            warm_up(strategy, progress)
            return play(scenario, strategy, progress)

        return self.memo.get(self.key(strategy), played, progress)

    def has_scenario_of(self, comparison: PlayedComparison) -> bool:
        """Whether a stored comparison was played on this scenario: the same settings, day, tasks and people."""

        def fingerprint(campaign: Campaign, day: date) -> tuple[object, ...]:
            people = campaign.opportunistic.ids, campaign.participatory.ids
            settings = replace(campaign.settings, distance=campaign.travel.distance)  # A file names it, also if usual.
            return settings, day, campaign.towers.ids, campaign.tasks.place.tolist(), people

        briefing = self.scenario.briefing
        ours = fingerprint(briefing.campaign, briefing.date)
        return ours == fingerprint(comparison.campaign, comparison.test_day)

    def ceiling(self, progress: Progress = silent) -> int:
        return self.memo.get(self.key("ceiling"), lambda: ceiling(self.scenario, progress), progress)

    def compare(
        self, methods: Iterable[str | Strategy] | str, progress: Progress = silent, *, with_ceiling: bool = False
    ) -> PlayedComparison:
        chosen = checked_methods(methods)
        outcomes = {
            method.id: self.outcome(
                method, part_of(progress, n / len(chosen), (n + 1) / len(chosen), f"{method.label}: ")
            )
            for n, method in enumerate(chosen)
        }
        briefing, day = self.scenario.briefing, self.scenario.day
        most = self.ceiling(progress) if with_ceiling else None
        return PlayedComparison(
            self.dataset.title, briefing.campaign, briefing.history.days, briefing.date, day.accepts, outcomes, most
        )
