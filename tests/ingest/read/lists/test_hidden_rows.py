"""Rows that a workbook hides are never read, or left out, without a word."""

import io
import re
import zipfile

import openpyxl
import pytest
import xlwt

from hytasker_core.model.user_lists import Volunteer
from tests.support.clean_lists import (
    PEOPLE,
    ROSTER,
    roster,
)
from tests.support.made_up_calls import CALL_TEXT, drops, imported, workbook, zipped


def hiding(form, rows, line):
    """A workbook whose second sheet has a title above the rows, and hides one line."""
    rows = [(), ("Volunteers",), *rows]
    if form == "ods":
        cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
        shown = ['table:visibility="filter"' * (number == line) for number in range(1, len(rows) + 1)]
        body = "".join(
            f"<table:table-row {mark}>{''.join(map(cell.format, row)) or '<table:table-cell/>'}</table:table-row>"
            for mark, row in zip(shown, rows, strict=True)
        )
        spaces = " ".join(
            f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text")
        )
        sheet = f'<office:body><office:spreadsheet><table:table table:name="Roster">{body}</table:table>'
        content = (
            f"<office:document-content {spaces}>{sheet}</office:spreadsheet></office:body></office:document-content>"
        )
        kind = "application/vnd.oasis.opendocument.spreadsheet"
        return zipped({"mimetype": kind, "META-INF/manifest.xml": "<manifest/>", "content.xml": content})
    saved = io.BytesIO()
    if form == "xls":
        book = xlwt.Workbook()
        book.add_sheet("Empty")
        sheet = book.add_sheet("Roster")
        for number, row in enumerate(rows):
            for column, value in enumerate(row):
                sheet.write(number, column, value)
        sheet.row(line - 1).hidden = True
    else:
        book = openpyxl.load_workbook(io.BytesIO(workbook(Empty=[], Roster=rows)))
        book["Roster"].row_dimensions[line].hidden = True
        book["Empty"].row_dimensions[line - 1].hidden = True
    book.save(saved)
    return saved.getvalue()


@pytest.mark.parametrize("form", ["xlsx", "xls", "ods"])
def test_a_hidden_row_is_left_out_and_told_until_it_is_asked_for(form):
    book = hiding(form, [tuple(ROSTER), *zip(*ROSTER.values(), strict=True)], line=5)
    people, warnings = roster(book)
    assert people == (PEOPLE[0], *PEOPLE[2:])
    assert re.search("hidden.*line 5.*--roster-hidden-rows", warnings)
    assert roster(book, hidden_rows=True) == (PEOPLE, "")


def test_an_xls_that_holds_a_zip_is_not_taken_for_one():
    book = hiding("xls", [tuple(ROSTER), *zip(*ROSTER.values(), strict=True)], line=5)
    theme = zipped({"theme/theme/theme1.xml": "<theme/>"}).ljust(512, b"\0")
    assert roster(book + theme) == roster(book)


def test_hidden_calls_are_read_and_told():
    dataset, report = imported(hiding("xlsx", [line.split(",") for line in CALL_TEXT.splitlines()], line=7))
    assert (len(dataset.calls), drops(report)) == (40, {})
    assert re.search("hidden.*read too: line 7", report.warnings[0])


def test_a_workbook_cannot_make_the_search_for_hidden_rows_expand_entities():
    with zipfile.ZipFile(io.BytesIO(hiding("xlsx", [("user_id",), ("00100",), ("00101",)], line=5))) as book:
        parts = {name: book.read(name) for name in book.namelist()}
    laughs = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
    sheet = parts["xl/worksheets/sheet2.xml"].replace(b"</sheetData>", b"</sheetData><x>&e12;</x>")
    parts["xl/worksheets/sheet2.xml"] = f'<!DOCTYPE x [<!ENTITY e0 "ha">{laughs}]>'.encode() + sheet
    assert roster(zipped(parts))[0] == (Volunteer("00100"),)
