"""Read JSON, JSON Lines and GeoJSON."""

import json
import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from hytasker_core.base import limits
from hytasker_core.base.compression import damaged
from hytasker_core.base.limits import MEGABYTE
from hytasker_core.ingest.files.archives import Member
from hytasker_core.ingest.files.decoding import Decoder, whole_text
from hytasker_core.ingest.files.signatures import BEFORE_JSON
from hytasker_core.ingest.formats.json_keys import Path, column_names, roles_in
from hytasker_core.ingest.formats.json_rows import Flattener
from hytasker_core.ingest.formats.records import Records
from hytasker_core.ingest.formats.request import TableRequest
from hytasker_core.ingest.formats.shapes import BY_THEIR_MIDDLE, unprojected
from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.roles import Role
from hytasker_core.ingest.values.text import Text, sample

# Numbers stay as they are written, so that a long id keeps its digits.
_JSON = json.JSONDecoder(parse_int=str, parse_float=str, parse_constant=lambda _: None, strict=False)
_ONE_A_LINE = re.compile(rb"(\xef\xbb\xbf)?" + BEFORE_JSON + rb"\{[^\n]*\},?\s*\n\x1e?\{")
_GAP = re.compile(r"(?:[\s\x1e]|(?://|```).*)*+")
_LAST_COMMA = re.compile(r'("(?:[^"\\]|\\.)*+"?)|,(?=\s*+[}\]])', re.DOTALL)
_A_CALL = {Role.USER, Role.TIME}
_BYTES_TO_JUDGE = 2**16


def read_json(member: Member, request: TableRequest) -> Iterator[Table]:
    """A table for each list of records that the file holds."""
    name, by_line = member.source.name, bool(_ONE_A_LINE.match(member.source.start(_BYTES_TO_JUDGE)))
    found: dict[Path, Records] = defaultdict(lambda: Records(name, request.allowance, "line" if by_line else "record"))
    flattener, broken = Flattener(name), []
    try:
        for line, value in _lines(member, request) if by_line else _documents(member, request):
            broken += [line] * (value is None)
            for path, cells in flattener.rows(value):
                found[path].add(cells, line)
    except RecursionError as error:
        raise limits.LEVELS.refusal(name) from error
    for line in broken:
        found[max(found, key=lambda path: len(found[path]), default=())].add_broken(line)
    assumed = {"Format": "GeoJSON" if flattener.has_features else "JSON Lines" if by_line else "JSON"}
    assumed |= BY_THEIR_MIDDLE if flattener.has_areas else {}
    tables = [
        records.table(f"{name}#{'.'.join(path)}" if len(found) > 1 and path else name, assumed, column_names)
        for path, records in found.items()
    ]
    for table in _wanted(tables, member, request):
        yield unprojected(table, flattener.projection, request)


def _wanted(tables: list[Table], member: Member, request: TableRequest) -> list[Table]:
    """Pass over what an export says of itself, and the lists of favourite places that phones add to their tracks."""
    roles = {table: roles_in(table.header) for table in tables}
    tracks = [table for table in tables if {Role.TIME, Role.LAT} <= roles[table]]
    if request.for_calls and tracks:
        return tracks
    timed = {table for table in tables if len(table) > 1 and any(map(_has_clock, table.columns.values()))}
    placed = {table for table in tables if roles[table] & {Role.LAT, Role.TOWER} or roles[table] >= _A_CALL}
    return [table for table in tables if not member.source.packed or table in timed | placed]


def _has_clock(column: Text) -> bool:
    return any(re.search(r"\d:\d\d|^1\d{9}", cell) for cell in sample(column, 3))


def _lines(member: Member, request: TableRequest) -> Iterator[tuple[int, Any]]:
    """Each line's number and value. A damaged line is None, and costs no other."""
    blocks = Decoder(member.source, request.choices.encoding).blocks()
    for number, line in enumerate((line for block in blocks for line in block.decode().split("\n")[:-1]), 1):
        if not _GAP.fullmatch(line):
            try:
                yield number, _values_in(line.strip().removesuffix(","))
            except json.JSONDecodeError:
                yield number, None


def _documents(member: Member, request: TableRequest) -> Iterator[tuple[int, Any]]:
    """Mostly one. Tools that print many values put nothing between them."""
    limits.DOCUMENT_MB.check(member.size / MEGABYTE, member.source.name)
    text = whole_text(member.source, request.choices.encoding)
    limits.ELEMENTS.check(text.count("{") + text.count("["), member.source.name)
    try:
        values = _values_in(text)
    except json.JSONDecodeError as error:
        raise damaged(member.source.name, f"line {error.lineno}, character {error.colno}") from error
    yield 0, values[0] if len(values) == 1 else values


def _values_in(text: str, *, is_mended: bool = False) -> list[Any]:
    """Editing by hand often leaves a comma before a closing bracket."""
    values, at = [], 0
    try:
        while (at := _GAP.match(text, at).end()) < len(text):  # type: ignore[union-attr]
            value, at = _JSON.raw_decode(text, at)
            values.append(value)
    except json.JSONDecodeError:
        if is_mended:
            raise
        return _values_in(_LAST_COMMA.sub(lambda match: match[1] or " ", text), is_mended=True)
    return values
