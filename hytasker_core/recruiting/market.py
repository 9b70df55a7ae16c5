"""What dispatch would charge for each site, learned from the dual prices of simulated evenings."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hytasker_core.base.arrays import Bools, Floats
from hytasker_core.base.progress import Progress, silent
from hytasker_core.campaign.campaign import Campaign
from hytasker_core.campaign.draws import Stream, evenly_spread_draws, spread_evenly
from hytasker_core.dispatch.pricing import Effort, Prices
from hytasker_core.dispatch.programme import RouteProgramme
from hytasker_core.recruiting.prediction import Chances

_QUICK = Effort(steps=20_000, routes=2)
_FIRST_ROUNDS = 12
# The weight that earlier observations keep at each new look.
_MEMORY = 0.6
# Money that is left over is the organizer's, so it always has a price, in tasks. It is so low that the dearest
# recruit or a typical leg costs only the first of these, and the longest leg in town at most the second.
_USUAL_COST, _HIGHEST_COST = 0.02, 0.5


class Evening(NamedTuple):
    prices: Prices
    served: Floats
    """The tasks served at each site."""
    pay_cents: float


class Market:
    """Prices are in tasks: a task that nobody can serve costs 1, and one that is served for free costs 0."""

    def __init__(self, campaign: Campaign) -> None:
        self._campaign = campaign
        self._programme = RouteProgramme(campaign)
        self._random = Stream.PRICES.of(campaign.settings.seed)
        sites = len(campaign.tasks.site_places)
        usual = max(campaign.opportunistic.reward_cents.max(initial=0), self._programme.unit)
        least_price = min(_USUAL_COST / usual, _HIGHEST_COST / max(self._programme.longest_leg_cents, 1))
        self._programme.set_objective(np.ones(sites), least_price)
        self._seen = np.full(sites, 1e-9)
        self._price, self._unserved = np.zeros((2, sites))

    @property
    def price(self) -> Floats:
        """What a task at each site costs if it is still open at dispatch time."""
        return self._price / self._seen

    @property
    def unserved(self) -> Floats:
        """The chance that an open task at each site gets no route."""
        return self._unserved / self._seen

    def evening(self, open_sites: Bools, accepts: Bools, money: int, rounds: int = 3) -> Evening:
        self._programme.pose(self._campaign.tasks.per_site * open_sites, accepts, money)
        prices, _ = self._programme.improve(rounds if self._programme.tours else _FIRST_ROUNDS, _QUICK)
        evening = Evening(prices, self._programme.served(), self._programme.spent_cents())
        self._programme.thin_out()
        return evening

    def look(self, chances: Chances, recruits: Sequence[int], evenings: int, progress: Progress = silent) -> float:
        """Update the prices for these recruits, and give the tasks that one more cent for dispatch would buy."""
        campaign = self._campaign
        for total in (self._seen, self._price, self._unserved):
            total *= _MEMORY
        covered = spread_evenly(self._random, chances.coverage(recruits), evenings)
        accepting = spread_evenly(self._random, campaign.participatory.acceptance_rate, evenings)
        per_cent = 0.0
        for number, (open_sites, accepts) in enumerate(zip(~covered, accepting, strict=True)):
            progress(number / evenings, "pricing the tasks")
            prices, served, _ = self.evening(open_sites, accepts, campaign.money_after(recruits), rounds=1)
            self._seen += open_sites
            self._price += open_sites * np.minimum(prices.per_task, 1)
            self._unserved += open_sites * (1 - served / campaign.tasks.per_site)
            per_cent += prices.per_cent / evenings
        return per_cent

    def expected(
        self, chances: Chances, choices: Sequence[Sequence[int]], evenings: int, progress: Progress
    ) -> tuple[Floats, Floats]:
        """The mean tasks completed and cents spent with each choice of recruits, all on the same evenings."""
        campaign, tasks = self._campaign, self._campaign.tasks.per_site
        draws = evenly_spread_draws(self._random, len(tasks), evenings)
        accepting = spread_evenly(self._random, campaign.participatory.acceptance_rate, evenings)
        totals, spent = np.zeros((2, len(choices)))
        for number, recruits in enumerate(choices):
            coverage, late = chances.coverage(recruits), chances.late(recruits)
            for evening, (covered, accepts) in enumerate(zip(draws < coverage, accepting, strict=True)):
                progress((number + evening / evenings) / len(choices), "splitting the budget")
                _, served, pay = self.evening(~covered, accepts, campaign.money_after(recruits), rounds=1)
                missed = (tasks * ~covered - served) * (1 - late)
                # Luck in the draws is known, and so is its price. Taking it out leaves far less noise.
                luck = (covered - coverage) * tasks * self.price
                totals[number] += (tasks - missed - luck).sum()
                spent[number] += campaign.recruiting_cents(recruits) + pay
        return totals / evenings, spent / evenings
