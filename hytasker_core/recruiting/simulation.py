"""Days simulated from history, on which every snapshot is scored with the same random draws.

*Snapshot* k is the case that the first k workers of the greedy order are recruited, and the rest of the budget goes to
routes by the paper's dispatch rule. A *site* is a group of tasks that share a place and terms. It is *covered* on a day
if some recruit calls there, since one call does all of its tasks.
"""

from dataclasses import dataclass

import numpy as np

from hytasker_core.base.arrays import Bools, Floats, Ints
from hytasker_core.model.campaign import Campaign
from hytasker_core.recruiting.greedy import Snapshots
from hytasker_core.routing.geometry import Geometry, geometry_for
from hytasker_core.routing.paper.auction import serve_snapshots
from hytasker_core.scenario.draws import RandomStream
from hytasker_core.scenario.scenario import Briefing

# The substreams of random numbers. A seed's results depend on these numbers.
_SITES_PART = 0
_STARTS_PART = 1
_ACCEPTANCE_PART = 2


@dataclass(frozen=True, eq=False)
class DayDraws:
    """The random part of each simulated day (rows), which is the same whoever is recruited."""

    site_draws: Floats
    """A uniform number for each site (columns). The site is covered if that is below the chance of a recruit's call."""
    starts: Ints
    """The place that each participatory worker (columns) starts from."""
    accepts: Bools
    """Whether each participatory worker (columns) accepts a route."""


def draw_days(briefing: Briefing, stream: RandomStream, rounds: int) -> DayDraws:
    """Draw the random part of `rounds` simulated days."""
    campaign = briefing.campaign
    workers = campaign.participatory
    seed = campaign.settings.seed
    return DayDraws(
        site_draws=stream.of(seed, _SITES_PART).random((rounds, len(campaign.tasks.site_places))),
        starts=_draw_starts(briefing, stream.of(seed, _STARTS_PART), rounds),
        accepts=stream.of(seed, _ACCEPTANCE_PART).random((rounds, len(workers))) < workers.acceptance_rate,
    )


def _draw_starts(briefing: Briefing, random: np.random.Generator, rounds: int) -> Ints:
    """On each day (rows), start each worker (columns) at the tower of one of their past calls, drawn uniformly.

    A worker with no calls keeps their usual start.
    """
    workers = briefing.campaign.participatory
    tallies = briefing.history.participatory.tallies()
    # Number all calls in the order of the tallies, which is by worker, and draw a number from each worker's range.
    call_counts = np.bincount(tallies.worker, tallies.calls, len(workers)).astype(np.int64)
    first_call = call_counts.cumsum() - call_counts
    drawn_call = first_call + (random.random((rounds, len(workers))) * call_counts).astype(np.int64)
    drawn_tally = np.searchsorted(tallies.calls.cumsum(), drawn_call, side="right")
    towers = np.append(tallies.tower, 0)  # A worker with no calls may point past the last tally.
    return np.where(call_counts > 0, towers[drawn_tally], workers.start)


@dataclass(frozen=True, eq=False)
class SimulatedDays:
    """Some simulated days, ready to play any snapshot on. The arrays have a row for each day."""

    campaign: Campaign
    snapshots: Snapshots
    geometry: Geometry
    starts: Ints
    """Each participatory worker's (columns) start, as a row of the geometry."""
    accepts: Bools
    """Whether each participatory worker (columns) accepts a route."""
    covered_from: Ints
    """For each site (columns), the first snapshot that covers it, or one past the last if none does."""

    @classmethod
    def of(cls, campaign: Campaign, snapshots: Snapshots, draws: DayDraws) -> "SimulatedDays":
        # A site's coverage rises from one snapshot to the next, so a search finds where it passes each day's draw.
        covered_from = [
            np.searchsorted(coverage, site_draws, side="right")
            for coverage, site_draws in zip(snapshots.coverage.T, draws.site_draws.T, strict=True)
        ]
        geometry, starts = geometry_for(campaign, draws.starts)
        return cls(campaign, snapshots, geometry, starts, draws.accepts, np.column_stack(covered_from))

    def __len__(self) -> int:
        return len(self.starts)

    def completed(self, day: int, sizes: Ints) -> Ints:
        """The number of tasks done on one day under the snapshot of each size. The sizes must be in rising order."""
        tasks_per_site = self.campaign.tasks.per_site
        by_routes = serve_snapshots(
            geometry=self.geometry,
            tariff=self.campaign.tariff,
            starts=self.starts[day],
            available=self.accepts[day],
            tasks_per_site=tasks_per_site,
            covered_from=self.covered_from[day],
            snapshots=sizes,
            money_cents=self.snapshots.money_left[sizes],
        )
        newly_covered = np.bincount(self.covered_from[day], tasks_per_site, len(self.snapshots.money_left))
        by_recruits = newly_covered.cumsum().astype(np.int64)[sizes]
        return by_recruits + by_routes
