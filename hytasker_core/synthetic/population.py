"""A street file in, a dataset of made-up people on its streets out."""

import re
from dataclasses import dataclass, replace

import numpy as np
import shapely

from hytasker_core.base import limits
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.issues import Issue, Remedy
from hytasker_core.base.progress import Progress, part_of, silent
from hytasker_core.base.source import Source
from hytasker_core.base.text import shortened
from hytasker_core.geo.area import EVERYWHERE, Area
from hytasker_core.geo.osm.drawing import frame_and_water
from hytasker_core.geo.osm.extract import Box, Extract
from hytasker_core.geo.osm.osm_reader import OsmReader, refusing_faults, stated_box
from hytasker_core.geo.osm.reader import no_streets, read_streets, spot_text, with_detours
from hytasker_core.geo.osm.street_file import OsmFile, osm_file
from hytasker_core.geo.osm.town_extent import busiest_part, fits_a_town
from hytasker_core.geo.plane import Plane, Shape
from hytasker_core.model.dataset import Dataset
from hytasker_core.synthetic.people import make_up
from hytasker_core.synthetic.recipe import USUAL_RECIPE, Recipe
from hytasker_core.synthetic.settlement import Settlement, settlement_of

_PLAIN_NAMES = {"streets", "map", "export", "interpreter"}
_WORLD = Box(-90, -180, 90, 180)


@dataclass(frozen=True, eq=False)
class Town:
    """The part of a street file that people are made up on. It is read once, for any number of recipes."""

    source: Source
    area: Area
    """As the user gave it."""
    box: Box
    leaves_out_streets: bool
    extract: Extract
    settlement: Settlement

    @property
    def corners(self) -> tuple[float, float, float, float]:
        """The box as an `Area` takes it."""
        south, west, north, east = self.box
        return round(south, 4), round((west + 180) % 360 - 180, 4), round(north, 4), round((east + 180) % 360 - 180, 4)

    @property
    def centre(self) -> tuple[float, float]:
        lat, lon = self.box.centre
        return round(lat, 4), round((lon + 180) % 360 - 180, 4)

    def people(self, recipe: Recipe = USUAL_RECIPE) -> Dataset:
        return make_up(_name(self.source), self.settlement.ground, recipe)

    def populated(self, recipe: Recipe = USUAL_RECIPE, progress: Progress = silent) -> Dataset:
        """The people, with the streets."""
        progress(0, "making up the people")
        dataset = self.people(recipe)
        return replace(dataset, streets=read_streets(self.source, dataset.towers, progress, self.extract))


def read_town(source: Source, area: Area = EVERYWHERE, progress: Progress = silent) -> Town:
    if replace(area, box=None, centre=None, radius_km=EVERYWHERE.radius_km) != EVERYWHERE:
        raise HyTaskerError(
            Issue(
                "area-not-for-made-up-people",
                "The area of made-up people is a box or a circle, with no days, merging or busiest towers. "
                "Set their days and towers instead",
                Remedy.naming("days"),
                Remedy.naming("tower_count"),
                ".",
            )
        )
    file = osm_file(source)
    with refusing_faults(source.name):
        stated = stated_box(file)
        box, is_part = (_box_of(area), False) if area.options else _usual_box(file, source.name, stated, progress)
        if stated and not (box := box.shared_with(stated)):  # type: ignore[assignment]
            raise _empty_area(source.name, stated.centre)
        limits.TOWN_SPAN_KM.check(box.diagonal_km, "The area")
        reader = OsmReader(file, source.name, with_detours(box), part_of(progress, 0.2, 0.8), people_in=box)
        extract = reader.read(stated)
    progress(0.8, "finding where people live and work")
    plane, settlement = Plane(*box.centre), None
    if has_streets := any(extract.by_tags(lambda tags: "highway" in tags)):
        frame, water = frame_and_water(extract, with_detours(box), plane)
        settlement = settlement_of(extract, plane, frame.intersection(_outline(box, area, plane)), water)
    if settlement:
        return Town(source, area, box, is_part, extract, settlement)
    streets_at = tuple(np.median(extract.lines.points, axis=0)) if has_streets else extract.street_elsewhere
    if streets_at is None:
        raise no_streets(source.name)
    if area.options:
        raise _empty_area(source.name, streets_at)
    raise HyTaskerError(
        f"{source.name} has no streets that people could live on: only motorways, closed ways or ways outside its own "
        "bounds. Give an extract that has a town's small streets too."
    )


def _usual_box(file: OsmFile, name: str, stated: Box | None, progress: Progress) -> tuple[Box, bool]:
    """Also tell whether it leaves out some of the streets."""
    if stated and fits_a_town(stated):
        return stated, False
    spots = OsmReader(file, name, _WORLD, part_of(progress, 0, 0.2)).survey()
    if not len(spots):
        raise no_streets(name)
    box = busiest_part(spots)
    return box, bool(((spots - box.corners[0]) % 360 > np.diff(box.corners, axis=0)).any())


def _box_of(area: Area) -> Box:
    if area.box:
        south, west, north, east = area.box
        return Box(south, west, north, east + 360 * (east < west))
    assert area.centre
    return Box(*area.centre, *area.centre).widened(area.radius_km)


def _outline(box: Box, area: Area, plane: Plane) -> Shape:
    outline = plane.rectangle(box.corners)
    if not area.centre:
        return outline
    lat, lon = area.centre
    centre = plane.flat(np.array([lat, lon + 360 * round((plane.lon - lon) / 360)]))
    return outline.intersection(shapely.Point(centre).buffer(1000 * area.radius_km))


def _empty_area(name: str, streets_at: tuple[float, float]) -> HyTaskerError:
    return HyTaskerError(
        f"{name} has no streets to walk in the chosen area. It has some around {spot_text(streets_at)}. "
        "Choose an area there, giving the latitude first."
    )


def _name(source: Source) -> str:
    stem = re.sub(r"(?i)(?<=.)(-latest)?(\.(osm|pbf|xml|gz|bz2|xz))+$", "", source.name)
    folder = source.path.absolute().parent.name if source.path else ""
    return shortened(folder or "Your town" if stem.lower() in _PLAIN_NAMES else stem, 60)
