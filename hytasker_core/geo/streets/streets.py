"""The streets around some places: how to travel on them, and how to draw them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np

from hytasker_core.base.arrays import Floats, Ints
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.memo import Memo
from hytasker_core.base.progress import Progress, silent
from hytasker_core.base.text import counted, listed
from hytasker_core.geo.globe import km_apart
from hytasker_core.geo.places import Places
from hytasker_core.geo.plane import Plane, Shape
from hytasker_core.geo.scenery import Scenery
from hytasker_core.geo.streets.joining import Joined, Joiner
from hytasker_core.geo.streets.roads import Roads
from hytasker_core.geo.streets.travel import StreetTravel
from hytasker_core.geo.streets.ways import MOST_PLACES
from hytasker_core.geo.travel import NO_WAY, Mode

LONG_LINK_METRES = 250
_BEYOND_THE_PLACES_KM = 1.5


@dataclass(frozen=True, eq=False)
class Streets:
    name: str
    """Of the file that they were read from."""
    digest: str
    places: Places
    roads: Mapping[Mode, Roads]
    water: Shape
    """On the plane around the places."""
    cut_ends: Floats
    scenery: Scenery
    _worked_out: Memo = field(default_factory=lambda: Memo(2 * len(Mode)), repr=False)

    def covers(self, places: Places) -> bool:
        """Whether they lie within what was read, with room to get round."""
        user_lists, lon = self.places, self.places.followed_by(places).lon[len(self.places) :]
        nearest = (
            places.lat.clip(user_lists.lat.min(), user_lists.lat.max()),
            lon.clip(user_lists.lon.min(), user_lists.lon.max()),
        )
        return bool((km_apart(places.lat, lon, *nearest) <= _BEYOND_THE_PLACES_KM).all())

    def joined(self, mode: Mode) -> Joined | None:
        """None if no street is open to that mode."""
        return self._worked_out.get(("joined", mode), lambda: self._join(self.places, mode))

    def travel(self, mode: Mode, progress: Progress = silent) -> StreetTravel:
        return self._worked_out.get(
            ("travel", mode), lambda: self.travel_between(self.places, mode, progress), progress
        )

    def travel_between(self, places: Places, mode: Mode, progress: Progress = silent) -> StreetTravel:
        """For any places of this town. Nothing is kept."""
        if len(places) > MOST_PLACES:
            raise HyTaskerError(
                f"Distances on streets can be found between at most {MOST_PLACES:,} {places.noun}s, and the data has "
                f"{len(places):,}. Merge near places or keep the busiest, or measure on the grid."
            )
        progress(0, f"joining the {places.noun}s to the streets")
        if (joined := self.joined(mode) if places is self.places else self._join(places, mode)) is None:
            raise HyTaskerError(
                f"{self.name} has no streets around the {places.noun}s that are open {mode.phrase}. "
                "Choose another way to travel, or another file."
            )
        table, ways = joined.network.ways().table_and_used_part(progress)
        return StreetTravel(places, ways, table, doubts=tuple(self._doubts(places, mode, joined, table)))

    def _join(self, places: Places, mode: Mode) -> Joined | None:
        plane = Plane.around(self.places)
        joiner = Joiner(self.roads[mode], mode is Mode.WALK, plane, self.water, self.cut_ends)
        return joiner.join(np.column_stack([places.lat, places.lon])) if joiner.has_streets else None

    def _doubts(self, places: Places, mode: Mode, joined: Joined, table_cm: Ints) -> Iterator[str]:
        ids, noun, metres = places.ids, places.noun, joined.link_metres
        far = [at for at in np.argsort(-metres, kind="stable") if LONG_LINK_METRES < metres[at] < np.inf]
        if far:
            yield (
                f"{counted(len(far), f'{noun} is', f'{noun}s are')} far from any street in {self.name} that is open "
                f"{mode.phrase}: {listed([f'{ids[at]} ({metres[at]:,.0f} m)' for at in far], 5)}. That part of the way "
                "is measured and paid as a straight line. Check their coordinates, and that the file covers them."
            )
        if joined.gap_metres:
            yield (
                f"{mode.phrase.capitalize()}, {self.name} falls into pieces, as extracts do at their edge. "
                f"{counted(len(joined.gap_metres), 'gap')} of up to {max(joined.gap_metres):,.0f} m had to be crossed "
                "in a straight line, so some ways are too short. A file of a larger area may have the missing streets."
            )
        both_ways = (table_cm < NO_WAY) & (table_cm.T < NO_WAY)
        if apart := [ids[at] for at in np.flatnonzero(~both_ways[both_ways.sum(axis=1).argmax()])]:
            yield (
                f"No way {mode.phrase} joins {listed(apart, 5)} to the other {noun}s. Tasks there are left to recruits "
                f"and to workers who start there. If there is a bridge, {self.name} lacks it: use a wider extract."
            )
