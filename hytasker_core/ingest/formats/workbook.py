"""Read the sheets of an Excel or OpenDocument workbook into tables of text, with the calamine library."""

import itertools
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from datetime import date, datetime, time, timedelta

import numpy as np
from python_calamine import (
    CalamineSheet,
    CalamineWorkbook,
    MergedCellsNotSupported,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from hytasker_core.base.compression import damaged
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.limits import SHEET_CELLS
from hytasker_core.base.source import Source
from hytasker_core.base.text import listed, shortened
from hytasker_core.ingest.files.archives import DataFile
from hytasker_core.ingest.files.signatures import Format
from hytasker_core.ingest.formats.delimited import read_delimited
from hytasker_core.ingest.formats.header import HEADER_SAMPLE_ROWS, find_header
from hytasker_core.ingest.formats.request import TableRequest
from hytasker_core.ingest.formats.table import Table, table_from_rows
from hytasker_core.ingest.formats.workbook_facts import largest_sheet_area, read_facts
from hytasker_core.ingest.values.numbers import text_of_number
from hytasker_core.ingest.values.text import folded, map_cells, sample_cells
from hytasker_core.ingest.vocabulary.roles import Role, roles_among

_DAY_NUMBER = re.compile(r"([2-6]\d{4})(\.\d+)?")
"""A date as a spreadsheet holds it: whole days, and perhaps a fraction, as in 45355.25."""
_DAYS_FROM_1900_TO_1904 = 1462
_BLOCK_ROWS = 50_000
_HALF_SECOND = timedelta(milliseconds=500)


def read_workbook(data_file: DataFile, request: TableRequest) -> Iterator[Table]:
    """Yield a table for each block of rows of the chosen sheet, or else of each visible one."""
    source = data_file.source
    with _refusing_unreadable(source.name), source.open() as stream:
        sheet_area = largest_sheet_area(stream)
    # calamine sets memory aside for the whole rectangle up to the farthest filled cell.
    SHEET_CELLS.check(sheet_area, source.name)
    with _refusing_unreadable(source.name), source.open() as stream:
        book = CalamineWorkbook.from_filelike(stream)
    with _refusing_unreadable(source.name), source.open() as stream:
        facts = read_facts(stream)
    sheet_names = [
        sheet.name
        for sheet in book.sheets_metadata
        if sheet.visible == SheetVisibleEnum.Visible and sheet.typ == SheetTypeEnum.WorkSheet
    ]
    for sheet_name in _chosen_sheets(source.name, sheet_names, request.choices.worksheet):
        with _refusing_unreadable(source.name):
            sheet = _load_sheet(book, sheet_name)
        if sheet.end is None:
            continue
        row_count = sheet.end[0] + 1
        request.allowance.spend(source.name, rows=row_count)
        is_hidden_line = np.zeros(row_count + 1, bool)  # Lines are counted from 1.
        for lines in facts.hidden_rows.get(sheet_name, ()):
            is_hidden_line[lines.start : lines.stop] = True
        table_name = source.name
        if len(sheet_names) > 1:
            table_name += f"/{sheet_name}"
        for table in _read_sheet(table_name, sheet, request):
            if facts.counts_days_from_1904:
                table = _count_days_from_1900(table)
            top = replace(table.top, sheet=sheet_name, sheets=tuple(sheet_names))
            yield replace(table, hidden=is_hidden_line.take(table.lines, mode="clip"), top=top)


def _chosen_sheets(file: str, names: Sequence[str], choice: str | None) -> Sequence[str]:
    """The sheet that a choice names or numbers, or all of them if there is no choice."""
    if choice is None:
        return names
    by_name = [name for name in names if name == choice] or [name for name in names if folded(name) == folded(choice)]
    by_number = [name for number, name in enumerate(names, 1) if str(number) == choice]
    if not by_name and not by_number:
        raise HyTaskerError(f"{file} has no sheet {shortened(choice)!r}. Its sheets are {listed(names, 20)}.")
    return (by_name or by_number)[:1]


def _load_sheet(book: CalamineWorkbook, name: str) -> CalamineSheet:
    """Load a sheet with its merged cells, except from an OpenDocument file, where calamine cannot find them."""
    try:
        return book.get_sheet_by_name(name, load_merged_cells=True)
    except MergedCellsNotSupported:
        return book.get_sheet_by_name(name, load_merged_cells=False)


def _read_sheet(name: str, sheet: CalamineSheet, request: TableRequest) -> Iterator[Table]:
    rows = _rows_of(name, sheet)
    top_rows = list(itertools.islice(rows, HEADER_SAMPLE_ROWS))
    if sheet.width == 1 and _is_csv_line(top_rows[-1][-1]):  # A CSV that was opened as one column.
        text = "\n".join(row[-1] for row in itertools.chain(top_rows, rows))
        yield from read_delimited(DataFile(Source.from_bytes(name, text.encode()), Format.TEXT), request)
        return

    header = find_header(name, top_rows, request.choices.header_line)
    if not header.names:
        return
    top_data_rows = top_rows[header.rows_above :]
    positions = request.keep(header.names, top_data_rows)
    numbered_rows = _fill_merged_cells(sheet, enumerate(itertools.chain(top_data_rows, rows), header.rows_above + 1))
    assumed = (("Format", "workbook"), ("Header", header.description))
    while block := list(itertools.islice(numbered_rows, _BLOCK_ROWS)):
        table = table_from_rows(name, header.names, block, positions)
        yield replace(table, assumed=assumed, titles=(header.title,), top=header.top_of(enumerate(top_rows, 1)))


def _rows_of(name: str, sheet: CalamineSheet) -> Iterator[list[str]]:
    with _refusing_unreadable(name):
        for row in sheet.iter_rows():
            yield [_cell_text(cell) for cell in row]


def _is_csv_line(cell: str) -> bool:
    return cell.count(",") + cell.count(";") > 1


def _fill_merged_cells(
    sheet: CalamineSheet, numbered_rows: Iterator[tuple[int, list[str]]]
) -> Iterator[tuple[int, list[str]]]:
    """Copy a cell that is merged down several rows, as pandas writes a person's id, into each of those rows."""
    _, first_column = sheet.start or (0, 0)
    merges_by_first_line = defaultdict(list)
    with suppress(MergedCellsNotSupported):
        for (top, column), (bottom, _) in sheet.merged_cell_ranges or ():
            merges_by_first_line[top + 1].append((column - first_column, bottom + 1))

    latest_merges: dict[int, tuple[str, int]] = {}  # By position in the row: the cell's text and its last line.
    for line, row in numbered_rows:
        for position, last_line in merges_by_first_line.get(line, ()):
            if 0 <= position < len(row):
                latest_merges[position] = (row[position], last_line)
        for position, (text, last_line) in latest_merges.items():
            if line <= last_line:
                row[position] = text
        yield line, row


def _count_days_from_1900(table: Table) -> Table:
    """Shift bare day numbers from the 1904 epoch to 1900. calamine does so only for cells formatted as dates."""
    columns = dict(table.columns)
    for position, column in table.columns.items():
        roles = roles_among([table.header[position]])
        # A column whose name says nothing may hold times if its numbers have fractions.
        if roles == {Role.TIME} or (not roles and "." in "".join(sample_cells(column))):
            columns[position] = map_cells(column, _shift_day_number)
    return replace(table, columns=columns)


def _shift_day_number(cell: str) -> str:
    match = _DAY_NUMBER.fullmatch(cell)
    if not match:
        return cell
    days, fraction = match.groups("")
    return f"{int(days) + _DAYS_FROM_1900_TO_1904}{fraction}"


@contextmanager
def _refusing_unreadable(name: str) -> Iterator[None]:
    """Turn any failure to read a workbook into an error for the user."""
    try:
        yield
    except PasswordError as error:
        raise HyTaskerError(f"{name} has a password. Save a copy without one.") from error
    except (KeyboardInterrupt, SystemExit, GeneratorExit, MemoryError):
        raise
    except BaseException as error:  # A panic in calamine's Rust code is not an Exception.
        raise damaged(name) from error


def _cell_text(cell: object) -> str:
    if isinstance(cell, float):
        return text_of_number(cell)
    if isinstance(cell, datetime):
        if cell.year == datetime.max.year:  # Rounding could overflow.
            return ""
        # Times are held as fractions of a day, and may fall a hair short of the second that was typed.
        return (cell + _HALF_SECOND).isoformat(" ", "seconds")
    if isinstance(cell, date):
        return f"{cell} 00:00:00"  # calamine gives midnight as a bare date.
    if isinstance(cell, time):
        return (datetime.combine(datetime.min, cell) + _HALF_SECOND).time().isoformat("seconds")
    return str(cell).strip()
