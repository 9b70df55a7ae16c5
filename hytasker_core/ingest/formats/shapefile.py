"""Read a Shapefile with the files that go with it."""

import io
import re
import struct
import warnings
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from hytasker_core.base import limits
from hytasker_core.base.compression import damaged
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.limits import MEGABYTE
from hytasker_core.ingest.files.archives import Member
from hytasker_core.ingest.files.decoding import checked_encoding, likeliest_encoding
from hytasker_core.ingest.formats.records import Records
from hytasker_core.ingest.formats.request import TableRequest
from hytasker_core.ingest.formats.shapes import BY_THEIR_MIDDLE, position_cells, unprojected
from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.values.geometry import Position, middle_of_geojson
from hytasker_core.ingest.values.numbers import text_of_number

_AS_BYTES = "latin-1"
"""Keeps each byte, until the text of the whole file can show its code page."""


def read_shapefile(member: Member, request: TableRequest) -> Iterator[Table]:
    source = member.source
    limits.DOCUMENT_MB.check(member.size / MEGABYTE, source.name)
    parts = {ending: part.content() for ending, part in source.companions.items()}
    if ".dbf" not in parts:
        raise HyTaskerError(f"{source.name} is one part of a Shapefile. Give it in a zip with its .dbf and its .prj.")
    names, rows, are_points = _features(source.name, source.content(), parts)
    accented = [cell for row in (names, *(cells for _, cells, _ in rows)) for cell in row if not cell.isascii()]
    encoding = request.choices.encoding or _declared(parts.get(".cpg", b""))
    encoding = checked_encoding(encoding) if encoding else likeliest_encoding("\n".join(accented).encode(_AS_BYTES))

    def decoded(cells: list[str]) -> list[str]:
        return [cell.encode(_AS_BYTES).decode(encoding, "replace") for cell in cells]

    records, header = Records(source.name, request.allowance, "feature"), decoded(names)
    for number, cells, position in rows:
        shape = position_cells(position)
        records.add(shape | dict(zip(header, decoded(cells), strict=True)) | shape, number)
    if rows:
        table = records.table(source.name, {"Format": "Shapefile", **({} if are_points else BY_THEIR_MIDDLE)})
        yield unprojected(table, parts.get(".prj", b"").decode("utf-8-sig", "replace").strip(), request)


def _features(
    name: str, shapes: bytes, parts: dict[str, bytes]
) -> tuple[list[str], list[tuple[int, list[str], Position | None]], bool]:
    """The names of the fields; each feature's number, cells and position; and whether all are points."""
    import shapefile  # Slow to import.

    streams = {ending[1:]: io.BytesIO(parts[ending]) for ending in (".dbf", ".shx") if ending in parts}
    try:
        with warnings.catch_warnings(action="ignore"):
            reader = shapefile.Reader(shp=io.BytesIO(shapes), encoding=_AS_BYTES, **streams)
            limits.ROWS.check(len(reader), name)
            pairs = zip(reader.iterShapes(), reader.iterRecords(deleted_as_None=True), strict=True)
            rows = [
                (number, list(map(_as_text, record)), _middle(shape))
                for number, (shape, record) in enumerate(pairs, 1)
                if record is not None
            ]
            return [field.name for field in reader.fields[1:]], rows, reader.shapeTypeName.startswith("POINT")
    except HyTaskerError:
        raise
    except (shapefile.ShapefileException, struct.error, ValueError, LookupError, ArithmeticError) as error:
        raise damaged(name) from error


def _middle(shape: Any) -> Position | None:
    return middle_of_geojson(shape.__geo_interface__) if shape.points else None


def _as_text(value: object) -> str:
    return "" if value is None else text_of_number(value) if isinstance(value, float) else str(value)


def _declared(code_page: bytes) -> str:
    """A .cpg says UTF-8, or 1252, or ANSI 1252."""
    name = re.sub(r"(?i)^(ansi|oem)? ?(?=\d{3,4}$)", "cp", code_page.decode("ascii", "ignore").strip())
    with suppress(HyTaskerError):
        return checked_encoding(name)
    return ""
