"""How much each site matters to the greedy order. Weights are per task, and sum to 1 over the tasks."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from hytasker_core.base.arrays import Floats
from hytasker_core.scenario.scenario import Briefing

Weighting: TypeAlias = Callable[[Briefing], Floats]


def location_entropy(briefing: Briefing) -> Floats:
    """For each tower, how evenly its visits are spread over participatory workers: equation 6."""
    towers = len(briefing.campaign.towers)
    _, tower, calls = briefing.history.participatory.tallies()
    share = calls / np.bincount(tower, calls, towers)[tower]
    return np.bincount(tower, -share * np.log(share), towers).astype(float)


def entropy_weights(briefing: Briefing) -> Floats:
    """The inverse of the entropy, equation 7. Zero is raised to half the smallest positive entropy."""
    entropy = location_entropy(briefing)
    if not entropy.any():
        return equal_weights(briefing)
    floor = entropy[entropy > 0].min() / 2
    return _normalised(briefing, 1 / np.maximum(entropy, floor)[briefing.campaign.tasks.site_towers])


def frequency_weights(briefing: Briefing) -> Floats:
    visits = briefing.history.participatory.counts(briefing.campaign.tasks.site_towers).sum(axis=0)
    return _normalised(briefing, 1 / np.maximum(visits, 1))


def equal_weights(briefing: Briefing) -> Floats:
    return _normalised(briefing, np.ones(len(briefing.campaign.tasks.site_places)))


def _normalised(briefing: Briefing, weights: Floats) -> Floats:
    return weights / (weights * briefing.campaign.tasks.per_site).sum()
