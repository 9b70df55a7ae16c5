"""How much each *site*, a group of tasks that share a place and terms, matters in the greedy order of recruits.

The paper weights a site more if participatory workers, who could be sent there instead, seldom come by. Each weighting
gives the weight of one task at each site, such that the weights of all tasks sum to 1.
"""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from hytasker_core.base.arrays import Floats
from hytasker_core.scenario.scenario import Briefing

Weighting: TypeAlias = Callable[[Briefing], Floats]


def location_entropy(briefing: Briefing) -> Floats:
    """For each tower, how evenly its past visits are spread over participatory workers: the paper's equation 6."""
    tower_count = len(briefing.campaign.towers)
    _, tower, calls = briefing.history.participatory.tallies()
    share = calls / np.bincount(tower, calls, tower_count)[tower]  # One worker's share of one tower's calls.
    return np.bincount(tower, -share * np.log(share), tower_count).astype(float)


def entropy_weights(briefing: Briefing) -> Floats:
    """Weight each site by the inverse of its tower's entropy: the paper's equation 7.

    An entropy of zero is raised to half the smallest positive one. If none is positive, the weights are equal.
    """
    entropy = location_entropy(briefing)
    if not entropy.any():
        return equal_weights(briefing)
    least_entropy = entropy[entropy > 0].min() / 2
    return _normalised(briefing, 1 / np.maximum(entropy, least_entropy)[briefing.campaign.tasks.site_towers])


def frequency_weights(briefing: Briefing) -> Floats:
    """Weight each site by the inverse of participatory workers' past visits to its tower, counting none as one."""
    visits = briefing.history.participatory.counts(briefing.campaign.tasks.site_towers).sum(axis=0)
    return _normalised(briefing, 1 / np.maximum(visits, 1))


def equal_weights(briefing: Briefing) -> Floats:
    """Give every task the same weight."""
    return _normalised(briefing, np.ones(len(briefing.campaign.tasks.site_places)))


def _normalised(briefing: Briefing, site_weights: Floats) -> Floats:
    return site_weights / (site_weights * briefing.campaign.tasks.per_site).sum()
