"""Read files of any format into tables."""

import itertools
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from operator import attrgetter
from urllib.parse import unquote

import pandas as pd
import pyarrow as pa

from hytasker_core.base.compression import refusing_damage
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.progress import Progress, silent
from hytasker_core.base.source import Source
from hytasker_core.base.text import listed
from hytasker_core.ingest.files.archives import Member, unpack
from hytasker_core.ingest.files.bundles import gathered
from hytasker_core.ingest.files.signatures import Format
from hytasker_core.ingest.formats.delimited import read_delimited
from hytasker_core.ingest.formats.geolife import read_geolife
from hytasker_core.ingest.formats.gpx import read_gpx
from hytasker_core.ingest.formats.json_file import read_json
from hytasker_core.ingest.formats.kml import read_kml
from hytasker_core.ingest.formats.parquet import read_parquet
from hytasker_core.ingest.formats.request import TableRequest
from hytasker_core.ingest.formats.shapefile import read_shapefile
from hytasker_core.ingest.formats.table import Table, one_file, stacked
from hytasker_core.ingest.formats.workbook import read_workbook

_READERS: dict[Format, Callable[[Member, TableRequest], Iterator[Table]]] = {
    Format.TEXT: read_delimited,
    Format.WORKBOOK: read_workbook,
    Format.PARQUET: read_parquet,
    Format.JSON: read_json,
    Format.GPX: read_gpx,
    Format.KML: read_kml,
    Format.SHAPEFILE: read_shapefile,
    Format.GEOLIFE: read_geolife,
}


def read_tables(
    sources: Sequence[Source], request: TableRequest, progress: Progress = silent, *, may_be_empty: bool = False
) -> list[Table]:
    """One table for each different header, the longest first."""
    allowance = request.allowance
    allowance.spend("The list of files", files=len(sources))
    progress(0, "Opening the files")
    members = unpack(sources, allowance)
    tables, rows_read = [], 0
    for done, member in enumerate(members):
        name = member.source.name
        for files, blocks in itertools.groupby(_blocks(member, request), attrgetter("files")):
            held = []
            for block in blocks:
                allowance.spend(name, cells=len(block) * len(block.columns))
                held.append(block)
                rows_read += len(block)
                progress(min(rows_read / max(allowance.rows, 1), (done + 1) / len(members)), f"Reading {name}")
            table = _with_partitions(one_file(held))
            tables.append(replace(table, packed=member.source.packed or files != (name,)))
    if not tables and not may_be_empty:
        names = listed([source.name for source in sources], 3)
        raise HyTaskerError(f"There are no rows in {names}. Check that the export finished.")
    return stacked(tables)


def first_rows(sources: Sequence[Source], request: TableRequest, count: int = 5) -> pd.DataFrame:
    """The top of the first file as it is understood, by line number, for a person to check."""
    with suppress(HyTaskerError):  # The import itself says what is wrong.
        for member in (one for source in gathered(sources) for one in unpack([source], request.allowance)):
            for block in _blocks(member, replace(request, is_preview=True)):
                return _with_partitions(block).top(count)
    return pd.DataFrame()


def _blocks(member: Member, request: TableRequest) -> Iterator[Table]:
    with refusing_damage(member.source.name):
        yield from _READERS[member.format](member, request)


def _with_partitions(table: Table) -> Table:
    """Spark and Arrow move a column into the names of folders, such as user_id=7."""
    for name, value in re.findall(r"/(\w+)=([^/]*)(?=/)", table.files[0]):
        if any(table.header) and name not in table.header:
            cells = pa.repeat("" if value == "__HIVE_DEFAULT_PARTITION__" else unquote(value), len(table))
            table = replace(table, header=(*table.header, name), columns=table.columns | {len(table.header): cells})
    return table
