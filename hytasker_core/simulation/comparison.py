"""Play several methods on one scenario, and cache what comes of each.

A *scenario* is a campaign, its history of calls, and the test day on which methods are judged. Its *briefing* is the
part that a method may see, without the test day's calls. A `Strategy` is a method: a way to recruit, and to dispatch.
"""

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
    """The outcomes of several methods on one scenario, with all that is needed to show them, and no calls."""

    data_name: str
    campaign: Campaign
    history_days: tuple[date, ...]
    test_day: date
    accepts: Bools
    """Whether each participatory worker was willing to be sent on the test day."""
    outcomes: dict[str, Outcome]
    """By the method's id."""
    ceiling: int | None = None
    """An upper bound on the tasks that any method could complete, or None if it was not asked for."""


@dataclass(frozen=True, eq=False)
class Trial:
    """The inputs that make one scenario, and a cache of results by those inputs. Trials can share one cache."""

    dataset: Dataset
    settings: Settings
    user_lists: UserLists = NO_LISTS
    """The user's own tasks and roster, where these are not to be drawn at random."""
    memo: Memo = field(default_factory=lambda: Memo(size=20))

    def key(self, what: str | Strategy) -> tuple[object, ...]:
        """The cache key of one result for these inputs. `what` names the result, or is the method of an outcome."""
        return what, self.dataset.digest, self.settings, self.user_lists

    @cached_property
    def scenario(self) -> Scenario:
        return build_scenario(self.dataset, self.settings, self.user_lists, self.memo)

    def outcome(self, method: str | Strategy, progress: Progress = silent) -> Outcome:
        """What one method gets done on the test day."""
        strategy = strategy_of(method)

        def play_method() -> Outcome:
            scenario = self.scenario  # First, so that bad inputs are refused before any compiling.
            warm_up(strategy, progress)
            return play(scenario, strategy, progress)

        return self.memo.get(self.key(strategy), play_method, progress)

    def has_scenario_of(self, comparison: PlayedComparison) -> bool:
        """Whether a stored comparison was played on this scenario: the same settings, day, tasks and people."""
        briefing = self.scenario.briefing
        return _fingerprint(briefing.campaign, briefing.date) == _fingerprint(comparison.campaign, comparison.test_day)

    def ceiling(self, progress: Progress = silent) -> int:
        """An upper bound on the tasks that any method could complete on the test day."""
        return self.memo.get(self.key("ceiling"), lambda: ceiling(self.scenario, progress), progress)

    def compare(
        self, methods: Iterable[str | Strategy] | str, progress: Progress = silent, *, with_ceiling: bool = False
    ) -> PlayedComparison:
        """Play each of the methods in turn."""
        strategies = checked_methods(methods)
        count = len(strategies)
        outcomes = {}
        for index, strategy in enumerate(strategies):
            method_progress = part_of(progress, index / count, (index + 1) / count, f"{strategy.label}: ")
            outcomes[strategy.id] = self.outcome(strategy, method_progress)
        briefing = self.scenario.briefing
        return PlayedComparison(
            data_name=self.dataset.title,
            campaign=briefing.campaign,
            history_days=briefing.history.days,
            test_day=briefing.date,
            accepts=self.scenario.day.accepts,
            outcomes=outcomes,
            ceiling=self.ceiling(progress) if with_ceiling else None,
        )


def _fingerprint(campaign: Campaign, test_day: date) -> tuple[object, ...]:
    """What tells one scenario from another."""
    # A stored comparison names its kind of distance, even if the settings left it at the default.
    settings = replace(campaign.settings, distance=campaign.travel.distance)
    people = (campaign.opportunistic.ids, campaign.participatory.ids)
    return settings, test_day, campaign.towers.ids, campaign.tasks.place.tolist(), people
