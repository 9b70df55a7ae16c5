"""Find the rows that a workbook hides, by hand or by a filter. The reader of its cells does not tell."""

import io
import posixpath
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import IO
from xml.parsers import expat

from hytasker_core.base.limits import MEGABYTE

_MAY_HIDE = re.compile(rb"""hidden\s*=\s*["'][1t]|\sht=["']0["']|visibility\s*=\s*["'][cf]""")
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


def hidden_rows(stream: IO[bytes]) -> Mapping[str, list[range]]:
    """The hidden rows of each sheet, counted from 1."""
    if not zipfile.is_zipfile(stream):
        stream.seek(0)
        return _in_xls(content) if (content := stream.read()).startswith(_OLD_EXCEL) else {}
    with zipfile.ZipFile(stream) as archive:
        return _in_xlsx(archive) if "xl/workbook.xml" in archive.namelist() else _in_ods(archive)


def _in_xlsx(archive: zipfile.ZipFile) -> dict[str, list[range]]:
    parts = {
        link["Id"]: posixpath.normpath(posixpath.join("/xl", link["Target"]))[1:]
        for _, link in _tags(archive, "xl/_rels/workbook.xml.rels", "Relationship")
    }
    hidden = defaultdict(list)
    for _, sheet in _tags(archive, "xl/workbook.xml", "sheet"):
        part, line = parts.get(sheet["id"], ""), 0
        for _, row in _tags(archive, part, "row") if _may_hide(archive, part) else ():
            line = int(row.get("r", line + 1))
            if row.get("hidden") in ("1", "true") or row.get("ht") == "0":
                hidden[sheet["name"]].append(range(line, line + 1))
    return hidden


def _in_ods(archive: zipfile.ZipFile) -> dict[str, list[range]]:
    hidden, sheet, line = defaultdict(list), "", 1
    for tag, given in _tags(archive, "content.xml", "table", "table-row") if _may_hide(archive, "content.xml") else ():
        if tag == "table":
            sheet, line = given.get("name", ""), 1
            continue
        rows = range(line, line := line + int(given.get("number-rows-repeated", 1)))
        if given.get("visibility") in ("collapse", "filter"):
            hidden[sheet].append(rows)
    return hidden


def _in_xls(content: bytes) -> dict[str, list[range]]:
    import xlrd

    book = xlrd.open_workbook(file_contents=content, formatting_info=True, logfile=io.StringIO())
    return {
        sheet.name: [range(at + 1, at + 2) for at, row in sheet.rowinfo_map.items() if row.hidden]
        for sheet in book.sheets()
    }


def _may_hide(archive: zipfile.ZipFile, part: str) -> bool:
    """A quick look, which spares most long sheets from being parsed twice."""
    if part not in archive.namelist():
        return False
    with archive.open(part) as stream:
        tail = b""
        while block := stream.read(4 * MEGABYTE):
            if _MAY_HIDE.search(tail + block):
                return True
            tail = block[-50:]
    return False


def _tags(archive: zipfile.ZipFile, part: str, *wanted: str) -> Iterator[tuple[str, dict[str, str]]]:
    """The opening tags of these names with their attributes, all without their namespaces."""
    found: list[tuple[str, dict[str, str]]] = []

    def opened(tag: str, attributes: dict[str, str]) -> None:
        if (name := tag.rpartition(":")[2]) in wanted:
            found.append((name, {key.rpartition(":")[2]: value for key, value in attributes.items()}))

    parser = expat.ParserCreate()
    parser.StartElementHandler = opened
    parser.DefaultHandler = lambda _: None  # With this handler set, entities are not expanded.
    with archive.open(part) as stream:
        while block := stream.read(MEGABYTE):
            parser.Parse(block)
            yield from found
            found.clear()
