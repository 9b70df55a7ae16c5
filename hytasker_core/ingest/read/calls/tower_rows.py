"""Read a table of towers by its mapping, and check that the calls' own coordinates agree with it."""

from dataclasses import dataclass

import numpy as np

from hytasker_core.base.arrays import Ints
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.issues import Issue, Notice
from hytasker_core.base.limits import PLACES
from hytasker_core.base.text import counted, listed, shortened
from hytasker_core.geo.globe import km_apart
from hytasker_core.geo.places import Towers
from hytasker_core.ingest.audit.row_audit import RowAudit
from hytasker_core.ingest.checks.totals import drop_totals
from hytasker_core.ingest.choices import ask_for_columns
from hytasker_core.ingest.mapping.column_mapping import MappedTable
from hytasker_core.ingest.mapping.coordinate_text import SAME_PLACE_KM
from hytasker_core.ingest.read.fields import read_fields
from hytasker_core.ingest.read.positions import NO_POSITION, Positions, read_positions
from hytasker_core.ingest.values.ids import BLANKS
from hytasker_core.ingest.values.numbers import parse_degrees_column
from hytasker_core.ingest.values.text import cells_at, sample_positions
from hytasker_core.ingest.vocabulary.roles import Role

_FAR_FROM_ALL_KM = 100
_OUT_OF_RANGE_KM = 40
"""No phone reaches a tower this far away."""


@dataclass(frozen=True)
class TowerList:
    """The towers of a table, and what became of each of its rows."""

    towers: Towers
    rows: RowAudit
    unplaced_ids: tuple[str, ...]
    """Ids that are listed with no position, or with several."""
    issues: tuple[Notice, ...]


def read_towers(table: MappedTable) -> TowerList:
    """Read one tower for each id. An id that is listed at several positions is left out."""
    rows = RowAudit("Towers", [read_fields(table)])
    ids, id_of_row = rows.ids(Role.TOWER)
    PLACES.check(len(ids), rows.name)
    positions = read_positions(rows)
    rows.drop(np.array([name in BLANKS for name in ids], bool)[id_of_row], "no id")
    rows.drop(~positions.is_placed, NO_POSITION)
    rows.require_kept_rows("Give each tower an id, a latitude and a longitude in degrees.")
    _drop_far_totals(rows, positions)
    issues = [*table.mapping.issues, *drop_totals(rows)]
    conflicting = _drop_repeated_ids(rows, id_of_row, len(ids), positions)
    advice = "Give each tower an id of its own, or choose the column"
    rows.require_kept_rows(Issue("no-tower-ids", advice, ask_for_columns("towers", "tower"), "."))

    if len(conflicting):
        examples = listed([shortened(ids[number]) for number in conflicting], 3)
        issues.append(
            f"{rows.name} lists {counted(len(conflicting), 'id')} at several positions ({examples}). "
            "Those towers and their calls are left out."
        )
    kept = rows.kept
    towers = Towers.at([ids[number] for number in id_of_row[kept]], positions.lat[kept], positions.lon[kept])
    unplaced_ids = tuple(name for name in ids if name not in towers.index)
    return TowerList(towers, rows, unplaced_ids, tuple(issues))


def _drop_far_totals(rows: RowAudit, positions: Positions) -> None:
    """Drop a row labelled "Total" whose coordinates are a valid position, but far from the towers."""
    lat, lon, is_placed = positions
    km_from_middle = km_apart(lat, lon, float(np.median(lat[is_placed])), float(np.median(lon[is_placed])))
    rows.drop_totals(km_from_middle > _FAR_FROM_ALL_KM)


def _drop_repeated_ids(rows: RowAudit, id_of_row: Ints, id_count: int, positions: Positions) -> Ints:
    """Keep only the first row of each id, and none of an id with several positions. Returns those ids' indices."""
    lat, lon, _ = positions
    first_row_of_id = np.zeros(id_count, np.int64)
    kept_backwards = np.flatnonzero(rows.kept)[::-1]  # Of several writes to one id, the last stays.
    first_row_of_id[id_of_row[kept_backwards]] = kept_backwards
    first_row = first_row_of_id[id_of_row]
    is_elsewhere = km_apart(lat, lon, lat[first_row], lon[first_row]) > SAME_PLACE_KM
    conflicting = np.unique(id_of_row[rows.kept & is_elsewhere])
    rows.drop(np.isin(id_of_row, conflicting), "id listed at several positions")
    rows.drop(first_row != np.arange(len(rows)), "id listed again at the same position")
    return conflicting


def check_positions_agree(calls: RowAudit, tower_list: TowerList, tower_of_call: Ints) -> None:
    """Refuse calls whose own coordinates are far from their towers. Numeric ids could match another city's towers."""
    if Role.LAT not in calls.fields or not calls.count:
        return
    kept = np.flatnonzero(calls.kept)
    sampled = kept[sample_positions(len(kept))]
    lat = parse_degrees_column(cells_at(calls.fields[Role.LAT], sampled))
    lon = parse_degrees_column(cells_at(calls.fields[Role.LON], sampled))
    tower = tower_of_call[sampled]
    km = km_apart(lat, lon, tower_list.towers.lat[tower], tower_list.towers.lon[tower])
    if np.mean((km > _OUT_OF_RANGE_KM) & (lat != 0)) > 0.5:
        raise HyTaskerError(
            f"{calls.name} has its own coordinates, about {np.nanmedian(km):,.0f} km from the towers of the same ids "
            f"in {tower_list.rows.name}. Check that the files belong together, or leave out the tower table."
        )
