"""Find the rows that a workbook hides, by hand or by a filter. The cell reader, calamine, does not report them."""

import io
import posixpath
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import IO
from xml.parsers import expat

from hytasker_core.base.limits import MEGABYTE

_HIDING_ATTRIBUTE = re.compile(
    rb"""hidden\s*=\s*["'][1t]"""  # Excel: hidden="1" or "true"
    rb"""|\sht=["']0["']"""  # Excel: a height of zero
    rb"""|visibility\s*=\s*["'][cf]"""  # OpenDocument: visibility="collapse" or "filter"
)
_LONGEST_ATTRIBUTE = 50
_XLS_SIGNATURE = b"\xd0\xcf\x11\xe0"


def find_hidden_rows(stream: IO[bytes]) -> Mapping[str, list[range]]:
    """The hidden rows, counted from 1, by sheet name. The stream holds an .xlsx, .ods or .xls file."""
    if zipfile.is_zipfile(stream):
        with zipfile.ZipFile(stream) as archive:
            if "xl/workbook.xml" in archive.namelist():
                return _hidden_in_xlsx(archive)
            return _hidden_in_ods(archive)
    stream.seek(0)
    content = stream.read()
    if content.startswith(_XLS_SIGNATURE):
        return _hidden_in_xls(content)
    return {}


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


def _hidden_in_xls(content: bytes) -> dict[str, list[range]]:
    import xlrd  # Only old .xls files need it.

    book = xlrd.open_workbook(file_contents=content, formatting_info=True, logfile=io.StringIO())
    hidden = {}
    for sheet in book.sheets():
        lines = [index + 1 for index, row in sheet.rowinfo_map.items() if row.hidden]
        hidden[sheet.name] = [range(line, line + 1) for line in lines]
    return hidden


def _may_hide_rows(archive: zipfile.ZipFile, part: str) -> bool:
    """Whether a quick search finds an attribute that hides rows. It spares most long sheets from being parsed twice."""
    if part not in archive.namelist():
        return False
    with archive.open(part) as stream:
        overlap = b""  # An attribute may lie across two blocks.
        while block := stream.read(4 * MEGABYTE):
            if _HIDING_ATTRIBUTE.search(overlap + block):
                return True
            overlap = block[-_LONGEST_ATTRIBUTE:]
    return False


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
