"""Find the known tower that each row means, by its id or else by its coordinates.

A tower is given as its position in `towers`, and NO_MATCH (negative) stands for none. `rows` records which rows are
kept, and what the import report says was assumed.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hytasker_core.base.arrays import Bools, Ints, look_up
from hytasker_core.base.text import counted, shortened
from hytasker_core.geo.globe import nearest
from hytasker_core.geo.places import Towers
from hytasker_core.ingest.audit.row_audit import RowAudit
from hytasker_core.ingest.mapping.columns import UNKNOWN_TOWERS
from hytasker_core.ingest.mapping.coordinate_text import SAME_PLACE_KM
from hytasker_core.ingest.read.positions import NO_POSITION, has_coordinate_cells, read_positions
from hytasker_core.ingest.values.ids import AMBIGUOUS, BLANKS, NO_MATCH, IdMatcher, leader_of
from hytasker_core.ingest.vocabulary.roles import Role

NOT_LISTED = "tower not listed"
_LONGEST_REACH_KM = 3.0


class IdMatches(NamedTuple):
    """The result of matching the rows' tower ids."""

    tower: Ints
    """Each row's position in `towers`, or NO_MATCH."""
    has_no_id: Bools
    failures: dict[str, Bools]
    """For each reason why an id finds no tower, the rows that it applies to."""


def locate(
    rows: RowAudit,
    towers: Towers,
    *,
    unplaced_ids: Sequence[str] = (),
    reach_km: float | None = None,
    may_name_no_place: bool = False,
    needs_place: Bools | bool = True,
    wording: str = "at the nearest tower",
) -> Ints:
    """Give each row's tower, and drop the rows that need one and have none.

    `unplaced_ids` are towers that are listed with no usable position. Coordinates go to the nearest tower within
    `reach_km`, by default the usual distance between towers, and `wording` is how the report says so.
    `may_name_no_place` keeps rows whose place is blank. Only rows for which `needs_place` holds are ever dropped.
    """
    tower, has_no_id, failures = match_ids(rows, towers, unplaced_ids)
    is_lost = (tower < 0) & rows.kept
    if Role.LAT in rows.fields and is_lost.any():
        lat, lon, is_placed = read_positions(rows)
        reach_km = reach_km or _usual_spacing_km(towers)
        by_position = is_lost & is_placed
        nearest_tower, km = nearest(towers, lat[by_position], lon[by_position])
        tower = tower.copy()
        tower[by_position] = np.where(km <= reach_km, nearest_tower, NO_MATCH)
        reached_km = km[km <= reach_km]
        if len(reached_km):
            note = f"{counted(len(reached_km), 'row')} {wording}, up to {reached_km.max():.2f} km away"
            rows.assumed.append(("Places", note))
        # The first reason that applies to a row is the one reported.
        failures = {f"over {reach_km:.2f} km from every tower": is_placed, **failures}
        failures[NO_POSITION] = has_coordinate_cells(rows)
    if not may_name_no_place:
        if Role.TOWER in rows.fields:
            failures["no tower recorded"] = has_no_id
        else:
            failures[NO_POSITION] = has_no_id
    for reason, applies in failures.items():
        rows.drop(applies & (tower < 0) & needs_place, reason)
    return tower


def match_ids(rows: RowAudit, towers: Towers, unplaced_ids: Sequence[str] = ()) -> IdMatches:
    """Match each row's id to a tower. A merged cell, such as "T7+3", also matches the id it is named after, "T7"."""
    ids, id_of_row = rows.ids(Role.TOWER)
    known_ids = (*towers.ids, *unplaced_ids)
    found = IdMatcher(known_ids).positions(ids)
    if NO_MATCH in found:
        leaders = tuple(map(leader_of, towers.ids))
        if leaders != towers.ids:
            found = np.where(found == NO_MATCH, IdMatcher(leaders).positions(ids), found)
    note_spellings(rows, ids, found, known_ids)
    is_blank = np.array([name in BLANKS or name in UNKNOWN_TOWERS for name in ids], bool)
    failed_ids = {
        "tower has no usable position": found >= len(towers),
        "id fits several towers": found == AMBIGUOUS,
        NOT_LISTED: (found == NO_MATCH) & ~is_blank,
    }
    tower_of_id = np.where((found >= 0) & (found < len(towers)), found, NO_MATCH).astype(np.int32)
    return IdMatches(
        tower=look_up(tower_of_id, id_of_row),
        has_no_id=look_up(is_blank, id_of_row),
        failures={reason: has_failed[id_of_row] for reason, has_failed in failed_ids.items() if has_failed.any()},
    )


def note_spellings(rows: RowAudit, ids: Sequence[str], found: Ints, known_ids: Sequence[str]) -> None:
    """Say in the report how many ids matched in another spelling. `found` is each id's position in `known_ids`."""
    pairs = [(name, known_ids[position]) for name, position in zip(ids, found, strict=True) if position >= 0]
    if differing := [(written, meant) for written, meant in pairs if written != meant]:
        written, meant = map(shortened, differing[0])
        note = f"{len(differing):,} matched in another spelling, such as {written!r} for {meant!r}"
        rows.assumed.append(("Ids", note))


def _usual_spacing_km(towers: Towers) -> float:
    """The median distance from a tower to its nearest neighbour at another position, clipped to 0.1 to 3 km."""
    lat, lon = np.unique(np.column_stack([towers.lat, towers.lon]), axis=0).T
    if len(lat) < 2:
        return _LONGEST_REACH_KM
    _, km_to_next = nearest(Towers.at([""] * len(lat), lat, lon), lat, lon, rank=2)
    return float(np.clip(np.median(km_to_next), SAME_PLACE_KM, _LONGEST_REACH_KM))
