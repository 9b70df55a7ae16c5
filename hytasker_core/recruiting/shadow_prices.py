"""What dispatch would charge for each site, learned from the dual prices of simulated evenings."""

from collections.abc import Sequence

import numpy as np

from hytasker_core.base.arrays import Floats
from hytasker_core.base.progress import Progress, silent
from hytasker_core.model.campaign import Campaign
from hytasker_core.recruiting.dispatch_estimates import dispatch_estimates
from hytasker_core.recruiting.prediction import Chances
from hytasker_core.scenario.draws import RandomStream, evenly_spread_draws, spread_evenly

# The weight that earlier observations keep at each new look.
_MEMORY = 0.6


class Market:
    """Prices are in tasks: a task that nobody can serve costs its weight, and one that is served for free costs 0."""

    def __init__(self, campaign: Campaign) -> None:
        self._campaign = campaign
        self.evening = dispatch_estimates(campaign)
        self._random = RandomStream.PRICES.of(campaign.settings.seed)
        sites = len(campaign.tasks.site_places)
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
            evening = self.evening(open_sites, accepts, campaign.money_after(recruits), rounds=1)
            self._seen += open_sites
            self._price += open_sites * np.minimum(evening.per_task, campaign.tasks.site_weight)
            self._unserved += open_sites * (1 - evening.served / campaign.tasks.per_site)
            per_cent += evening.per_cent / evenings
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
                *_, served, pay = self.evening(~covered, accepts, campaign.money_after(recruits), rounds=1)
                missed = (tasks * ~covered - served) * (1 - late)
                # Luck in the draws is known, and so is its price. Taking it out leaves far less noise.
                luck = (covered - coverage) * tasks * self.price
                totals[number] += ((tasks - missed) * campaign.tasks.site_weight - luck).sum()
                spent[number] += campaign.recruiting_cents(recruits) + pay
        return totals / evenings, spent / evenings
