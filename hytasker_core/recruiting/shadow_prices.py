"""The shadow price of each site: what it costs to leave one of its tasks to the routes, rather than to a recruit.

A *site* is a group of tasks that share a place and terms, and a *recruit* is a worker who does the tasks that they
pass. The prices are learned on simulated days. Each day draws which sites the recruits have done by dispatch time and
which workers accept a route, and then estimates the dispatch.
"""

from collections.abc import Sequence

import numpy as np

from hytasker_core.base.arrays import Floats
from hytasker_core.base.progress import Progress, silent
from hytasker_core.model.campaign import Campaign
from hytasker_core.recruiting.dispatch_estimates import dispatch_estimator
from hytasker_core.recruiting.prediction import VisitChances
from hytasker_core.scenario.draws import RandomStream, latin_hypercube, stratified_draws

_DECAY = 0.6
"""The weight that earlier days keep at each update."""


class ShadowPrices:
    """Running means of the shadow prices, in which later updates count for more.

    Prices are in tasks: a task that nobody can serve costs its weight, and one that is served for free costs 0.
    """

    def __init__(self, campaign: Campaign) -> None:
        self._campaign = campaign
        self.estimate_dispatch = dispatch_estimator(campaign)
        self._random = RandomStream.PRICES.of(campaign.settings.seed)
        site_count = len(campaign.tasks.site_places)
        # For each site, sums over the days on which it was open. The count starts above 0, to avoid dividing by 0.
        self._days_open = np.full(site_count, 1e-9)
        self._price_sum = np.zeros(site_count)
        self._unserved_sum = np.zeros(site_count)

    @property
    def price(self) -> Floats:
        """For each site, what a task costs if it is still open at dispatch time."""
        return self._price_sum / self._days_open

    @property
    def unserved_share(self) -> Floats:
        """For each site, the chance that an open task gets no route."""
        return self._unserved_sum / self._days_open

    def update(self, chances: VisitChances, recruits: Sequence[int], days: int, progress: Progress = silent) -> float:
        """Update the prices from `days` more days with these recruits. Return those days' mean price of a cent."""
        campaign = self._campaign
        tasks = campaign.tasks
        self._days_open *= _DECAY
        self._price_sum *= _DECAY
        self._unserved_sum *= _DECAY
        covered_by_day = stratified_draws(self._random, chances.coverage(recruits), days)
        accepts_by_day = stratified_draws(self._random, campaign.participatory.acceptance_rate, days)
        cent_price = 0.0
        for day in range(days):
            progress(day / days, "pricing the tasks")
            is_open = ~covered_by_day[day]
            dispatch = self.estimate_dispatch(
                is_open, accepts_by_day[day], campaign.cents_left_after(recruits), rounds=1
            )
            self._days_open += is_open
            self._price_sum += is_open * np.minimum(dispatch.site_prices, tasks.site_weight)
            self._unserved_sum += is_open * (1 - dispatch.served / tasks.per_site)
            cent_price += dispatch.cent_price / days
        return cent_price

    def evaluate(
        self, chances: VisitChances, choices: Sequence[Sequence[int]], days: int, progress: Progress
    ) -> tuple[Floats, Floats]:
        """For each choice of recruits, the mean weight of the tasks completed, and the mean cents spent.

        All choices are played on the same days. The prices do not change.
        """
        campaign = self._campaign
        tasks = campaign.tasks
        site_draws = latin_hypercube(self._random, len(tasks.per_site), days)
        accepts_by_day = stratified_draws(self._random, campaign.participatory.acceptance_rate, days)
        completed = np.zeros(len(choices))
        spent_cents = np.zeros(len(choices))
        for choice, recruits in enumerate(choices):
            coverage = chances.coverage(recruits)
            late_chances = chances.late(recruits)
            money_cents = campaign.cents_left_after(recruits)
            for day in range(days):
                progress((choice + day / days) / len(choices), "splitting the budget")
                is_covered = site_draws[day] < coverage
                dispatch = self.estimate_dispatch(~is_covered, accepts_by_day[day], money_cents, rounds=1)
                undone = (tasks.per_site * ~is_covered - dispatch.served) * (1 - late_chances)
                # A control variate: the draws' deviation from expected coverage, at shadow prices. It cuts variance.
                luck = (is_covered - coverage) * tasks.per_site * self.price
                completed[choice] += ((tasks.per_site - undone) * tasks.site_weight - luck).sum()
                spent_cents[choice] += campaign.recruiting_cents(recruits) + dispatch.pay_cents
        return completed / days, spent_cents / days
