"""Read files of any supported format into tables of text.

Each format's reader yields blocks: tables that hold consecutive rows of a file. The request's allowance counts what
the import has read so far, and refuses it once that passes a limit.
"""

import itertools
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from operator import attrgetter
from urllib.parse import unquote

import pyarrow as pa

from hytasker_core.base.compression import refusing_damage
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.issues import Issue, Remedy
from hytasker_core.base.progress import Progress, silent
from hytasker_core.base.source import Source
from hytasker_core.base.text import listed
from hytasker_core.ingest.choices import FileChoices
from hytasker_core.ingest.files.archives import DataFile, unpack
from hytasker_core.ingest.files.bundles import group_related_files
from hytasker_core.ingest.files.signatures import Format
from hytasker_core.ingest.formats.delimited import read_delimited
from hytasker_core.ingest.formats.geolife import read_geolife
from hytasker_core.ingest.formats.gpx import read_gpx
from hytasker_core.ingest.formats.json_file import read_json
from hytasker_core.ingest.formats.kml import read_kml
from hytasker_core.ingest.formats.parquet import read_parquet
from hytasker_core.ingest.formats.request import TableRequest
from hytasker_core.ingest.formats.shapefile import read_shapefile
from hytasker_core.ingest.formats.table import Table, join_blocks, join_by_header
from hytasker_core.ingest.formats.workbook import read_workbook

_READERS: dict[Format, Callable[[DataFile, TableRequest], Iterator[Table]]] = {
    Format.TEXT: read_delimited,
    Format.WORKBOOK: read_workbook,
    Format.PARQUET: read_parquet,
    Format.JSON: read_json,
    Format.GPX: read_gpx,
    Format.KML: read_kml,
    Format.SHAPEFILE: read_shapefile,
    Format.GEOLIFE: read_geolife,
}
_PARTITION_FOLDER = re.compile(r"/(\w+)=([^/]*)(?=/)")
"""A folder such as /user_id=7/ in a path."""
_NULL_PARTITION = "__HIVE_DEFAULT_PARTITION__"


def read_tables(
    sources: Sequence[Source], request: TableRequest, progress: Progress = silent, *, may_be_empty: bool = False
) -> list[Table]:
    """Read files and archives into one table for each distinct header, the longest first.

    Raises `HyTaskerError` if no table is found, unless `may_be_empty`.
    """
    allowance = request.allowance
    allowance.spend("The list of files", files=len(sources))
    progress(0, "Opening the files")
    data_files = unpack(sources, allowance)
    tables = []
    rows_read = 0
    for file_number, data_file in enumerate(data_files, 1):
        name = data_file.source.name
        # One file may hold several tables, such as a workbook's sheets, each under a name of its own.
        for table_names, table_blocks in itertools.groupby(_read_blocks(data_file, request), attrgetter("files")):
            blocks = []
            for block in table_blocks:
                allowance.spend(name, cells=len(block) * len(block.columns))
                blocks.append(block)
                rows_read += len(block)
                share_read = min(rows_read / max(allowance.rows, 1), file_number / len(data_files))
                progress(share_read, f"Reading {name}")
            table = _add_partition_columns(join_blocks(blocks))
            is_one_of_several = table_names != (name,)
            tables.append(replace(table, packed=data_file.source.packed or is_one_of_several))
    names = listed([source.name for source in sources], 3)
    if request.choices.worksheet and not any(data_file.format is Format.WORKBOOK for data_file in data_files):
        raise HyTaskerError(f"A sheet was chosen, but there is no workbook in {names}. Choose none.")
    if not tables and not may_be_empty:
        raise HyTaskerError(f"There are no rows in {names}. Check that the export finished.")
    return join_by_header(tables)


def read_tables_of(kind: str, source: Source, choices: FileChoices) -> list[Table]:
    """Read a file of "towers", or a list. A refusal's remedies, which the readers word for calls, point at `kind`."""
    try:
        return read_tables([source], TableRequest(choices))
    except HyTaskerError as error:
        parts = list(error.issue.parts)
        for position, part in enumerate(parts):
            if isinstance(part, Remedy):
                parts[position] = Remedy(tuple(replace(option, file=kind) for option in part.options))
        raise HyTaskerError(Issue(error.issue.code, *parts)) from error


def first_block(sources: Sequence[Source], request: TableRequest) -> Table | None:
    """The first rows of the first file, or None if it cannot be read."""
    with suppress(HyTaskerError):  # The import itself says what is wrong.
        for source in group_related_files(sources):
            for data_file in unpack([source], request.allowance):
                for block in _read_blocks(data_file, replace(request, is_preview=True)):
                    return _add_partition_columns(block)
    return None


def _read_blocks(data_file: DataFile, request: TableRequest) -> Iterator[Table]:
    with refusing_damage(data_file.source.name):
        yield from _READERS[data_file.format](data_file, request)


def _add_partition_columns(table: Table) -> Table:
    """Restore the columns that Spark and Arrow move into the names of folders, such as user_id=7."""
    for name, quoted_value in _PARTITION_FOLDER.findall(table.files[0]):
        if not any(table.header) or name in table.header:
            continue
        value = ""
        if quoted_value != _NULL_PARTITION:
            value = unquote(quoted_value)
        columns = table.columns | {len(table.header): pa.repeat(value, len(table))}
        table = replace(table, header=(*table.header, name), columns=columns)
    return table
