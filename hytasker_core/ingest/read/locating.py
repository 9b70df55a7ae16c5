"""Find the known tower that each row means, by its id or else by its coordinates."""

from collections.abc import Sequence

import numpy as np

from hytasker_core.base.arrays import Bools, Ints, by_row
from hytasker_core.base.text import counted, shortened
from hytasker_core.geo.globe import nearest
from hytasker_core.geo.places import Towers
from hytasker_core.ingest.audit.row_audit import RowAudit
from hytasker_core.ingest.infer.tower_links import UNKNOWN_TOWERS
from hytasker_core.ingest.read.positions import NO_POSITION, SAME_PLACE_KM, positions
from hytasker_core.ingest.roles import Role
from hytasker_core.ingest.values.ids import AMBIGUOUS, BLANKS, NO_MATCH, IdMatcher, leader_of
from hytasker_core.ingest.values.text import equal

NOT_LISTED = "tower not listed"
_LONGEST_REACH_KM = 3.0


def locate(
    rows: RowAudit,
    towers: Towers,
    *,
    unplaced: Sequence[str] = (),
    reach_km: float | None = None,
    optional: bool = False,
    among: Bools | bool = True,
    told_as: str = "at the nearest tower",
) -> Ints:
    """Each row's tower. Those `among` the rows with none are dropped, unless they name no place and that is `optional`.

    Coordinates go to the nearest tower within `reach_km`: by default, the usual distance between towers.
    """
    tower, nameless, misses = match_ids(rows, towers, unplaced)
    lost = (tower < 0) & rows.kept
    if Role.LAT in rows.fields and lost.any():
        lat, lon, placed = positions(rows)
        reach_km = reach_km or _usual_spacing(towers)
        found, km = nearest(towers, lat[lost & placed], lon[lost & placed])
        tower = tower.copy()
        tower[lost & placed] = np.where(km <= reach_km, found, NO_MATCH)
        if near := int(np.sum(km <= reach_km)):
            farthest = km[km <= reach_km].max()
            rows.assumed.append(("Places", f"{counted(near, 'row')} {told_as}, up to {farthest:.2f} km away"))
        misses = {f"over {reach_km:.2f} km from every tower": placed, **misses}
        misses[NO_POSITION] = ~equal(rows.fields[Role.LAT], "") | ~equal(rows.fields[Role.LON], "")
    if not optional:
        misses["no tower recorded" if Role.TOWER in rows.fields else NO_POSITION] = nameless
    for reason, missed in misses.items():
        rows.drop(missed & (tower < 0) & among, reason)
    return tower


def match_ids(rows: RowAudit, towers: Towers, unplaced: Sequence[str] = ()) -> tuple[Ints, Bools, dict[str, Bools]]:
    """Each row's tower or NO_MATCH, the rows that give no id, and the rows of each other reason for a miss."""
    ids, codes = rows.ids(Role.TOWER)
    known = (*towers.ids, *unplaced)
    found = IdMatcher(known).positions(ids)
    if NO_MATCH in found and (leaders := tuple(map(leader_of, towers.ids))) != towers.ids:
        found = np.where(found == NO_MATCH, IdMatcher(leaders).positions(ids), found)
    note_spellings(rows, ids, found, known)
    nameless = np.array([name in BLANKS or name in UNKNOWN_TOWERS for name in ids], bool)
    misses = {
        "tower has no usable position": found >= len(towers),
        "id fits several towers": found == AMBIGUOUS,
        NOT_LISTED: (found == NO_MATCH) & ~nameless,
    }
    tower = by_row(np.where((found >= 0) & (found < len(towers)), found, NO_MATCH).astype(np.int32), codes)
    return tower, by_row(nameless, codes), {reason: missed[codes] for reason, missed in misses.items() if missed.any()}


def note_spellings(rows: RowAudit, ids: Sequence[str], found: Ints, known: Sequence[str]) -> None:
    if loose := [(name, known[at]) for name, at in zip(ids, found, strict=True) if at >= 0 and name != known[at]]:
        written, meant = map(shortened, loose[0])
        rows.assumed.append(("Ids", f"{len(loose):,} matched in another spelling, such as {written!r} for {meant!r}"))


def _usual_spacing(towers: Towers) -> float:
    lat, lon = np.unique(np.column_stack([towers.lat, towers.lon]), axis=0).T
    if len(lat) < 2:
        return _LONGEST_REACH_KM
    apart = nearest(Towers.at([""] * len(lat), lat, lon), lat, lon, rank=2)[1]
    return float(np.clip(np.median(apart), SAME_PLACE_KM, _LONGEST_REACH_KM))
