"""Infer the `ColumnMapping` of a table of towers, which gives each tower's id and position."""

from dataclasses import dataclass

from hytasker_core.base.issues import Issue, Notice
from hytasker_core.ingest.choices import Choices, ask_for_columns
from hytasker_core.ingest.errors import MissingColumnError
from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.infer.coordinate_guess import CoordinateGuess, Overrides
from hytasker_core.ingest.infer.coordinates import find_coordinates
from hytasker_core.ingest.infer.orientation import complete_format
from hytasker_core.ingest.infer.time_columns import find_times
from hytasker_core.ingest.infer.tower_links import TowerLinker
from hytasker_core.ingest.infer.unused_columns import datum_questions
from hytasker_core.ingest.mapping.column_mapping import ColumnMapping, MappedTable
from hytasker_core.ingest.mapping.columns import Columns, chosen_columns, label_of, offered_for
from hytasker_core.ingest.mapping.seal import is_sealed
from hytasker_core.ingest.vocabulary.roles import Role

TOWER_ROLES = (Role.TOWER, Role.LAT, Role.LON)


@dataclass(frozen=True)
class TowerGuess:
    """A table of towers whose coordinates are settled. Its ids are not, since they depend on what the calls use."""

    table: Table
    coordinates: CoordinateGuess
    chosen_ids: Columns
    """The columns of ids, if the user chose them."""
    issues: tuple[Notice, ...]

    def linker(self) -> TowerLinker:
        """A fresh search for the ids that calls share with this table."""
        return TowerLinker(self.table, self.chosen_ids, taken=self.coordinates.columns)

    def with_ids(self, id_columns: Columns) -> MappedTable:
        """The table with its whole mapping, once the columns of its ids are known."""
        mapping = ColumnMapping(
            columns={Role.TOWER: id_columns},
            coordinates=self.coordinates.format,
            assumed=(("Tower", label_of(self.table, id_columns)), *self.coordinates.assumed),
            issues=self.issues,
        )
        return MappedTable(self.table, mapping)


def infer_towers(table: Table, choices: Choices) -> TowerGuess:
    """Settle the coordinates of a table of towers. Raises if it has none."""
    chosen = chosen_columns(table, choices.towers.columns, TOWER_ROLES)
    offered = offered_for(table, chosen, Role.LAT, Role.LON)
    coordinates = find_coordinates(offered, chosen, decimals=3) or find_coordinates(offered, chosen, decimals=1)
    if coordinates is None:
        raise MissingColumnError(
            Issue(
                "no-tower-coordinates",
                f"{table.name} has no latitude and longitude in degrees or metres. {table.layout} "
                "A tower table needs an id and both of them",
                ask_for_columns("towers", "lat", "lon"),
                ".",
            )
        )
    coordinates = complete_format(coordinates, Overrides.from_choices(choices, "towers"))
    issues = (*coordinates.issues, *datum_questions(table, coordinates.columns, choices.ignore))
    if is_sealed(table):
        issues = ()
    return TowerGuess(table, coordinates, chosen.get(Role.TOWER, ()), issues)


def looks_like_towers(table: Table) -> bool:
    """Whether a table has positions and no times."""
    if find_coordinates(table, {}, decimals=1) is None:
        return False
    try:
        find_times(table, {})
    except MissingColumnError:
        return True
    return False
