"""Place the rows of a task list or a roster: at their own coordinates, and in a campaign with calls also at a tower.

A spot is a latitude and a longitude.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hytasker_core.base.arrays import Bools, Floats, Ints
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.issues import Issue, Remedy
from hytasker_core.base.text import listed
from hytasker_core.geo.globe import SAMPLE_TOWN_AT, km_apart, nearest
from hytasker_core.geo.places import Places, Towers
from hytasker_core.geo.projection import lon_scale_at
from hytasker_core.ingest.checks.strays import in_main_town, mirror_the_town, strays_among
from hytasker_core.ingest.read.lists.list_rows import ListRows
from hytasker_core.ingest.read.locating import locate, match_ids
from hytasker_core.ingest.read.positions import NO_POSITION, Positions, has_coordinate_cells, read_positions
from hytasker_core.ingest.values.zones import share_on_land
from hytasker_core.model.user_lists import Spot

_OUT_OF_TOWN_KM = 150
"""A position that is farther than this from every known place is a mistake."""
_FAR_FROM_TOWN_KM = 25
_MAX_STRETCH = 0.05
"""The share by which a second town may stretch or shrink the distances in the main one."""
_STRAY = "far from the tasks; check its signs and which is the latitude"
_MAX_ROWS_LISTED = 10
_TOO_FAR_FROM_TOWER_KM = 50
_FAR_FROM_TOWER_KM = 1.0
_ANY_DISTANCE_KM = 30_000.0
_AT_THE_TOWER_KM = 0.002
_DECIMALS = 7


class Placement(NamedTuple):
    """Where one row is. Both fields are None if the row gives no place."""

    tower: str | None
    """A tower's id. None in a campaign with no calls."""
    spot: Spot | None
    """None where the row is at its tower."""


def tower_and_spot(towers: Towers, lat: float, lon: float) -> Placement:
    """Place one position, such as a click on a map. A campaign with no calls has no towers."""
    if not towers:
        return Placement(None, (lat, lon))
    km = towers.km_from(lat, lon)
    tower = towers.ids[km.argmin()]
    if km.min() > _AT_THE_TOWER_KM:
        return Placement(tower, (lat, lon))
    return Placement(tower, None)


def place_at_towers(
    rows: ListRows, towers: Towers, *, may_name_no_place: bool = False, needs_place: Bools | bool = True
) -> list[Placement]:
    """Place each row at the tower that it names, or at the nearest. Drop those that need a place and get none.

    `may_name_no_place` keeps rows whose place is blank. `needs_place` marks the rows that need a place.
    """
    positions = read_positions(rows.audit)
    tower_of_row = locate(
        rows.audit,
        towers,
        reach_km=_ANY_DISTANCE_KM,
        may_name_no_place=may_name_no_place,
        needs_place=needs_place,
        wording="at their own coordinates, with the nearest tower",
    )
    km = km_apart(positions.lat, positions.lon, towers.lat[tower_of_row], towers.lon[tower_of_row])
    km = np.where(positions.is_placed & (tower_of_row >= 0), km, 0)
    _check_distances_to_towers(rows, km, positions.is_placed, needs_place)

    placements = []
    for tower, spot, km_from_tower in zip(tower_of_row, _spots(positions), km, strict=True):
        if tower < 0:
            placements.append(Placement(None, None))
        elif _AT_THE_TOWER_KM < km_from_tower <= _TOO_FAR_FROM_TOWER_KM:
            placements.append(Placement(towers.ids[tower], spot))
        else:
            placements.append(Placement(towers.ids[tower], None))
    return placements


def place_at_coordinates(
    rows: ListRows, task_places: Places | None = None, *, may_name_no_place: bool = False
) -> list[Placement]:
    """Place each row at its coordinates, in a campaign with no calls.

    Drops rows with no usable position, except blank ones if `may_name_no_place`. Also drops rows far from the
    `task_places`, which are given for a roster, or else far from the other rows.
    """
    positions = read_positions(rows.audit)
    is_unusable = ~positions.is_placed
    if may_name_no_place:
        is_unusable &= has_coordinate_cells(rows.audit)
    rows.audit.drop(is_unusable, NO_POSITION)
    placed_rows = np.flatnonzero(positions.is_placed & rows.audit.kept)
    places = Places.at([""] * len(placed_rows), positions.lat[placed_rows], positions.lon[placed_rows])
    if places and task_places:
        _require_one_town(rows, task_places, places)
        rows.audit.drop(rows_out_of_town(rows, placed_rows, places, task_places, "start"), _STRAY)
    elif places:
        _drop_strays(rows, placed_rows, places)
    return [Placement(None, spot) for spot in _spots(positions)]


def place_at_named_tasks(rows: ListRows, tasks: Towers, placements: Sequence[Placement]) -> list[Placement]:
    """Start volunteers with no coordinates at the task that they name. Drop the row if the name matches no task."""
    task_of_row, has_no_name, _ = match_ids(rows.audit, tasks)
    has_no_spot = np.array([placement.spot is None for placement in placements], bool)
    rows.audit.drop((task_of_row < 0) & ~has_no_name & has_no_spot, "start names no task")
    completed = list(placements)
    for row in np.flatnonzero(has_no_spot & (task_of_row >= 0)).tolist():
        task = task_of_row[row]
        completed[row] = Placement(None, (float(tasks.lat[task]), float(tasks.standard_lon[task])))
    return completed


def rows_out_of_town(rows: ListRows, placed_rows: Ints, places: Places, town: Places, noun: str) -> Bools:
    """Which rows have a start or an end, as `noun` says, that is a mistake. Warns of all that are far from the town.

    `places` has one place for each of the `placed_rows`.
    """
    _, km = nearest(town, places.lat, places.lon)
    is_mistake = (km > _OUT_OF_TOWN_KM) | mirror_the_town(town, places.lat, places.lon)
    _warn_of_far_rows(rows, placed_rows, km, f"The {noun} is far from every {town.noun}")
    return np.isin(np.arange(len(rows)), placed_rows[is_mistake])


def _spots(positions: Positions) -> list[Spot | None]:
    spots: list[Spot | None] = [None] * len(positions.lat)
    for row in np.flatnonzero(positions.is_placed).tolist():
        spots[row] = (round(float(positions.lat[row]), _DECIMALS), round(float(positions.lon[row]), _DECIMALS))
    return spots


def _check_distances_to_towers(rows: ListRows, km: Floats, is_placed: Bools, needs_place: Bools | bool) -> None:
    """Warn of rows that are far from their towers, and drop those much too far. Refuse a list of another town."""
    is_too_far = km > _TOO_FAR_FROM_TOWER_KM
    rows.audit.drop_totals(is_too_far)
    placed_rows = rows.kept_among(is_placed)
    if placed_rows and is_too_far[placed_rows].all():
        message = (
            f"The places in {rows.name} are {km[placed_rows].min():,.0f} km or more from every tower. "
            "Load the calls of that city first, plan with no calls"
        )
        raise HyTaskerError(Issue("far-from-towers", message, Remedy.naming("no_calls"), ", or check the coordinates."))
    if far_rows := rows.kept_among(km > _FAR_FROM_TOWER_KM):
        examples = listed([f"{rows.audit.where(row)} ({km[row]:,.1f} km)" for row in far_rows], 5)
        rows.warnings.append(
            f"Over {_FAR_FROM_TOWER_KM:g} km from its tower, in {rows.name}: {examples}. Check the coordinates."
        )
    rows.audit.drop(is_too_far & needs_place, f"over {_TOO_FAR_FROM_TOWER_KM} km from its tower")


def _require_one_town(rows: ListRows, task_places: Places, starts: Places) -> None:
    _, km = nearest(task_places, starts.lat, starts.lon)
    if km.min() > _OUT_OF_TOWN_KM:
        raise HyTaskerError(
            f"The starts in {rows.name} are {km.min():,.0f} km or more from every task. "
            "Check that both lists are of one town, with the latitude in lat and the longitude in lon."
        )


def _drop_strays(rows: ListRows, placed_rows: Ints, places: Places) -> None:
    """Drop the rows that are far from the others by mistake, or so far that one flat map cannot measure both.

    Refuses the list if it is not plain which of its rows are the right ones.
    """
    is_in_town = in_main_town(places)
    if is_in_town.all():
        return
    town = Places((), places.lat[is_in_town], places.lon[is_in_town])
    _, km = nearest(town, places.lat, places.lon)
    is_stray = np.isin(np.arange(len(places)), strays_among(places)[0])
    if abs(lon_scale_at(places.lat[~is_stray].mean()) / town.lon_scale - 1) > _MAX_STRETCH:
        is_stray |= km > _OUT_OF_TOWN_KM
    if is_stray.mean() >= 1 / 2 or _is_ashore(places, is_stray) > _is_ashore(places, ~is_stray):
        raise HyTaskerError(
            f"{rows.name} has places in two parts of the world: {_described(rows, placed_rows, places, ~is_stray)}, "
            f"and {_described(rows, placed_rows, places, is_stray)}. Check the signs and which is the latitude, or "
            "plan each town by itself."
        )
    _warn_of_far_rows(rows, placed_rows, km, "Far from the other places")
    rows.audit.drop(np.isin(np.arange(len(rows)), placed_rows[is_stray]), _STRAY)


def _is_ashore(places: Places, is_wanted: Bools) -> bool:
    """Whether any of the wanted places is where people live. The sample town is at sea on purpose."""
    lat = places.lat[is_wanted]
    lon = places.lon[is_wanted]
    return bool(share_on_land(lat, lon) or np.any(km_apart(lat, lon, *SAMPLE_TOWN_AT) < _OUT_OF_TOWN_KM))


def _described(rows: ListRows, placed_rows: Ints, places: Places, is_wanted: Bools) -> str:
    lines = listed([rows.audit.where(row) for row in placed_rows[is_wanted]], _MAX_ROWS_LISTED)
    return f"near {places.lat[is_wanted][0]:.2f}, {places.standard_lon[is_wanted][0]:.2f} ({lines})"


def _warn_of_far_rows(rows: ListRows, placed_rows: Ints, km: Floats, finding: str) -> None:
    far = np.flatnonzero((km > _FAR_FROM_TOWN_KM) & rows.audit.kept[placed_rows])
    if lines := listed([f"{rows.audit.where(placed_rows[at])} ({km[at]:,.0f} km)" for at in far], _MAX_ROWS_LISTED):
        rows.warnings.append(
            f"{finding}, in {rows.name}: {lines}. Check the signs and which is the latitude. "
            "Any such row that is kept changes all distances and pay a little."
        )
