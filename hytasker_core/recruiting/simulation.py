"""Days simulated from history, on which every snapshot is scored with the same luck."""

from dataclasses import dataclass

import numpy as np

from hytasker_core.base.arrays import Bools, Floats, Ints
from hytasker_core.model.campaign import Campaign
from hytasker_core.recruiting.greedy import Snapshots
from hytasker_core.routing.geometry import Geometry, geometry_for
from hytasker_core.routing.paper.auction import serve_snapshots
from hytasker_core.scenario.draws import RandomStream
from hytasker_core.scenario.scenario import Briefing


@dataclass(frozen=True, eq=False)
class Luck:
    """The random part of each simulated day (rows), whoever is recruited."""

    site_draws: Floats
    """A site is covered when its draw is below its coverage. One call does all of a site's tasks."""
    starts: Ints
    accepts: Bools


def draw_luck(briefing: Briefing, stream: RandomStream, rounds: int) -> Luck:
    """Workers start at the tower of one of their past calls, each call as likely as another."""
    campaign, workers = briefing.campaign, briefing.campaign.participatory
    seed, shape = campaign.settings.seed, (rounds, len(workers))
    worker, tower, calls = briefing.history.participatory.tallies()
    total = np.bincount(worker, calls, len(workers)).astype(np.int64)
    call = total.cumsum() - total + (stream.of(seed, 1).random(shape) * total).astype(np.int64)
    drawn = np.append(tower, 0)[np.searchsorted(calls.cumsum(), call, side="right")]
    return Luck(
        stream.of(seed, 0).random((rounds, len(campaign.tasks.site_places))),
        np.where(total > 0, drawn, workers.start),
        stream.of(seed, 2).random(shape) < workers.acceptance_rate,
    )


@dataclass(frozen=True, eq=False)
class SimulatedDays:
    campaign: Campaign
    snapshots: Snapshots
    geometry: Geometry
    starts: Ints
    accepts: Bools
    covered_from: Ints
    """For each day and site, the first snapshot that covers it."""

    @classmethod
    def of(cls, campaign: Campaign, snapshots: Snapshots, luck: Luck) -> "SimulatedDays":
        columns = zip(snapshots.coverage.T, luck.site_draws.T, strict=True)
        covered_from = np.column_stack([np.searchsorted(rising, draws, side="right") for rising, draws in columns])
        return cls(campaign, snapshots, *geometry_for(campaign, luck.starts), luck.accepts, covered_from)

    def __len__(self) -> int:
        return len(self.starts)

    def completed(self, day: int, wanted: Ints) -> Ints:
        """The tasks done on one day under each of the wanted snapshots, which must be in rising order."""
        tasks = self.campaign.tasks.per_site
        served = serve_snapshots(
            self.geometry,
            self.campaign.tariff,
            self.starts[day],
            self.accepts[day],
            tasks,
            self.covered_from[day],
            wanted,
            self.snapshots.money_left[wanted],
        )
        newly_covered = np.bincount(self.covered_from[day], tasks, len(self.snapshots.money_left))
        return newly_covered.cumsum().astype(np.int64)[wanted] + served
