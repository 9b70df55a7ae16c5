"""Read a Shapefile into a table of text: shapes from its .shp, fields from its .dbf, and projection from its .prj."""

import io
import re
import struct
import warnings
from collections.abc import Collection, Iterator

from hytasker_core.base import limits
from hytasker_core.base.compression import damaged
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.ingest.files.archives import DataFile
from hytasker_core.ingest.files.decoding import checked_encoding, guess_encoding
from hytasker_core.ingest.formats.records import TableBuilder
from hytasker_core.ingest.formats.request import TableRequest
from hytasker_core.ingest.formats.shapes import convert_to_degrees, position_cells
from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.values.numbers import text_of_number

_RAW_ENCODING = "latin-1"
"""Keeps each byte as one character, so that the text can be decoded again once its true encoding is known."""
_BEFORE_CODE_PAGE_NUMBER = re.compile(r"(?i)^(ansi|oem)? ?(?=\d{3,4}$)")


def read_shapefile(data_file: DataFile, request: TableRequest) -> Iterator[Table]:
    """Yield one table with a row for each feature, or none if there are no features."""
    source = data_file.source
    shp_content = data_file.content()
    companions = {suffix: companion.content() for suffix, companion in source.companions.items()}
    if ".dbf" not in companions:
        raise HyTaskerError(f"{source.name} is one part of a Shapefile. Give it in a zip with its .dbf and its .prj.")
    features = _read_features(source.name, shp_content, companions)
    if request.choices.encoding:
        encoding = checked_encoding(request.choices.encoding)
    else:
        encoding = _declared_encoding(companions.get(".cpg", b"")) or _guessed_encoding(features.values())
    if not features:
        return

    builder = TableBuilder(source.name, request.allowance, "feature")
    for number, cells in features.items():
        builder.add({_decode(name, encoding): _decode(cell, encoding) for name, cell in cells.items()}, number)
    projection = companions.get(".prj", b"").decode("utf-8-sig", "replace").strip()
    yield convert_to_degrees(builder.build(source.name).assuming("Format", "Shapefile"), projection, request)


def _read_features(name: str, shp_content: bytes, companions: dict[str, bytes]) -> dict[int, dict[str, str]]:
    """Each feature's cells by column name, in the raw encoding. Features are numbered from 1, deleted ones included."""
    import shapefile  # Slow to import.

    streams = {kind: io.BytesIO(companions[f".{kind}"]) for kind in ("dbf", "shx") if f".{kind}" in companions}
    try:
        with warnings.catch_warnings(action="ignore"):
            reader = shapefile.Reader(shp=io.BytesIO(shp_content), encoding=_RAW_ENCODING, **streams)
            limits.ROWS.check(len(reader), name)
            shapes_and_records = zip(reader.iterShapes(), reader.iterRecords(deleted_as_None=True), strict=True)
            field_names = [field.name for field in reader.fields[1:]]  # The first is the flag for deletion.
            features = {}
            for number, (shape, record) in enumerate(shapes_and_records, 1):
                if record is None:
                    continue
                has_geojson = shape.points and shape.shapeType != shapefile.MULTIPATCH
                position = position_cells(shape.__geo_interface__ if has_geojson else {})
                fields = dict(zip(field_names, map(_cell_text, record), strict=True))
                # The position's columns come first, and win over fields with the same names.
                features[number] = position | fields | position
            return features
    except (shapefile.ShapefileException, struct.error, LookupError, ArithmeticError) as error:
        raise damaged(name) from error


def _cell_text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, float):
        return text_of_number(value)
    return str(value)


def _decode(raw_text: str, encoding: str) -> str:
    return raw_text.encode(_RAW_ENCODING).decode(encoding, "replace")


def _declared_encoding(cpg_content: bytes) -> str | None:
    """The encoding that a .cpg file names, as UTF-8, 1252 or ANSI 1252. None if it names no known one."""
    name = _BEFORE_CODE_PAGE_NUMBER.sub("cp", cpg_content.decode("ascii", "ignore").strip())
    try:
        return checked_encoding(name)
    except HyTaskerError:
        return None


def _guessed_encoding(features: Collection[dict[str, str]]) -> str:
    texts = [*next(iter(features), ()), *(cell for cells in features for cell in cells.values())]
    return guess_encoding("\n".join(text for text in texts if not text.isascii()).encode(_RAW_ENCODING))
