"""Flatten parsed JSON, in which numbers are still strings, into rows.

A record is a JSON object. In a list of records that name places or people, each record becomes a row and inherits the
plain values around the list. So a list of people, each with a list of points, gives one row for each point, with its
person. A role is what a value is for (user, time, tower, latitude ...), as its key suggests.
"""

import re
from collections.abc import Iterator, Mapping
from typing import Any, TypeAlias

from hytasker_core.base import limits
from hytasker_core.ingest.formats.json_keys import KeyPath, roles_of_paths
from hytasker_core.ingest.formats.json_layouts import RECORDS_TO_JUDGE, records_in
from hytasker_core.ingest.formats.json_shapes import ShapeConverter
from hytasker_core.ingest.vocabulary.roles import Role

Cells: TypeAlias = dict[KeyPath, str]
"""Plain values, by the keys that lead to them within a record."""
RecordLists: TypeAlias = dict[KeyPath, list[Any]]
"""Lists of records, by the keys that lead to them within a record."""

_PLACE_OR_PERSON_ROLES = {Role.LAT, Role.TOWER, Role.USER}
_DATE_WITHOUT_CLOCK = re.compile(r"[^:]{6,12}")
_SIZE_OF_A_RESPONSE = re.compile(r"(?i)(@odata\.|(total|item|record|result|row)s?_?)?(count|total|limit|offset|pages?)")
"""What a web service says of its whole answer. Passed down, a count of 4 would make four tasks of each row."""
_MAX_ITEMS_IN_A_CELL = 4


class Flattener:
    """Flattens the values of one file. `shapes` turns any geometry among them into a latitude and a longitude."""

    def __init__(self, file: str, shapes: ShapeConverter) -> None:
        self._file = file
        self._shapes = shapes

    def rows(self, document: Any) -> Iterator[tuple[KeyPath, Cells]]:
        """Yield a pair for each row: the path to the list that it comes from, and its cells."""
        records = records_in(document)
        for record in records:
            yield from self._flatten(record, path=(), inherited={})
        if not records and isinstance(document, dict):
            yield from self._flatten(document, path=(), inherited={}, is_document=True)

    def _flatten(
        self, record: Mapping[str, Any], path: KeyPath, inherited: Cells, *, is_document: bool = False
    ) -> Iterator[tuple[KeyPath, Cells]]:
        """Yield the rows of the lists inside a record, or the record itself if it has no list of rows."""
        limits.LEVELS.check(len(path), self._file)
        cells, lists = self._split(record)
        row_lists = self._choose_row_lists(cells, lists, is_document=is_document)
        if not row_lists:
            yield path, cells | {key: cell for key, cell in inherited.items() if key not in cells}
        if is_document:
            cells = {key: cell for key, cell in cells.items() if not _SIZE_OF_A_RESPONSE.fullmatch(key[-1])}
        for list_path, inner_records in row_lists.items():
            outer_cells = inherited | _qualify_id_and_name(cells, path)
            passed_down = _inheritable_cells(outer_cells, self._roles_in(inner_records))
            for inner_record in inner_records:
                yield from self._flatten(inner_record, path + list_path, passed_down)

    def _choose_row_lists(self, cells: Cells, lists: RecordLists, *, is_document: bool) -> RecordLists:
        """The lists in a record whose items become rows. `is_document` marks a top-level object that is not a table."""
        if not lists:
            return {}
        chosen = {path: records for path, records in lists.items() if self._names_places_or_people(records)}
        roles = roles_of_paths(cells)
        if is_document and not chosen and not roles & {Role.LAT, Role.TOWER}:
            chosen = lists
        # A record with a time and a place may list the masts that the phone could hear. Masts are not rows.
        if {Role.TIME, Role.LAT} <= roles:
            chosen = {path: records for path, records in chosen.items() if Role.TIME in self._roles_in(records)}
        return chosen

    def _names_places_or_people(self, records: list[Any], depth: int = 0) -> bool:
        """Whether the first records of a list, or those of any list inside them, name a place or a person."""
        limits.LEVELS.check(depth, self._file)
        if self._roles_in(records) & _PLACE_OR_PERSON_ROLES:
            return True
        for record in records[:RECORDS_TO_JUDGE]:
            _, lists = self._split(record)
            if any(self._names_places_or_people(inner_records, depth + 1) for inner_records in lists.values()):
                return True
        return False

    def _roles_in(self, records: list[Any]) -> set[Role]:
        """The roles of the plain values in the first records of a list."""
        paths: set[KeyPath] = set()
        for record in records[:RECORDS_TO_JUDGE]:
            cells, _ = self._split(record)
            paths.update(cells)
        return roles_of_paths(paths)

    def _split(self, record: Mapping[str, Any], prefix: KeyPath = ()) -> tuple[Cells, RecordLists]:
        """Split a record, with the objects nested in it, into its plain values and its lists of records."""
        limits.LEVELS.check(len(prefix), self._file)
        cells: Cells = {}
        lists: RecordLists = {}
        for key, value in self._shapes.convert(record).items():
            path = (*prefix, key)
            if isinstance(value, str):
                cells[path] = value
            elif records := records_in(value):
                lists[path] = records
            elif isinstance(value, dict):
                inner_cells, inner_lists = self._split(value, path)
                cells |= inner_cells
                lists |= inner_lists
            elif value is not None:
                cells[path] = _cell_text(value)
        return cells, lists


def _qualify_id_and_name(cells: Cells, list_path: KeyPath) -> Cells:
    """Prefix the keys "id" and "name" with their owner, for inheriting rows: "user.id" in a list called "users"."""
    owner = "parent"
    if list_path:
        owner = list_path[-1].removesuffix("s") or owner
    qualified = {}
    for path, cell in cells.items():
        if path in (("id",), ("name",)):
            path = (owner, *path)
        qualified[path] = cell
    return qualified


def _inheritable_cells(cells: Cells, inner_roles: set[Role]) -> Cells:
    """The cells that inner rows with these roles inherit.

    Rows with their own time or place have no use for when the file was made, or where a trip began. A bare date is
    still inherited, since the rows may have only clock times.
    """
    superseded_roles = inner_roles & {Role.TIME}
    if Role.LAT in inner_roles:
        superseded_roles |= {Role.LAT, Role.LON}
    inheritable = {}
    for path, cell in cells.items():
        clashing_roles = roles_of_paths([path]) & superseded_roles
        is_bare_date = Role.TIME in clashing_roles and "date" in path and _DATE_WITHOUT_CLOCK.fullmatch(cell)
        if is_bare_date or not clashing_roles:
            inheritable[path] = cell
    return inheritable


def _cell_text(value: Any) -> str:
    """The text for a boolean, or for a list of plain values such as a pair of coordinates."""
    if isinstance(value, list):
        return ", ".join(item for item in value[:_MAX_ITEMS_IN_A_CELL] if isinstance(item, str))
    return str(value).lower()
