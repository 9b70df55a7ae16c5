"""Turn a tower table into towers."""

from dataclasses import dataclass, replace

import numpy as np

from hytasker_core.base.issues import Issue, Notice
from hytasker_core.base.limits import PLACES
from hytasker_core.base.text import counted, listed, shortened
from hytasker_core.geo.globe import km_apart
from hytasker_core.geo.places import Towers
from hytasker_core.ingest.audit.row_audit import LISTED_AGAIN, Found, RowAudit
from hytasker_core.ingest.checks.unused import datum_doubts
from hytasker_core.ingest.choices import Choices, naming_columns
from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.infer.chosen import Columns, MissingColumnError, chosen_columns, label_of
from hytasker_core.ingest.infer.coordinates import Coordinates, find_coordinates
from hytasker_core.ingest.infer.orientation import Overrides, oriented
from hytasker_core.ingest.infer.tower_links import ids_in
from hytasker_core.ingest.read.positions import NO_POSITION, SAME_PLACE_KM, positions
from hytasker_core.ingest.roles import Role
from hytasker_core.ingest.values.ids import BLANKS

TOWER_ROLES = (Role.TOWER, Role.LAT, Role.LON)
_FAR_FROM_ALL_KM = 100


@dataclass(frozen=True)
class TowerFile:
    """A tower table whose ids are not settled yet, since they depend on what the calls use."""

    table: Table
    coordinates: Coordinates
    chosen_ids: Columns

    @classmethod
    def of(cls, table: Table, choices: Choices) -> "TowerFile":
        chosen = chosen_columns(table, choices.towers.columns, TOWER_ROLES)
        pair = find_coordinates(table, chosen, decimals=3) or find_coordinates(table, chosen, decimals=1)
        if pair is None:
            raise MissingColumnError(
                Issue(
                    "no-tower-coordinates",
                    f"{table.name} has no latitude and longitude in degrees or metres. {table.layout} "
                    "A tower table needs an id and both of them",
                    naming_columns("towers", "lat", "lon"),
                    ".",
                )
            )
        pair = oriented(pair, Overrides.by(choices, table.name, "towers"))
        doubts = (*pair.warnings, *datum_doubts(table, pair.columns, choices.ignore))
        return cls(table, replace(pair, warnings=doubts), chosen.get(Role.TOWER, ()))


@dataclass(frozen=True)
class TowerList:
    towers: Towers
    rows: RowAudit
    unplaced: tuple[str, ...]
    """Ids that are listed with no position, or with several."""
    warnings: tuple[Notice, ...]


def list_towers(file: TowerFile, id_columns: Columns) -> TowerList:
    fields = {Role.TOWER: ids_in(file.table, id_columns), **file.coordinates.fields}
    assumed = [("Tower", label_of(file.table, id_columns)), *file.coordinates.assumed]
    rows = RowAudit("Towers", [Found(file.table, fields, assumed)])
    ids, codes = rows.ids(Role.TOWER)
    PLACES.check(len(ids), rows.name)
    lat, lon, placed = positions(rows)
    rows.drop(np.array([name in BLANKS for name in ids], bool)[codes], "no id")
    rows.drop(~placed, NO_POSITION)
    rows.require_some("Give each tower an id, a latitude and a longitude in degrees.")
    # The sum of a few small coordinates is a position too, but one far from every tower.
    far = km_apart(lat, lon, float(np.median(lat[placed])), float(np.median(lon[placed]))) > _FAR_FROM_ALL_KM
    rows.drop_totals(far & (np.arange(len(rows)) >= np.flatnonzero(placed)[-3:][0]))

    first = np.zeros(len(ids), np.int64)
    kept = np.flatnonzero(rows.kept)[::-1]
    first[codes[kept]] = kept
    home = first[codes]
    torn = np.unique(codes[rows.kept & (km_apart(lat, lon, lat[home], lon[home]) > SAME_PLACE_KM)])
    rows.drop(np.isin(codes, torn), "id listed at several positions")
    rows.drop(home != np.arange(len(rows)), LISTED_AGAIN)
    rows.require_some(
        Issue(
            "no-tower-ids",
            "Give each tower an id of its own, or choose the column",
            naming_columns("towers", "tower"),
            ".",
        )
    )

    warnings = [*file.coordinates.warnings]
    if len(torn):
        warnings.append(
            f"{rows.name} lists {counted(len(torn), 'id')} at several positions "
            f"({listed([shortened(ids[code]) for code in torn], 3)}). Those towers and their calls are left out."
        )
    towers = Towers.at([ids[code] for code in codes[rows.kept]], lat[rows.kept], lon[rows.kept])
    unplaced = tuple(name for name in ids if name not in towers.index)
    return TowerList(towers, rows, unplaced, tuple(warnings))
