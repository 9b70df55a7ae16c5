"""Where the rows of a list are: at their own coordinates, and with calls also at a tower."""

import numpy as np

from hytasker_core.base.arrays import Bools, Floats
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.issues import Issue, Remedy
from hytasker_core.base.text import listed
from hytasker_core.geo.globe import km_apart, nearest
from hytasker_core.geo.places import Places, Towers
from hytasker_core.ingest.audit.row_audit import RowAudit
from hytasker_core.ingest.read.lists.list_table import ListTable, cells_of
from hytasker_core.ingest.read.locating import locate, match_ids
from hytasker_core.ingest.read.positions import NO_POSITION, positions, strays_among
from hytasker_core.ingest.roles import Role
from hytasker_core.model.user_lists import Spot

ELSEWHERE_KM = 50
OUT_OF_TOWN_KM = 150
_FAR_KM = 1.0
_ANY_DISTANCE_KM = 30_000.0
_AT_THE_TOWER_KM = 0.002
_DECIMALS = 7


def tower_and_spot(towers: Towers, lat: float, lon: float) -> tuple[str | None, Spot | None]:
    if not towers:
        return None, (lat, lon)
    km = towers.km_from(lat, lon)
    return towers.ids[km.argmin()], (lat, lon) if km.min() > _AT_THE_TOWER_KM else None


def placed_rows(
    own: ListTable, rows: RowAudit, towers: Towers, *, optional: bool = False, among: Bools | bool = True
) -> list[tuple[str | None, Spot | None]]:
    """Each row's tower and own spot. Those `among` the rows that cannot be placed are dropped, as by `locate`."""
    lat, lon, placed = positions(rows)
    spots = [
        (round(north, _DECIMALS), round(east, _DECIMALS))
        for north, east in zip(lat.tolist(), lon.tolist(), strict=True)
    ]
    if not towers:
        is_given = np.array(
            [bool(a or b) for a, b in zip(*(cells_of(rows, role) for role in (Role.LAT, Role.LON)), strict=True)], bool
        )
        rows.drop(~placed & (is_given | (not optional)), NO_POSITION)
        _drop_strays(own, rows, lat, lon, placed & rows.kept)
        return [(None, spot if known else None) for spot, known in zip(spots, placed, strict=True)]
    told_as = "at their own coordinates, with the nearest tower"
    tower = locate(rows, towers, reach_km=_ANY_DISTANCE_KM, optional=optional, among=among, told_as=told_as)
    km = np.where(placed & (tower >= 0), km_apart(lat, lon, towers.lat[tower], towers.lon[tower]), 0)
    _judge_distances(own, rows, km, placed, among)
    return [
        (towers.ids[at] if at >= 0 else None, spot if _AT_THE_TOWER_KM < apart <= ELSEWHERE_KM else None)
        for at, spot, apart in zip(tower, spots, km, strict=True)
    ]


def at_landmarks(
    rows: RowAudit, landmarks: Towers, places: list[tuple[str | None, Spot | None]]
) -> list[tuple[str | None, Spot | None]]:
    """With no calls, a row that has no coordinates may name a task."""
    found, nameless, _ = match_ids(rows, landmarks)
    rows.drop((found < 0) & ~nameless & np.array([not spot for _, spot in places], bool), "start names no task")
    spots = list(zip(landmarks.lat.tolist(), landmarks.standard_lon.tolist(), strict=True))
    return [(None, spot or (spots[at] if at >= 0 else None)) for (_, spot), at in zip(places, found, strict=True)]


def _judge_distances(own: ListTable, rows: RowAudit, km: Floats, placed: Bools, among: Bools | bool) -> None:
    rows.drop_totals(km > ELSEWHERE_KM)
    if (placed & rows.kept).any() and (least := km[placed & rows.kept].min()) > ELSEWHERE_KM:
        raise HyTaskerError(
            Issue(
                "far-from-towers",
                f"The places in {rows.name} are {least:,.0f} km or more from every tower. "
                "Load the calls of that city first, plan with no calls",
                Remedy.naming("no_calls"),
                ", or check the coordinates.",
            )
        )
    if far := np.flatnonzero((km > _FAR_KM) & rows.kept).tolist():
        shown = listed([f"{rows.where(row)} ({km[row]:,.1f} km)" for row in far], 5)
        own.warnings.append(f"Over {_FAR_KM:g} km from its tower, in {rows.name}: {shown}. Check the coordinates.")
    rows.drop((km > ELSEWHERE_KM) & among, f"over {ELSEWHERE_KM} km from its tower")


def _drop_strays(own: ListTable, rows: RowAudit, lat: Floats, lon: Floats, placed: Bools) -> None:
    """A lost minus sign or a swapped pair would stretch the map across an ocean."""
    if not len(at := np.flatnonzero(placed)):
        return
    if own.near:
        km = nearest(own.near, lat[at], lon[at])[1]
        if km.min() > OUT_OF_TOWN_KM:
            raise HyTaskerError(
                f"The starts in {rows.name} are {km.min():,.0f} km or more from every task. "
                "Check that both lists are of one town, with the latitude in lat and the longitude in lon."
            )
        strays = at[km > OUT_OF_TOWN_KM]
    else:
        strays = at[strays_among(Places.at([""] * len(at), lat[at], lon[at]))[0]]
    rows.drop(np.isin(np.arange(len(rows)), strays), "far from the tasks; check its signs and which is the latitude")
