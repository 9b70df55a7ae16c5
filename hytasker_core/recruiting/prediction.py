"""HyTasker+'s chances of a visit: a blend of three predictors, weighted by how they did on this history."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.optimize import nnls

from hytasker_core.base.arrays import Floats, Ints
from hytasker_core.model.dataset import seconds_of
from hytasker_core.scenario.history import Visits
from hytasker_core.scenario.scenario import Briefing

_HALF_LIFE_DAYS = 2
_TRIAL_DAYS = 5
# With too little history to learn from, the blend stays near this, which counts as one observation.
_EVEN_BLEND = np.full(3, 1 / 3)
# A pair's own share of early visits is blended with everyone's, which counts as this many days.
_EARLY_PRIOR_DAYS = 2
_NEVER_CERTAIN = 0.97


@dataclass(frozen=True, eq=False)
class Chances:
    """Each opportunistic worker's (rows) chance of a call at each site (columns)."""

    whole_day: Floats
    before_dispatch: Floats

    def coverage(self, recruits: Sequence[int]) -> Floats:
        """The chance that each site is done by dispatch time."""
        return 1 - np.prod(1 - self.before_dispatch[list(recruits)], axis=0)

    def late(self, recruits: Sequence[int]) -> Floats:
        """The chance that a site which is open at dispatch time is still done by a recruit."""
        missed = np.prod(1 - self.whole_day[list(recruits)], axis=0)
        return np.clip(1 - missed / np.maximum(1 - self.coverage(recruits), 1e-300), 0, 1).round(4)


def learned_chances(briefing: Briefing) -> Chances:
    """Predict each of the last days from those before it, and keep the blend with the least squared error."""
    days, sites = len(briefing.history.days), briefing.campaign.visit_columns
    visits = briefing.history.opportunistic.once_a_day()
    fullness = _fullness(visits, days)
    gram, moment = np.eye(3), _EVEN_BLEND.copy()
    for day in range(max(1, days - _TRIAL_DAYS), days):
        predicted = predictors(visits.where(visits.day < day), fullness[:day], sites).reshape(3, -1) * fullness[day]
        gram += np.einsum("ik,jk->ij", predicted, predicted)
        moment += np.einsum("ik,k->i", predicted, visits.where(visits.day == day).counts(sites).ravel())
    root = np.linalg.cholesky(gram)
    blend = nnls(root.T, np.linalg.solve(root, moment))[0].round(4)
    return with_early_share(briefing, np.einsum("i,ijk->jk", blend, predictors(visits, fullness, sites)))


def predictors(visits: Visits, fullness: Floats, sites: Ints) -> Floats:
    """The share of days with a visit; the same for recent days; how much a worker moves times a site's popularity."""
    recency = 0.5 ** (np.arange(len(fullness))[::-1] / _HALF_LIFE_DAYS)
    share = visits.counts(sites) / max(fullness.sum(), 1)
    weight = (recency / max((recency * fullness).sum(), 1))[visits.day]
    popularity = np.count_nonzero(share, axis=0) + 0.5
    movement = np.bincount(visits.worker, weight, visits.workers)
    return np.array([share, visits.totals(sites, weight), np.outer(movement, popularity / popularity.sum())])


def with_early_share(briefing: Briefing, whole_day: Floats) -> Chances:
    visits, sites = briefing.history.opportunistic.once_a_day(), briefing.campaign.visit_columns
    early = visits.where(visits.second < seconds_of(briefing.campaign.settings.dispatch_time))
    usual = len(early.day) / max(len(visits.day), 1)
    share = (early.counts(sites) + _EARLY_PRIOR_DAYS * usual) / (visits.counts(sites) + _EARLY_PRIOR_DAYS)
    whole_day = np.minimum(whole_day, _NEVER_CERTAIN)
    return Chances(whole_day, whole_day * share)


def _fullness(visits: Visits, days: int) -> Floats:
    """How much of a usual day each day is, so that a half-recorded day counts as half."""
    activity = np.bincount(visits.day, minlength=days)
    return np.minimum(activity / max(float(np.median(activity)), 1), 1)
