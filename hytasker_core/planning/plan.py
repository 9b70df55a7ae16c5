"""A plan for a day that has not happened yet."""

import math
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date

from hytasker_core.base.arrays import Floats
from hytasker_core.methods.table import Strategy
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.dataset import StatedClock
from hytasker_core.model.decisions import Dispatch, Forecast, Route
from hytasker_core.model.user_lists import UserLists


@dataclass(frozen=True, eq=False)
class Plan:
    """All that the day needs, and no calls."""

    data_name: str
    clock: StatedClock
    campaign: Campaign
    user_lists: UserLists
    history_days: tuple[date, ...]
    day: date
    method: Strategy
    recruits: tuple[int, ...]
    pass_chances: tuple[dict[int, float], ...]
    """For each recruit, by task, the chance that they pass it. Tasks that they will hardly pass are left out."""
    forecast: Forecast
    late_chances: Floats | None
    task_chances: Floats
    advice: dict[int, str]
    """For each task that nobody can reach, what would help. With no calls, for each that is left out."""
    preplanned: Dispatch | None = None
    """With no calls, the routes to hand out."""

    @property
    def routes(self) -> tuple[Route, ...]:
        return self.preplanned.routes if self.preplanned else ()

    @property
    def reserve_cents(self) -> int:
        """The money to keep back for dispatch."""
        return self.campaign.money_after(self.recruits)

    @property
    def people(self) -> tuple[str, ...]:
        """The id of everyone whom the plan knows."""
        listed = (person.user for person in self.user_lists.roster)
        return tuple(dict.fromkeys([*self.campaign.opportunistic.ids, *self.campaign.participatory.ids, *listed]))

    def chance_in_passing(self, task: int, recruits: Collection[int]) -> float:
        """The chance that at least one of these recruits passes the task."""
        by_recruit = zip(self.recruits, self.pass_chances, strict=True)
        return 1 - math.prod(1 - chances.get(task, 0) for recruit, chances in by_recruit if recruit in recruits)

    def tasks_passed_by(self, recruit: int) -> list[int]:
        return sorted(self.pass_chances[self.recruits.index(recruit)])
