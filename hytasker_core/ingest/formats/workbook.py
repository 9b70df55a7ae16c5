"""Read the sheets of an Excel or OpenDocument workbook."""

import io
import itertools
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from typing import IO

import numpy as np
from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from hytasker_core.base.compression import damaged
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.limits import MEGABYTE, SHEET_CELLS
from hytasker_core.base.source import Source
from hytasker_core.ingest.files.archives import Member
from hytasker_core.ingest.files.signatures import Format
from hytasker_core.ingest.formats.delimited import read_delimited
from hytasker_core.ingest.formats.header import ROWS_TO_JUDGE, find_header
from hytasker_core.ingest.formats.hidden_rows import hidden_rows
from hytasker_core.ingest.formats.request import TableRequest
from hytasker_core.ingest.formats.table import Table, table_of_rows
from hytasker_core.ingest.roles import Role, roles_among
from hytasker_core.ingest.values.numbers import text_of_number
from hytasker_core.ingest.values.text import mapped, sample

_FILLED_CELL = re.compile(rb"""[<:]c\s(?:[^<>]{0,200}\s)?r=["']([A-Za-z]+)(\d{1,12})["'][^<>/]{0,200}>""")
_FROM_1904 = re.compile(rb"""date1904=["'](1|true)|null-date [^>]*date-value=["']1904""")
_DAYS_TO_1904 = 1462
_BLOCK_ROWS = 50_000
_HALF_SECOND = timedelta(milliseconds=500)


def read_workbook(member: Member, request: TableRequest) -> Iterator[Table]:
    """The visible sheets, each in blocks."""
    source = member.source
    _check_extent(source)
    with _refusing_faults(source.name), source.open() as stream:
        book = CalamineWorkbook.from_filelike(stream)
    with _refusing_faults(source.name), source.open() as stream:
        hidden, from_1904 = hidden_rows(stream), _counts_from_1904(stream)
    names = [
        sheet.name
        for sheet in book.sheets_metadata
        if sheet.visible == SheetVisibleEnum.Visible and sheet.typ == SheetTypeEnum.WorkSheet
    ]
    for name in names:
        with _refusing_faults(source.name):
            sheet = book.get_sheet_by_name(name)
        if sheet.end is not None:
            request.allowance.spend(source.name, rows=sheet.end[0] + 1)
            is_hidden = np.zeros(sheet.end[0] + 2, bool)
            for lines in hidden.get(name, ()):
                is_hidden[lines.start : lines.stop] = True
            for block in _blocks(f"{source.name}/{name}" if len(names) > 1 else source.name, sheet, request):
                positions = np.flatnonzero(is_hidden.take(block.lines, mode="clip"))
                yield replace(_counted_from_1900(block) if from_1904 else block, hidden_rows=tuple(positions.tolist()))


def _blocks(name: str, sheet: CalamineSheet, request: TableRequest) -> Iterator[Table]:
    rows = ([_as_text(cell) for cell in row] for row in sheet.iter_rows())
    with _refusing_faults(name):
        top = list(itertools.islice(rows, ROWS_TO_JUDGE))
    if sheet.width == 1 and top[-1][-1].count(",") + top[-1][-1].count(";") > 1:  # A CSV, opened as one column.
        with _refusing_faults(name):
            text = "\n".join(row[-1] for row in itertools.chain(top, rows))
        yield from read_delimited(Member(Source.from_bytes(name, text.encode()), Format.TEXT), request)
        return
    header = find_header(name, top, request.choices.header_line)
    kept = request.keep(header.names, top[header.rows_above :])
    numbered = _unmerged(sheet, enumerate(itertools.chain(top[header.rows_above :], rows), header.rows_above + 1))
    assumed = (("Format", "workbook"), ("Header", header.described))
    while header.names:
        with _refusing_faults(name):
            block = list(itertools.islice(numbered, _BLOCK_ROWS))
        if not block:
            return
        yield replace(table_of_rows(name, header.names, block, kept, assumed), titles=(header.title,))


def _unmerged(sheet: CalamineSheet, rows: Iterator[tuple[int, list[str]]]) -> Iterator[tuple[int, list[str]]]:
    """A cell that is merged down several rows, as pandas writes a person's id, holds for each of them."""
    left = sheet.start[1] if sheet.start else 0
    starting = defaultdict(list)
    for (top, column), (bottom, _) in sheet.merged_cell_ranges or ():
        starting[top + 1].append((column - left, bottom + 1))
    held: dict[int, tuple[str, int]] = {}
    for line, row in rows:
        held |= {at: (row[at], last) for at, last in starting.get(line, ()) if 0 <= at < len(row)}
        for at, (cell, last) in held.items():
            row[at] = cell if line <= last else row[at]
        yield line, row


def _counts_from_1904(stream: IO[bytes]) -> bool:
    """Workbooks from older Macs do. The reader allows for it in cells that are dressed as dates, and does not tell."""
    if zipfile.is_zipfile(stream):
        with zipfile.ZipFile(stream) as archive:
            part = "xl/workbook.xml" if "xl/workbook.xml" in archive.namelist() else "content.xml"
            with archive.open(part) as settings:
                return bool(_FROM_1904.search(settings.read(MEGABYTE)))
    import xlrd

    stream.seek(0)
    return bool(xlrd.open_workbook(file_contents=stream.read(), on_demand=True, logfile=io.StringIO()).datemode)


def _counted_from_1900(block: Table) -> Table:
    def moved(cell: str) -> str:
        days = re.fullmatch(r"([2-6]\d{4})(\.\d+)?", cell)
        return f"{int(days[1]) + _DAYS_TO_1904}{days[2] or ''}" if days else cell

    timed = [at for at in block.columns if not roles_among([block.header[at]]) - {Role.TIME}]
    timed = [at for at in timed if roles_among([block.header[at]]) or "." in "".join(sample(block.columns[at]))]
    return replace(block, columns=block.columns | {at: mapped(block.columns[at], moved) for at in timed})


@contextmanager
def _refusing_faults(name: str) -> Iterator[None]:
    try:
        yield
    except PasswordError as error:
        raise HyTaskerError(f"{name} has a password. Save a copy without one.") from error
    except (KeyboardInterrupt, SystemExit, MemoryError):
        raise
    except BaseException as error:  # A panic in the reader's Rust code is no Exception.
        raise damaged(name) from error


def _check_extent(source: Source) -> None:
    """The reader sets memory aside for the whole rectangle up to the farthest filled cell."""
    with source.open() as stream:
        if not zipfile.is_zipfile(stream):
            return
        with _refusing_faults(source.name), zipfile.ZipFile(stream) as archive:
            extents = [_extent(archive, part) for part in archive.namelist() if part.endswith(".xml")]
    SHEET_CELLS.check(max(extents, default=0), source.name)


def _extent(archive: zipfile.ZipFile, part: str) -> int:
    letters: set[bytes] = set()
    height, tail = 0, b""
    with archive.open(part) as stream:
        while block := stream.read(4 * MEGABYTE):
            if cells := _FILLED_CELL.findall(tail + block):
                columns, rows = zip(*cells, strict=True)
                letters.update(columns)
                height = max(height, *map(int, set(rows)))
            tail = block[-500:]
    return height * max((_column_number(column) for column in letters), default=0)


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(letters[:9].upper()[::-1]))


def _as_text(cell: object) -> str:
    if isinstance(cell, float):
        return text_of_number(cell)
    # Times are held as fractions of a day, and may fall a hair short of the second that was typed.
    if isinstance(cell, datetime):
        return (cell + _HALF_SECOND).isoformat(" ", "seconds") if cell.year < 9999 else ""
    if isinstance(cell, date):
        return f"{cell} 00:00:00"  # The reader gives midnight as a bare date.
    if isinstance(cell, time):
        return _as_text(datetime.combine(datetime.min, cell))[-8:]
    return str(cell).strip()
