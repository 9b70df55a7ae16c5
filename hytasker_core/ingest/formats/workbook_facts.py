"""Read from a workbook's raw file two facts that the cell reader, calamine, does not give: its size and its epoch."""

import io
import re
import zipfile
from typing import IO

from hytasker_core.base.limits import MEGABYTE

_FILLED_CELL = re.compile(rb"""[<:]c\s(?:[^<>]{0,200}\s)?r=["']([A-Za-z]+)(\d{1,12})["'][^<>/]{0,200}>""")
"""The opening tag of a cell that has content, such as <c r="AB12" t="s">. Its groups are the column and the row."""
_LONGEST_TAG = 500
_MAX_COLUMN_LETTERS = 9
_EPOCH_1904 = re.compile(
    rb"""date1904=["'](1|true)"""  # Excel
    rb"""|null-date [^>]*date-value=["']1904"""  # OpenDocument
)


def largest_sheet_area(stream: IO[bytes]) -> int:
    """The most cells that any sheet has between A1 and its farthest filled row and column. 0 unless it is an .xlsx."""
    if not zipfile.is_zipfile(stream):
        return 0
    with zipfile.ZipFile(stream) as archive:
        return max((_sheet_area(archive, part) for part in archive.namelist() if part.endswith(".xml")), default=0)


def counts_days_from_1904(stream: IO[bytes]) -> bool:
    """Whether a workbook's day numbers start in 1904, as those from older Macs do, rather than in 1900."""
    if zipfile.is_zipfile(stream):
        with zipfile.ZipFile(stream) as archive:
            part = "xl/workbook.xml"
            if part not in archive.namelist():
                part = "content.xml"
            with archive.open(part) as settings:
                return bool(_EPOCH_1904.search(settings.read(MEGABYTE)))
    import xlrd  # Only old .xls files need it.

    stream.seek(0)
    return bool(xlrd.open_workbook(file_contents=stream.read(), on_demand=True, logfile=io.StringIO()).datemode)


def _sheet_area(archive: zipfile.ZipFile, part: str) -> int:
    column_names: set[bytes] = set()
    height = 0
    overlap = b""  # A tag may lie across two blocks.
    with archive.open(part) as stream:
        while block := stream.read(4 * MEGABYTE):
            if cells := _FILLED_CELL.findall(overlap + block):
                columns, rows = zip(*cells, strict=True)
                column_names.update(columns)
                height = max(height, *map(int, set(rows)))
            overlap = block[-_LONGEST_TAG:]
    return height * max(map(_column_number, column_names), default=0)


def _column_number(letters: bytes) -> int:
    """1 for column A, 27 for AA."""
    number = 0
    for letter in letters[:_MAX_COLUMN_LETTERS].upper():
        number = 26 * number + letter - ord("A") + 1
    return number
