"""Which way of measuring the settings ask for."""

from typing import TYPE_CHECKING

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.issues import Issue, Remedy
from hytasker_core.base.progress import Progress, silent
from hytasker_core.geo.travel import Distance, GridTravel, Mode, StraightTravel, Travel
from hytasker_core.model.dataset import Dataset
from hytasker_core.model.settings import Settings

if TYPE_CHECKING:  # Slow to import, and most data comes without.
    from hytasker_core.geo.streets.streets import Streets

WITHOUT_STREETS: dict[Distance, type[Travel]] = {Distance.GRID: GridTravel, Distance.STRAIGHT: StraightTravel}


def distance_for(dataset: Dataset, chosen: str | None) -> Distance:
    return Distance(chosen or (Distance.STREETS if dataset.streets else Distance.GRID))


def travel_for(dataset: Dataset, settings: Settings, progress: Progress = silent) -> Travel:
    """The shortest ways on streets are found at the first call, and kept with the streets."""
    if (distance := distance_for(dataset, settings.distance)) in WITHOUT_STREETS:
        return WITHOUT_STREETS[distance](dataset.towers)
    return streets_of(dataset).travel(Mode(settings.travel), progress)


def streets_of(dataset: Dataset) -> "Streets":
    if dataset.streets is None:
        raise HyTaskerError(
            Issue(
                "no-street-file",
                f"Distances along streets need a street file, and there is none for {dataset.name}. Add one",
                Remedy.naming("streets"),
                ", or choose the grid or the straight line as the distance.",
            )
        )
    return dataset.streets
