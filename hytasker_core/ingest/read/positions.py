"""The positions that rows give, and the towers that calls make of their own positions."""

import numpy as np
import pandas as pd

from hytasker_core.base.arrays import Bools, Floats, Ints
from hytasker_core.base.limits import PLACES
from hytasker_core.base.text import counted, listed, shortened
from hytasker_core.geo.globe import km_apart
from hytasker_core.geo.places import Places, Towers
from hytasker_core.ingest.audit.row_audit import RowAudit
from hytasker_core.ingest.roles import Role
from hytasker_core.ingest.values.ids import BLANKS, NO_MATCH
from hytasker_core.ingest.values.numbers import column_of_degrees

NO_POSITION = "no usable position"
SAME_PLACE_KM = 0.1
_STRAY_KM, _STRAY_SPREADS, _STRAY_SHARE = 200, 20, 0.2


def positions(rows: RowAudit) -> tuple[Floats, Floats, Bools]:
    """Each row's latitude and longitude, and whether they are a place. 0, 0 is how systems write none."""
    if Role.LAT not in rows.fields:
        return np.zeros(len(rows)), np.zeros(len(rows)), np.zeros(len(rows), bool)
    lat, lon = (column_of_degrees(rows.fields[role]) for role in (Role.LAT, Role.LON))
    placed = (np.abs(lat) <= 90) & (lon >= -180) & (lon <= 360) & ((lat != 0) | (lon != 0))
    lon = np.where(lon > 180, np.round(lon - 360, 10), lon)
    return np.where(placed, lat, 0), np.where(placed, lon, 0), placed


def places_of_calls(rows: RowAudit) -> tuple[Towers, Ints]:
    """Towers from calls that carry their own coordinates, and each call's tower.

    An id stands at its commonest position. A call far from there, or with no id,
    is at a place of its own, named by its coordinates.
    """
    lat, lon, placed = positions(rows)
    placed &= rows.kept
    spot, first = _spots(lat, lon, placed)
    PLACES.check(len(first), rows.name)
    ids, tower, home_spots = _named_places(rows, spot, len(first))
    homes = first[home_spots]
    if ids:
        home = homes[tower]
        tower[placed & (km_apart(lat, lon, lat[home], lon[home]) > SAME_PLACE_KM)] = NO_MATCH
    nameless = placed & (tower == NO_MATCH)
    number, spots = pd.factorize(spot[nameless])
    tower[nameless] = len(ids) + number
    at = np.concatenate([homes, first[spots]])
    rows.drop(tower == NO_MATCH, NO_POSITION)
    if ids and nameless.any():
        apart = f"{counted(int(nameless.sum()), 'call')} with no id, or far from its usual position,"
        rows.assumed.append(("Places", f"{apart} stand at their own coordinates"))
    taken = set(ids)
    user_lists = (_name_of(lat[row], lon[row]) for row in first[spots])
    return Towers.at([*ids, *(name + " (2)" * (name in taken) for name in user_lists)], lat[at], lon[at]), tower


def _named_places(rows: RowAudit, spot: Ints, spots: int) -> tuple[list[str], Ints, Ints]:
    """The ids that come with a position, each row's number among them, and each id's commonest spot."""
    ids, codes = rows.ids(Role.TOWER)
    named = (spot != NO_MATCH) & np.array([name not in BLANKS for name in ids], bool)[codes]
    pairs, counts = np.unique(codes[named].astype(np.int64) * spots + spot[named], return_counts=True)
    code, home = np.divmod(pairs[np.argsort(-counts, kind="stable")], max(spots, 1))
    code, commonest = np.unique(code, return_index=True)
    number = np.full(len(ids), NO_MATCH, np.int32)
    number[code] = np.arange(len(code))
    return [ids[at] for at in code], number[codes], home[commonest]


def _spots(lat: Floats, lon: Floats, placed: Bools) -> tuple[Ints, Ints]:
    """Number the different positions, to a centimetre, and give a row at each."""
    north, east = (np.rint((degrees[placed] + 180) * 1e7).astype(np.uint64) for degrees in (lat, lon))
    codes, found = pd.factorize(north << np.uint64(32) | east)
    spot, row = np.full(len(lat), NO_MATCH, np.int32), np.zeros(len(found), np.int64)
    spot[placed], row[codes] = codes, np.flatnonzero(placed)
    return spot, row


def _name_of(lat: float, lon: float) -> str:
    north, east = (f"{abs(degrees):.7f}".rstrip("0").rstrip(".") for degrees in (lat, lon))
    return f"{north}{'S' if lat < 0 else 'N'} {east}{'W' if lon < 0 else 'E'}"


def strays_among(towers: Places) -> tuple[Ints, Floats]:
    """The few towers that a lost minus sign or a swapped pair has thrown far from the rest, and how far."""
    km = towers.km_from(float(np.median(towers.lat)), float(np.median(towers.lon)))
    strays = np.flatnonzero(km > max(_STRAY_KM, _STRAY_SPREADS * float(np.median(km))))
    strays = strays if len(strays) <= max(1, _STRAY_SHARE * len(towers)) else strays[:0]
    return strays, km[strays]


def stray_warnings(towers: Towers) -> list[str]:
    strays, km = strays_among(towers)
    if not len(strays):
        return []
    names = listed([shortened(towers.ids[at]) for at in strays], 3)
    return [
        f"Far from the rest, by {km.min():,.0f} km or more: {counted(len(strays), 'tower')} ({names}). "
        "Check the coordinates, or choose an area."
    ]
