"""Quick estimates of one evening's dispatch, with what it would charge for each site."""

from typing import NamedTuple, Protocol

import numpy as np

from hytasker_core.base.arrays import Bools, Floats
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.decisions import DispatchJob, pay_of, tasks_on
from hytasker_core.routing.best import suits_the_programme
from hytasker_core.routing.exact.pricing import Effort
from hytasker_core.routing.exact.programme import RouteProgramme
from hytasker_core.routing.problem import Problem
from hytasker_core.routing.repair import greedy_insert, stop_scores

_QUICK = Effort(steps=20_000, routes=2)
_FIRST_ROUNDS = 12
# Money that is left over is the organizer's, so it always has a price, in tasks. It is so low that the dearest
# recruit or a typical leg costs only the first of these, and the longest leg in town at most the second.
_USUAL_COST, _HIGHEST_COST = 0.02, 0.5
_POOREST_SHARE = 0.1


class Evening(NamedTuple):
    per_task: Floats
    """The price of a task at each site, in tasks."""
    per_cent: float
    served: Floats
    """The tasks served at each site."""
    pay_cents: float


class Evenings(Protocol):
    def __call__(self, open_sites: Bools, accepts: Bools, money: int, rounds: int = 3) -> Evening: ...


def dispatch_estimates(campaign: Campaign) -> Evenings:
    return _ByProgramme(campaign) if suits_the_programme(campaign) else _ByInsertion(campaign)


class _ByProgramme:
    """The linear programme over short routes, and its dual prices."""

    def __init__(self, campaign: Campaign) -> None:
        self._tasks = campaign.tasks
        self._programme = programme = RouteProgramme(campaign, campaign.tasks.site_weight)
        usual = max(campaign.opportunistic.reward_cents.max(initial=0), programme.unit)
        least_price = min(_USUAL_COST / usual, _HIGHEST_COST / max(programme.longest_leg_cents, 1))
        programme.set_objective(campaign.tasks.site_weight, least_price)

    def __call__(self, open_sites: Bools, accepts: Bools, money: int, rounds: int = 3) -> Evening:
        programme = self._programme
        programme.pose(self._tasks.per_site * open_sites, accepts, money)
        prices, _ = programme.improve(rounds if programme.tours else _FIRST_ROUNDS, _QUICK)
        evening = Evening(prices.per_task, prices.per_cent, programme.served(), programme.spent_cents())
        programme.thin_out()
        return evening


class _ByInsertion:
    """Greedy routes under own rules. While tasks are left, a stop is priced as the poorest stops would use its way."""

    def __init__(self, campaign: Campaign) -> None:
        self._campaign = campaign

    def __call__(self, open_sites: Bools, accepts: Bools, money: int, rounds: int = 3) -> Evening:
        tasks = self._campaign.tasks
        problem = Problem.of(DispatchJob(self._campaign, open_sites[tasks.site], money, accepts))
        routes = greedy_insert(problem)
        routed, pay = tasks_on(routes), pay_of(routes)
        prices, per_cent = (
            tasks.weight.copy(),
            _USUAL_COST / max(self._campaign.opportunistic.reward_cents.max(initial=0), 1),
        )
        if routes and problem.does_all(routes):
            prices[routed] = per_cent * pay / len(routed)
        elif routes:
            scores = np.concatenate([stop_scores(problem, route) for route in routes])
            prices[routed] *= np.minimum(np.quantile(scores, _POOREST_SHARE) / scores, 1)
            is_money_short = money - pay < pay / len(routed)
            per_cent = prices[routed].sum() / pay if is_money_short else per_cent
        served = np.bincount(tasks.site[routed], minlength=len(open_sites)).astype(float)
        return Evening(np.bincount(tasks.site, prices) / tasks.per_site, per_cent, served, pay)
