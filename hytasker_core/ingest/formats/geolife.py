"""Read a GPS track from Microsoft Research's GeoLife data set: a CSV whose six lines of preamble name no column."""

from collections.abc import Iterator
from dataclasses import replace

from hytasker_core.base.source import Source
from hytasker_core.ingest.files.archives import DataFile
from hytasker_core.ingest.formats.delimited import read_delimited
from hytasker_core.ingest.formats.request import TableRequest
from hytasker_core.ingest.formats.table import Table

_PREAMBLE_LINES = 6
_HEADER = b"latitude,longitude,,altitude,,date,time (GMT)"


def read_geolife(data_file: DataFile, request: TableRequest) -> Iterator[Table]:
    """Replace the preamble by a header, and yield the tables that the CSV reader makes of the result."""
    rows = data_file.content().splitlines()[_PREAMBLE_LINES:]
    blank_lines = b"\n" * (_PREAMBLE_LINES - 1)  # These preserve the rows' line numbers.
    csv_source = Source.from_bytes(data_file.source.name, blank_lines + b"\n".join([_HEADER, *rows]))
    choices = replace(request.choices, separator=",", header_line=_PREAMBLE_LINES)
    for table in read_delimited(replace(data_file, source=csv_source), replace(request, choices=choices)):
        yield replace(table, assumed=(("Format", "GeoLife, with times in GMT"),))
