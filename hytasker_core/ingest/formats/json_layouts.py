"""Recognise the usual ways to lay a table out in JSON, and give its rows as records (objects).

Numbers have been parsed as strings. A role is what a column is for (user, time, latitude ...), as its name suggests.
"""

import re
from typing import Any

from hytasker_core.ingest.formats.json_keys import roles_of_paths

RECORDS_TO_JUDGE = 20
"""How many of a list's first records are looked at to tell what it holds."""
_NUMBER_OR_TIME = re.compile(r"^[-\d]|\d:\d")


def records_in(value: Any) -> list[Any]:
    """The records of a JSON value that is a table. Empty for any other value."""
    if isinstance(value, list):
        if value and isinstance(value[0], list):
            return _from_list_of_lists(value)
        return _as_records(value)
    if not isinstance(value, dict) or not value:
        return []
    if isinstance(value.get("columns"), list):  # {"columns": ["user", "time"], "data": [["u1", "9:15"]]}
        rows = value.get("data", value.get("rows"))
        if isinstance(rows, list):
            return _from_list_of_lists([value["columns"], *rows])
    value_types = set(map(type, value.values()))
    if value_types == {list}:
        return _from_object_of_lists(value)
    if value_types == {dict}:
        return _from_object_of_objects(value)
    return []


def _as_records(items: list[Any]) -> list[Any]:
    """The items of a list that has any records. A stray value among them becomes one too, so that it is counted."""
    if not any(isinstance(item, dict) for item in items):
        return []
    return [item if isinstance(item, dict) else {"unnamed": item} for item in items]


def _from_list_of_lists(items: list[Any]) -> list[Any]:
    """Read inner lists as rows, the first perhaps a header, or as pages of records from a web service."""
    rows = [item for item in items if isinstance(item, list)]
    first_row = rows[0]
    if any(isinstance(cell, dict) for cell in first_row):
        return _as_records([item for page in rows for item in page])
    if all(isinstance(cell, str) and not _NUMBER_OR_TIME.search(cell) for cell in first_row):
        names = first_row
        rows = rows[1:]
    else:
        names = [f"column {number}" for number in range(1, len(first_row) + 1)]
    return [dict(zip(names, row, strict=False)) for row in rows]


def _from_object_of_lists(lists: dict[str, list[Any]]) -> list[Any]:
    """Read lists as columns, {"user": ["u1"], "time": ["9:15"]}, or as each person's records, keyed by id."""
    first_items = [items[0] for items in lists.values() if items]
    are_equally_long = len(set(map(len, lists.values()))) == 1
    if are_equally_long and all(isinstance(item, str) for item in first_items):
        if _count_roles(lists) < 2:
            return []
        return [dict(zip(lists, row, strict=True)) for row in zip(*lists.values(), strict=True)]
    if _are_similar_records(first_items) and not _count_roles(lists):
        return _record_for_each_key(lists)
    return []


def _from_object_of_objects(objects: dict[str, dict[str, Any]]) -> list[Any]:
    """Read inner objects as columns, like pandas' {"user": {"0": "u1"}}, or as tables or records keyed by id."""
    inner_objects = list(objects.values())
    if _count_roles(objects) > 1:
        first_column = inner_objects[0]
        if _count_roles(first_column) or any(column.keys() != first_column.keys() for column in inner_objects):
            return []
        return [{name: column[row] for name, column in objects.items()} for row in first_column]
    if len(objects) > 1 and all(map(records_in, inner_objects[:RECORDS_TO_JUDGE])):
        return _record_for_each_key(objects)
    if _are_similar_records(inner_objects) and _may_be_keyed_by_id(objects):
        return [{"id": key} | record for key, record in objects.items()]
    return []


def _record_for_each_key(tables: dict[str, Any]) -> list[Any]:
    """Turn an object with a table under each id into records, so that the ids become a column called "key"."""
    return [{"key": key, "records": table} for key, table in tables.items()]


def _may_be_keyed_by_id(objects: dict[str, Any]) -> bool:
    """Whether the keys may be ids. If there are only two, they need digits, to rule out "start" and "end"."""
    return len(objects) > 2 or all(re.search(r"\d", key) for key in objects)


def _count_roles(json_object: dict[str, Any]) -> int:
    """How many different roles an object's keys suggest."""
    return len(roles_of_paths((key,) for key in json_object))


def _are_similar_records(items: list[Any]) -> bool:
    """Whether there are several records, each of which shares most of its keys with the first."""
    if len(items) < 2 or not all(isinstance(item, dict) for item in items):
        return False
    return all(len(item.keys() & items[0].keys()) > len(item) / 2 for item in items[:RECORDS_TO_JUDGE])
