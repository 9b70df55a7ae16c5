"""Read JSON, JSON Lines and GeoJSON into tables of text.

A call is a record of who was where, and when. A role is what a column is for (user, time, tower, latitude ...), as its
name suggests.
"""

import json
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from hytasker_core.base import limits
from hytasker_core.base.compression import damaged
from hytasker_core.base.text import counted, listed
from hytasker_core.ingest.files.archives import DataFile
from hytasker_core.ingest.files.decoding import Decoder, decode_document
from hytasker_core.ingest.files.signatures import JSON_PREAMBLE
from hytasker_core.ingest.formats.json_keys import KeyPath, column_names, roles_of_names
from hytasker_core.ingest.formats.json_layouts import records_in
from hytasker_core.ingest.formats.json_rows import Flattener
from hytasker_core.ingest.formats.json_shapes import ShapeConverter
from hytasker_core.ingest.formats.records import PASSED_OVER, TableBuilder
from hytasker_core.ingest.formats.request import TableRequest
from hytasker_core.ingest.formats.shapes import convert_to_degrees
from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.values.text import TextColumn, sample_cells
from hytasker_core.ingest.vocabulary.roles import Role

# Numbers stay as they are written, so that a long id keeps its digits.
_DECODER = json.JSONDecoder(parse_int=str, parse_float=str, parse_constant=lambda _: None, strict=False)
_JSON_LINES_START = re.compile(rb"(\xef\xbb\xbf)?" + JSON_PREAMBLE + rb"\{[^\n]*\},?\s*\n\x1e?\{")
"""A whole object on the first line, and the start of another on the next."""
_GAP = re.compile(r"(?:[\s\x1e]|(?://|```).*)*+")
"""What may stand between values: space, record separators, comments and Markdown fences."""
_STRING_OR_TRAILING_COMMA = re.compile(r'("(?:[^"\\]|\\.)*+"?)|,(?=\s*+[}\]])', re.DOTALL)
"""Strings are matched too, as group 1, so that a comma inside one is left alone."""
_CLOCK_OR_UNIX_TIME = re.compile(r"\d:\d\d|^1\d{9}")
_BYTES_TO_JUDGE = 2**16


def read_json(data_file: DataFile, request: TableRequest) -> Iterator[Table]:
    """Yield a table for each list of records that the file holds."""
    name = data_file.source.name
    if _JSON_LINES_START.match(data_file.source.start(_BYTES_TO_JUDGE)):
        format_name = "JSON Lines"
        row_word = "line"
        numbered_values = _parse_lines(data_file, request)
    else:
        format_name = "JSON"
        row_word = "record"
        numbered_values = _parse_document(data_file, request)

    builders: dict[KeyPath, TableBuilder] = defaultdict(lambda: TableBuilder(name, request.allowance, row_word))
    shapes = ShapeConverter()
    flattener = Flattener(name, shapes)
    broken_lines = []
    try:
        for line, value in numbered_values:
            if line and not records_in(value):
                broken_lines.append(line)
            for path, cells in flattener.rows(value):
                builders[path].add(cells, line)
    except RecursionError as error:
        raise limits.LEVELS.refusal(name) from error
    path_of_longest = max(builders, key=lambda path: len(builders[path]), default=())
    for line in broken_lines:
        builders[path_of_longest].add_broken(line)

    tables = _build_tables(name, builders, {"Format": format_name} | shapes.assumed)
    useful = _useful_tables(tables, data_file, request)
    timed = [table for table in tables if table not in useful and Role.TIME in roles_of_names(table.header)]
    others = [f"{counted(len(table), 'record')} of {table.name}" for table in timed]
    for table in useful:
        if others:
            table = table.assuming(PASSED_OVER, listed(others, 3))
        yield convert_to_degrees(table, shapes.projection, request)


def _build_tables(file: str, builders: dict[KeyPath, TableBuilder], assumed: dict[str, str]) -> list[Table]:
    """Finish the tables. If there are several, each is named by the path to its list: "file.json#users.points"."""
    tables = []
    for path, builder in builders.items():
        name = file
        if len(builders) > 1 and path:
            name += "#" + ".".join(path)
        tables.append(replace(builder.build(name, column_names), assumed=tuple(assumed.items())))
    return tables


def _useful_tables(tables: list[Table], data_file: DataFile, request: TableRequest) -> list[Table]:
    """Leave out an archive's metadata and, for calls, the lists of favourite places that phones add to tracks."""
    tracks = [table for table in tables if {Role.TIME, Role.LAT} <= roles_of_names(table.header)]
    if request.for_calls and tracks:
        return tracks
    if data_file.source.packed:
        return [table for table in tables if _may_hold_calls_or_places(table)]
    return tables


def _may_hold_calls_or_places(table: Table) -> bool:
    roles = roles_of_names(table.header)
    if Role.LAT in roles or Role.TOWER in roles or {Role.USER, Role.TIME} <= roles:
        return True
    return len(table) > 1 and any(map(_holds_times, table.columns.values()))


def _holds_times(column: TextColumn) -> bool:
    return any(_CLOCK_OR_UNIX_TIME.search(cell) for cell in sample_cells(column, 3))


def _parse_lines(data_file: DataFile, request: TableRequest) -> Iterator[tuple[int, Any]]:
    """Yield each line's number and the list of its values. A damaged line gives None, and spoils no other."""
    blocks = Decoder(data_file.source, request.choices.encoding).blocks()
    lines = (line for block in blocks for line in block.decode().split("\n")[:-1])
    for line_number, line in enumerate(lines, 1):
        if _GAP.fullmatch(line):
            continue
        try:
            yield line_number, _parse_leniently(line.strip().removesuffix(","))
        except json.JSONDecodeError:
            yield line_number, None


def _parse_document(data_file: DataFile, request: TableRequest) -> Iterator[tuple[int, Any]]:
    """Yield the whole file's value once, with 0 for its line number. Several values in a row count as a list."""
    name = data_file.source.name
    text = decode_document(data_file.content(), request.choices.encoding)
    limits.ELEMENTS.check(text.count("{") + text.count("["), name)
    try:
        values = _parse_leniently(text)
    except json.JSONDecodeError as error:
        raise damaged(name, f"line {error.lineno}, character {error.colno}") from error
    if len(values) == 1:
        yield 0, values[0]
    else:
        yield 0, values


def _parse_leniently(text: str) -> list[Any]:
    """Parse values, forgiving the comma before a closing bracket that editing by hand often leaves."""
    try:
        return _parse_values(text)
    except json.JSONDecodeError:
        return _parse_values(_STRING_OR_TRAILING_COMMA.sub(lambda match: match[1] or " ", text))


def _parse_values(text: str) -> list[Any]:
    """Parse all the values in a text. Tools that print many put no commas between them."""
    values = []
    position = _skip_gap(text, 0)
    while position < len(text):
        value, end = _DECODER.raw_decode(text, position)
        values.append(value)
        position = _skip_gap(text, end)
    return values


def _skip_gap(text: str, position: int) -> int:
    gap = _GAP.match(text, position)
    assert gap, "a gap may be empty"
    return gap.end()
