"""Build towers from the calls' own coordinates, when there is no table of towers.

A "spot" is a distinct position in the calls, to a centimetre. NO_MATCH stands for no spot or no tower.
"""

from collections.abc import Collection

import numpy as np
import pandas as pd

from hytasker_core.base.arrays import Bools, Floats, Ints
from hytasker_core.base.limits import PLACES
from hytasker_core.base.text import counted
from hytasker_core.geo.globe import km_apart
from hytasker_core.geo.places import Towers
from hytasker_core.ingest.audit.row_audit import RowAudit
from hytasker_core.ingest.mapping.coordinate_text import SAME_PLACE_KM, degrees_text, hemisphere_at
from hytasker_core.ingest.read.positions import NO_POSITION, read_positions
from hytasker_core.ingest.values.ids import BLANKS, NO_MATCH
from hytasker_core.ingest.vocabulary.roles import Role

_UNITS_PER_DEGREE = 1e7


def towers_of_calls(rows: RowAudit) -> tuple[Towers, Ints]:
    """The towers, and each row's number among them. Rows with no position are dropped.

    A tower id is placed at its commonest position. A call far from there, or with no id, gets a tower at its own
    position, which is named by its coordinates.
    """
    lat, lon, is_placed = read_positions(rows)
    is_placed &= rows.kept
    spot_of_row, row_of_spot = _number_spots(lat, lon, is_placed)
    PLACES.check(len(row_of_spot), rows.name)
    ids, tower, named_spots = _named_towers(rows, spot_of_row, len(row_of_spot))
    named_rows = row_of_spot[named_spots]
    if ids:
        usual_row = named_rows[tower]
        is_far = km_apart(lat, lon, lat[usual_row], lon[usual_row]) > SAME_PLACE_KM
        tower[is_placed & is_far] = NO_MATCH

    is_unnamed = is_placed & (tower == NO_MATCH)
    numbers, unnamed_spots = pd.factorize(spot_of_row[is_unnamed])
    tower[is_unnamed] = len(ids) + numbers
    unnamed_rows = row_of_spot[unnamed_spots]
    rows.drop(tower == NO_MATCH, NO_POSITION)
    if ids and is_unnamed.any():
        calls = counted(int(is_unnamed.sum()), "call")
        note = f"{calls} with no id, or far from its usual position, stand at their own coordinates"
        rows.assumed.append(("Places", note))

    taken_ids = set(ids)
    made_up_ids = [_id_from_coordinates(lat[row], lon[row], taken_ids) for row in unnamed_rows]
    tower_rows = np.concatenate([named_rows, unnamed_rows])
    return Towers.at([*ids, *made_up_ids], lat[tower_rows], lon[tower_rows]), tower


def _number_spots(lat: Floats, lon: Floats, is_placed: Bools) -> tuple[Ints, Ints]:
    """Each row's spot, and a row at each spot."""
    # Each coordinate, shifted to be non-negative, fits in 32 bits, so that a position packs into one integer.
    north = np.rint((lat[is_placed] + 180) * _UNITS_PER_DEGREE).astype(np.uint64)
    east = np.rint((lon[is_placed] + 180) * _UNITS_PER_DEGREE).astype(np.uint64)
    numbers, spots = pd.factorize(north << np.uint64(32) | east)
    spot_of_row = np.full(len(lat), NO_MATCH, np.int32)
    spot_of_row[is_placed] = numbers
    row_of_spot = np.zeros(len(spots), np.int64)
    row_of_spot[numbers] = np.flatnonzero(is_placed)
    return spot_of_row, row_of_spot


def _named_towers(rows: RowAudit, spot_of_row: Ints, spot_count: int) -> tuple[list[str], Ints, Ints]:
    """The ids that come with a position, each row's index among them or NO_MATCH, and each id's commonest spot."""
    ids, id_of_row = rows.ids(Role.TOWER)
    is_real_id = np.array([name not in BLANKS for name in ids], bool)
    has_both = (spot_of_row != NO_MATCH) & is_real_id[id_of_row]
    # Each pair of an id and a spot is packed into one number, to be counted.
    packed_pairs = id_of_row[has_both].astype(np.int64) * spot_count + spot_of_row[has_both]
    pairs, counts = np.unique(packed_pairs, return_counts=True)
    id_of_pair, spot_of_pair = np.divmod(pairs[np.argsort(-counts, kind="stable")], max(spot_count, 1))
    placed_ids, commonest_pair = np.unique(id_of_pair, return_index=True)
    tower_of_id = np.full(len(ids), NO_MATCH, np.int32)
    tower_of_id[placed_ids] = np.arange(len(placed_ids))
    return [ids[number] for number in placed_ids], tower_of_id[id_of_row], spot_of_pair[commonest_pair]


def _id_from_coordinates(lat: float, lon: float, taken_ids: Collection[str]) -> str:
    """An id such as "5.32N 4.02W"."""
    sides = hemisphere_at(lat, lon)
    name = f"{degrees_text(abs(lat), 7)}{sides[0]} {degrees_text(abs(lon), 7)}{sides[1]}"
    if name in taken_ids:
        return f"{name} (2)"
    return name
