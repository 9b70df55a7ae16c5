"""Flatten parsed JSON into rows.

A list of records that name places or people gives a row for each, which inherits the plain values around the list. So
a list of people, each with a list of points, comes out like one list of points that each name their person.
"""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import datetime, timedelta
from typing import Any, TypeAlias

from hytasker_core.base import limits
from hytasker_core.ingest.formats.json_keys import Path, roles_at
from hytasker_core.ingest.formats.shapes import position_cells
from hytasker_core.ingest.roles import Role
from hytasker_core.ingest.values.geometry import GEOMETRIES, middle_of_geojson

Cells: TypeAlias = dict[Path, str]
Rows: TypeAlias = Iterator[tuple[Path, Cells]]

_KEY = "key"
"""The column for the keys of an object that holds a record, or a list of them, under each id."""
_OF_A_ROW = {Role.LAT, Role.TOWER, Role.USER}
_DATE = re.compile(r"[^:]{6,12}")
_ITEMS_TO_JUDGE = 20
_ABOUT_THE_FILE = ("crs", "spatialReference", "bbox")


class Flattener:
    """Reads one file, and notes what it meets."""

    def __init__(self, file: str) -> None:
        self._file = file
        self.projection = ""
        self.has_features = self.has_areas = False

    def rows(self, document: Any) -> Rows:
        """Each row, with the path to the list that it is in."""
        for record in _records_in(document) or [document] * isinstance(document, dict):
            yield from self._rows_of(record, (), {}, is_whole=record is document)

    def _rows_of(self, record: Mapping[str, Any], path: Path, outer: Cells, *, is_whole: bool = False) -> Rows:
        limits.LEVELS.check(len(path), self._file)
        user_lists, lists = self._split(record)
        telling = [where for where, items in lists.items() if self._tell_of_rows(items)]
        if is_whole and lists and not telling and not roles_at(user_lists) & {Role.LAT, Role.TOWER}:
            telling = [max(lists, key=lambda where: len(lists[where]))]
        # A sighting may list the masts that the phone could hear.
        if telling and {Role.TIME, Role.LAT} <= roles_at(user_lists):
            telling = [where for where in telling if Role.TIME in self._roles_in(lists[where])]
        if not telling:
            yield path, user_lists | {key: cell for key, cell in outer.items() if key not in user_lists}
        for where in telling:
            handed = _handed_down(outer | _as_seen_from_inside(user_lists, path), self._roles_in(lists[where]))
            for item in lists[where]:
                yield from self._rows_of(item, path + where, handed)

    def _tell_of_rows(self, items: list[Any], depth: int = 0) -> bool:
        limits.LEVELS.check(depth, self._file)
        inner = (more for item in items[:_ITEMS_TO_JUDGE] for more in self._split(item)[1].values())
        return bool(self._roles_in(items) & _OF_A_ROW) or any(self._tell_of_rows(more, depth + 1) for more in inner)

    def _roles_in(self, items: list[Any]) -> set[Role]:
        return roles_at({key for item in items[:_ITEMS_TO_JUDGE] for key in self._split(item)[0]})

    def _split(self, record: Mapping[str, Any], at: Path = ()) -> tuple[Cells, dict[Path, list[Any]]]:
        """A record's plain values, and its lists of records."""
        limits.LEVELS.check(len(at), self._file)
        cells: Cells = {}
        lists: dict[Path, list[Any]] = {}
        for key, value in self._plain(record).items():
            where = (*at, key)
            if isinstance(value, str):
                cells[where] = value
            elif items := _records_in(value):
                lists[where] = items
            elif isinstance(value, dict):
                inner_cells, inner_lists = self._split(value, where)
                cells |= inner_cells
                lists |= inner_lists
            elif value is not None:
                cells[where] = _as_text(value)
        return cells, lists

    def _plain(self, record: Mapping[str, Any]) -> Mapping[str, Any]:
        """A record in which a shape has become a latitude and a longitude."""
        if any(key in record for key in _ABOUT_THE_FILE[:2]) and (named := _projection_of(record)):
            self.projection = named
            record = {key: value for key, value in record.items() if key not in _ABOUT_THE_FILE}
        if "timelinePath" in record:
            return _with_path_times(record)
        kind, shape = record.get("type"), record.get("geometry")
        if isinstance(kind, str) and kind in GEOMETRIES and "coordinates" in record:
            return position_cells(middle_of_geojson(record))
        if kind == "FeatureCollection":
            return {"features": record.get("features")}
        fields = record.get("properties", record.get("attributes"))
        if kind != "Feature" and not (isinstance(shape, dict) and isinstance(fields, dict)):
            return record
        self.has_features = True
        fields = fields if isinstance(fields, dict) else {}
        user_lists = {"feature" if "id" in fields else "id": record["id"]} if "id" in record else {}
        if not isinstance(shape, dict):
            return user_lists | fields
        if track := _track(shape, fields):
            return (
                user_lists | {key: value for key, value in fields.items() if isinstance(value, str)} | {"points": track}
            )
        shape = _from_arcgis(shape)
        self.has_areas |= shape.get("type") != "Point"
        position = position_cells(middle_of_geojson(shape))
        return position | user_lists | fields | position


def _records_in(value: Any) -> list[Any]:
    """The records of a value that is a table in any of the usual layouts."""
    if isinstance(value, list):
        if value and isinstance(value[0], list):
            return _from_arrays(value)
        return [item for item in value if isinstance(item, dict)]
    if not isinstance(value, dict) or not value:
        return []
    if isinstance(names := value.get("columns"), list) and isinstance(
        rows := value.get("data", value.get("rows")), list
    ):
        return _from_arrays([names, *rows])
    kinds = set(map(type, value.values()))
    return _from_lists(value) if kinds == {list} else _from_objects(value) if kinds == {dict} else []


def _from_arrays(rows: list[Any]) -> list[Any]:
    rows = [row for row in rows if isinstance(row, list)]
    if any(isinstance(cell, dict) for row in rows[:1] for cell in row):  # The pages of a web service.
        return [item for row in rows for item in row if isinstance(item, dict)]
    is_named = all(isinstance(cell, str) and not re.search(r"^[-\d]|\d:\d", cell) for cell in rows[0])
    names = rows[0] if is_named else [f"column {at}" for at in range(1, len(rows[0]) + 1)]
    return [dict(zip(names, row, strict=False)) for row in rows[is_named:]]


def _from_lists(lists: dict[str, list[Any]]) -> list[Any]:
    """Either a list for each column, or a list of records for each person."""
    firsts = [items[0] for items in lists.values() if items]
    if all(isinstance(first, str) for first in firsts) and len(set(map(len, lists.values()))) == 1:
        are_columns = len(roles_at((key,) for key in lists)) > 1
        return [dict(zip(lists, row, strict=True)) for row in zip(*lists.values(), strict=True)] if are_columns else []
    if _are_alike(firsts) and not roles_at((key,) for key in lists):
        return [{_KEY: key, "records": items} for key, items in lists.items()]
    return []


def _from_objects(objects: dict[str, dict[str, Any]]) -> list[Any]:
    """Either an object for each column, as pandas writes, or one for each id."""
    inner = list(objects.values())
    if len(roles_at((key,) for key in objects)) > 1:
        are_columns = all(one.keys() == inner[0].keys() for one in inner) and not roles_at((key,) for key in inner[0])
        return [{name: cells[row] for name, cells in objects.items()} for row in inner[0]] if are_columns else []
    if len(objects) > 1 and all(map(_records_in, inner[:_ITEMS_TO_JUDGE])):
        return [{_KEY: key, "records": records} for key, records in objects.items()]
    is_keyed = _are_alike(inner) and (len(objects) > 2 or all(re.search(r"\d", key) for key in objects))
    return [{"id": key} | record for key, record in objects.items()] if is_keyed else []


def _are_alike(items: list[Any]) -> bool:
    if len(items) < 2 or not all(isinstance(item, dict) for item in items):
        return False
    return all(len(item.keys() & items[0].keys()) > len(item) / 2 for item in items[:_ITEMS_TO_JUDGE])


def _as_seen_from_inside(cells: Cells, path: Path) -> Cells:
    """The id of an item of "users" is a user's id."""
    owner = path[-1].removesuffix("s") if path else ""
    return {(owner or "parent", *key) if key in (("id",), ("name",)) else key: cell for key, cell in cells.items()}


def _handed_down(cells: Cells, inner: set[Role]) -> Cells:
    """Rows with a time or a place of their own have no use for when the file was made, or where a trip began."""
    spare = inner & {Role.TIME} | ({Role.LAT, Role.LON} if Role.LAT in inner else set())
    return {
        key: cell
        for key, cell in cells.items()
        if not (roles := roles_at([key]) & spare) or (Role.TIME in roles and "date" in key and _DATE.fullmatch(cell))
    }


def _track(shape: Mapping[str, Any], fields: Mapping[str, Any]) -> list[Any]:
    """The points of a line whose feature lists their times."""
    nested = fields.get("coordinateProperties")
    times = nested.get("times") if isinstance(nested, dict) else None
    times = times or next(filter(None, map(fields.get, ("coordTimes", "times", "timestamps"))), None)
    if not isinstance(times, list) or not isinstance(corners := shape.get("coordinates"), list):
        return []
    if shape.get("type") == "MultiLineString":
        times, corners = (
            [one for part in parts if isinstance(part, list) for one in part] for parts in (times, corners)
        )
    return [
        {"time": time} | position_cells(middle_of_geojson({"type": "Point", "coordinates": corner}))
        for time, corner in zip(times, corners, strict=True)
    ]


def _with_path_times(record: Mapping[str, Any]) -> Mapping[str, Any]:
    """An iPhone's timeline gives each point in minutes from the start of its stretch."""
    with suppress(TypeError, KeyError, ValueError, OverflowError):
        start = datetime.fromisoformat(record["startTime"])
        path = [
            {
                "point": one["point"],
                "time": str(start + timedelta(minutes=float(one["durationMinutesOffsetFromStartTime"]))),
            }
            for one in record["timelinePath"]
        ]
        return {**record, "timelinePath": path}
    return record


def _from_arcgis(shape: Mapping[str, Any]) -> Mapping[str, Any]:
    if "x" in shape:
        return {"type": "Point", "coordinates": [shape["x"], shape.get("y")]}
    return {"type": "MultiLineString", "coordinates": shape.get("rings", shape.get("paths"))} | dict(shape)


def _projection_of(record: Mapping[str, Any]) -> str:
    """As older GeoJSON and ArcGIS name it."""
    named = record.get("crs", record.get("spatialReference"))
    named = named.get("properties", named) if isinstance(named, dict) else None
    found = [named.get(key) for key in ("name", "code", "latestWkid", "wkid", "wkt")] if isinstance(named, dict) else []
    return next((one for one in found if isinstance(one, str)), "")


def _as_text(value: Any) -> str:
    if isinstance(value, list):
        return ", ".join(part for part in value[:4] if isinstance(part, str))
    return str(value).lower()
