"""Lay out a campaign's places, towers first, and find the ways between them."""

from dataclasses import dataclass
from functools import cached_property

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.memo import Memo
from hytasker_core.base.progress import Progress, part_of, silent
from hytasker_core.geo.places import Places, Towers
from hytasker_core.geo.travel import Mode, Travel
from hytasker_core.model.dataset import Dataset
from hytasker_core.model.settings import Settings
from hytasker_core.model.tasks import NO_TOWER
from hytasker_core.model.user_lists import Spot, UserLists
from hytasker_core.scenario.measuring import WITHOUT_STREETS, distance_for, streets_of, travel_for


@dataclass(frozen=True, eq=False)
class Layout:
    towers: Towers
    user_lists: UserLists

    @cached_property
    def places(self) -> Places:
        return self.towers.followed_by(self.user_lists.places)

    @cached_property
    def _place_at(self) -> dict[Spot, int]:
        return {spot: place for place, spot in enumerate(self.user_lists.spots, len(self.towers))}

    def place(self, spot: Spot | None, tower: str | None = None) -> int:
        """The spot's place, or else the tower's, or else -1."""
        return self._place_at[spot] if spot else self.tower(tower)

    def tower(self, tower: str | None) -> int:
        if tower is None:
            return NO_TOWER
        if tower not in self.towers.index:
            raise HyTaskerError(f'The data has no tower "{tower}". Load the tasks and the roster again for this data.')
        return self.towers.index[tower]

    def travels(
        self, dataset: Dataset, settings: Settings, memo: Memo, progress: Progress = silent
    ) -> tuple[Travel, dict[Mode, Travel]]:
        """As the settings say, and on streets by each other mode that the roster names.

        Ways between an organizer's own places are kept in their `memo`, since others may share the streets.
        """
        if (distance := distance_for(dataset, settings.distance)) in WITHOUT_STREETS:
            return WITHOUT_STREETS[distance](self.places), {}
        streets, usual = streets_of(dataset), Mode(settings.travel)

        def by(mode: Mode, progress: Progress) -> Travel:
            if not self.user_lists.spots:
                return travel_for(dataset, Settings(travel=mode), progress)
            key = "travel", dataset.digest, tuple(self.user_lists.spots.items()), mode
            return memo.get(key, lambda: streets.travel_between(self.places, mode, progress), progress)

        modes = list(dict.fromkeys([usual, *(person.limits.travel or usual for person in self.user_lists.roster)]))
        found = {
            mode: by(mode, part_of(progress, n / len(modes), (n + 1) / len(modes))) for n, mode in enumerate(modes)
        }
        return found.pop(usual), found
