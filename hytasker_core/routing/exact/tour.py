"""Routes as column generation sees them: through *sites*, the groups of tasks that share a place and terms."""

from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from hytasker_core.model.campaign import Campaign
from hytasker_core.model.decisions import Route

TourKey: TypeAlias = tuple[int, tuple[int, ...]]
"""A worker and their sites in rising order."""


class Tour(NamedTuple):
    """A route that names sites in place of tasks, since the tasks of one site can stand in for each other."""

    worker: int
    pay_cents: int
    sites: tuple[int, ...]
    """In visiting order, a site named once for each task that is done there."""

    @property
    def key(self) -> TourKey:
        """A key that is equal for one worker's tours through the same sites, in any order."""
        return self.worker, tuple(sorted(self.sites))


def tours_of(campaign: Campaign, routes: Iterable[Route]) -> list[Tour]:
    """The tour of each route."""
    site_of_task = campaign.tasks.site
    return [Tour(route.worker, route.pay_cents, tuple(site_of_task[list(route.tasks)].tolist())) for route in routes]
