"""Read from a workbook's raw file what the cell reader, calamine, does not give: its size, epoch and hidden rows."""

import io
import posixpath
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import IO, NamedTuple
from xml.parsers import expat

from hytasker_core.base.limits import MEGABYTE

_FILLED_CELL = re.compile(rb"""[<:]c\s(?:[^<>]{0,200}\s)?r=["']([A-Za-z]+)(\d{1,12})["'][^<>/]{0,200}>""")
"""The opening tag of a cell that has content, such as <c r="AB12" t="s">. Its groups are the column and the row."""
_LONGEST_TAG = 500
_MAX_COLUMN_LETTERS = 9
_EPOCH_1904 = re.compile(
    rb"""date1904=["'](1|true)"""  # Excel
    rb"""|null-date [^>]*date-value=["']1904"""  # OpenDocument
)
_HIDING_ATTRIBUTE = re.compile(
    rb"""hidden\s*=\s*["'][1t]"""  # Excel: hidden="1" or "true"
    rb"""|\sht=["']0["']"""  # Excel: a height of zero
    rb"""|visibility\s*=\s*["'][cf]"""  # OpenDocument: visibility="collapse" or "filter"
)


class WorkbookFacts(NamedTuple):
    """What bears on a workbook's cells, but is stored apart from them."""

    hidden_rows: Mapping[str, list[range]]
    """The rows that are hidden by hand or by a filter, counted from 1, by sheet name."""
    counts_days_from_1904: bool
    """Whether day numbers start in 1904, as those from older Macs do, rather than in 1900."""


def largest_sheet_area(stream: IO[bytes]) -> int:
    """The most cells that any sheet has between A1 and its farthest filled row and column. 0 unless it is an .xlsx."""
    if not _is_zip(stream):
        return 0
    with zipfile.ZipFile(stream) as archive:
        return max((_sheet_area(archive, part) for part in archive.namelist() if part.endswith(".xml")), default=0)


def read_facts(stream: IO[bytes]) -> WorkbookFacts:
    """The facts of an .xlsx, .ods or .xls file."""
    if not _is_zip(stream):
        stream.seek(0)
        return _facts_of_xls(stream.read())
    with zipfile.ZipFile(stream) as archive:
        if "xl/workbook.xml" in archive.namelist():
            return WorkbookFacts(_hidden_in_xlsx(archive), _states_1904(archive, "xl/workbook.xml"))
        return WorkbookFacts(_hidden_in_ods(archive), _states_1904(archive, "content.xml"))


def _is_zip(stream: IO[bytes]) -> bool:
    """Judge by the first bytes. `zipfile.is_zipfile` would also find the zip in which an .xls keeps its theme."""
    return stream.read(2) == b"PK"


def _sheet_area(archive: zipfile.ZipFile, part: str) -> int:
    column_names: set[bytes] = set()
    height = 0
    for block in _overlapping_blocks(archive, part):
        if cells := _FILLED_CELL.findall(block):
            columns, rows = zip(*cells, strict=True)
            column_names.update(columns)
            height = max(height, *map(int, set(rows)))
    return height * max(map(_column_number, column_names), default=0)


def _column_number(letters: bytes) -> int:
    """1 for column A, 27 for AA."""
    number = 0
    for letter in letters[:_MAX_COLUMN_LETTERS].upper():
        number = 26 * number + letter - ord("A") + 1
    return number


def _facts_of_xls(content: bytes) -> WorkbookFacts:
    import xlrd  # Only old .xls files need it.

    book = xlrd.open_workbook(file_contents=content, formatting_info=True, logfile=io.StringIO())
    hidden = {}
    for sheet in book.sheets():
        lines = [index + 1 for index, row in sheet.rowinfo_map.items() if row.hidden]
        hidden[sheet.name] = [range(line, line + 1) for line in lines]
    return WorkbookFacts(hidden, bool(book.datemode))


def _states_1904(archive: zipfile.ZipFile, part: str) -> bool:
    with archive.open(part) as settings:
        return bool(_EPOCH_1904.search(settings.read(MEGABYTE)))


def _hidden_in_xlsx(archive: zipfile.ZipFile) -> dict[str, list[range]]:
    part_by_id = {}
    for _, link in _opening_tags(archive, "xl/_rels/workbook.xml.rels", "Relationship"):
        part_by_id[link["Id"]] = posixpath.normpath(posixpath.join("/xl", link["Target"])).removeprefix("/")
    hidden = defaultdict(list)
    for _, sheet in _opening_tags(archive, "xl/workbook.xml", "sheet"):
        part = part_by_id.get(sheet["id"], "")
        if not _may_hide_rows(archive, part):
            continue
        line = 0
        for _, row in _opening_tags(archive, part, "row"):
            line = int(row.get("r", line + 1))  # A row may leave out its number.
            if row.get("hidden") in ("1", "true") or row.get("ht") == "0":
                hidden[sheet["name"]].append(range(line, line + 1))
    return hidden


def _hidden_in_ods(archive: zipfile.ZipFile) -> dict[str, list[range]]:
    if not _may_hide_rows(archive, "content.xml"):
        return {}
    hidden = defaultdict(list)
    sheet_name = ""
    line = 1
    for tag, attributes in _opening_tags(archive, "content.xml", "table", "table-row"):
        if tag == "table":
            sheet_name = attributes.get("name", "")
            line = 1
            continue
        row_count = int(attributes.get("number-rows-repeated", 1))
        if attributes.get("visibility") in ("collapse", "filter"):
            hidden[sheet_name].append(range(line, line + row_count))
        line += row_count
    return hidden


def _may_hide_rows(archive: zipfile.ZipFile, part: str) -> bool:
    """Whether a quick search finds an attribute that hides rows. It spares most long sheets from being parsed twice."""
    return part in archive.namelist() and any(map(_HIDING_ATTRIBUTE.search, _overlapping_blocks(archive, part)))


def _overlapping_blocks(archive: zipfile.ZipFile, part: str) -> Iterator[bytes]:
    """Yield a part in blocks to be searched. Each begins with the end of the last, since a tag may lie across two."""
    overlap = b""
    with archive.open(part) as stream:
        while block := stream.read(4 * MEGABYTE):
            yield overlap + block
            overlap = block[-_LONGEST_TAG:]


def _opening_tags(archive: zipfile.ZipFile, part: str, *names: str) -> Iterator[tuple[str, dict[str, str]]]:
    """Yield the name and attributes, without namespaces, of each tag in an XML file that has one of the `names`."""
    tags: list[tuple[str, dict[str, str]]] = []

    def collect_tag(tag: str, attributes: dict[str, str]) -> None:
        name = tag.rpartition(":")[2]
        if name in names:
            tags.append((name, {key.rpartition(":")[2]: value for key, value in attributes.items()}))

    parser = expat.ParserCreate()
    parser.StartElementHandler = collect_tag
    parser.DefaultHandler = lambda _: None  # With this handler set, entities are not expanded.
    with archive.open(part) as stream:
        while block := stream.read(MEGABYTE):
            parser.Parse(block)
            yield from tags
            tags.clear()
