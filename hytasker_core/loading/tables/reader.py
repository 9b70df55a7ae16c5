"""Read files of any format into tables."""

import itertools
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from operator import attrgetter

import pandas as pd

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.progress import Progress, silent
from hytasker_core.base.text import listed
from hytasker_core.loading.choices import FileChoices
from hytasker_core.loading.files.archives import Format, Member, refusing_damage, unpack
from hytasker_core.loading.files.source import Source
from hytasker_core.loading.limits import MEGABYTE, Allowance
from hytasker_core.loading.tables.delimited import read_delimited
from hytasker_core.loading.tables.parquet import read_parquet
from hytasker_core.loading.tables.table import ColumnFilter, Table, every_column, one_file, stacked
from hytasker_core.loading.tables.workbook import read_workbook

_LONG_FILE_BYTES = 40 * MEGABYTE


def read_tables(
    sources: Sequence[Source],
    choices: FileChoices,
    *,
    keep: ColumnFilter = every_column,
    progress: Progress = silent,
    may_be_empty: bool = False,
) -> list[Table]:
    """One table for each different header, the longest first."""
    allowance = Allowance()
    allowance.spend("The list of files", files=len(sources))
    progress(0, "Opening the files")
    members = [member for source in sources for member in unpack(source, allowance)]
    tables, rows_read = [], 0
    for member in members:
        name = member.source.name
        for files, blocks in itertools.groupby(_blocks(member, choices, keep, allowance), attrgetter("files")):
            held = []
            for block in blocks:
                allowance.spend(name, cells=len(block) * len(block.columns))
                held.append(block)
                rows_read += len(block)
                progress(rows_read / max(allowance.rows, rows_read, 1), f"Reading {name}")
            tables.append(replace(one_file(held), packed=member.source.packed or files != (name,)))
    if not tables and not may_be_empty:
        names = listed([source.name for source in sources], 3)
        raise HyTaskerError(f"There are no rows in {names}. Check that the export finished.")
    return stacked(tables)


def first_rows(source: Source, choices: FileChoices, count: int = 5) -> pd.DataFrame:
    """The top of a file as it is understood, by line number, for a person to check."""
    allowance = Allowance()
    with suppress(HyTaskerError):  # The import itself says what is wrong.
        for member in unpack(source, allowance):
            for block in _blocks(replace(member, size=0), choices, every_column, allowance):
                return block.top(count)
    return pd.DataFrame()


def _blocks(member: Member, choices: FileChoices, keep: ColumnFilter, allowance: Allowance) -> Iterator[Table]:
    with refusing_damage(member.source.name):
        match member.format:
            case Format.TEXT:
                yield from read_delimited(member.source, choices, keep, is_long=member.size > _LONG_FILE_BYTES)
            case Format.WORKBOOK:
                yield from read_workbook(member.source, choices, keep, allowance)
            case Format.PARQUET:
                yield from read_parquet(member.source, keep, allowance)
