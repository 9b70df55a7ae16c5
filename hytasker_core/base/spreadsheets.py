"""Tables as files for a spreadsheet program, in which users' text stays text."""

import io
from numbers import Real
from pathlib import PurePath
from typing import Any

import pandas as pd

from hytasker_core.base.text import as_cell

_WIDEST_COLUMN = 60
"""In characters, as is the padding."""
_COLUMN_PADDING = 2


def sheet_file(table: pd.DataFrame, name: str | PurePath) -> bytes:
    """Give a table as an Excel workbook if the file's name ends in .xlsx, and otherwise as CSV."""
    if PurePath(name).suffix.lower() == ".xlsx":
        return _as_workbook(table)
    return as_safe_csv(table)


def as_safe_csv(table: pd.DataFrame) -> bytes:
    """Give a table as CSV in which no text runs as a formula, with the byte-order mark that tells Excel it is UTF-8."""
    escaped = table.map(_escape_if_text).rename(columns=as_cell)
    return escaped.to_csv(index=False, lineterminator="\r\n").encode("utf-8-sig")


def _escape_if_text(value: object) -> object:
    if isinstance(value, str):
        return as_cell(value)
    return value


def _as_workbook(table: pd.DataFrame) -> bytes:
    """Give a table as an Excel workbook of one sheet, under a frozen row of headings."""
    from xlsxwriter import Workbook

    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        text_format = book.add_format({"num_format": "@"})
        heading_format = book.add_format({"bold": 1})
        sheet.freeze_panes(1, 0)
        for column, name in enumerate(table.columns):
            cells = table[name].tolist()
            longest = max(len(str(cell)) for cell in [name, *cells])
            width = min(longest + _COLUMN_PADDING, _WIDEST_COLUMN)
            if any(isinstance(cell, str) for cell in cells):
                # Formatted as text all the way down, so that an id typed in later keeps its leading zeros too.
                sheet.set_column(column, column, width, text_format)
            else:
                sheet.set_column(column, column, width)
            sheet.write_string(0, column, name, heading_format)
            for row, cell in enumerate(cells, 1):
                _write_cell(sheet, row, column, cell, text_format)
    return content.getvalue()


def _write_cell(sheet: Any, row: int, column: int, cell: object, text_format: Any) -> None:
    """Write a value by its type, so that text is never taken for a formula. A missing value leaves the cell empty."""
    if isinstance(cell, bool):
        sheet.write_boolean(row, column, cell)
    elif isinstance(cell, Real) and pd.notna(cell):
        sheet.write_number(row, column, cell)
    elif pd.notna(cell) and cell != "":
        sheet.write_string(row, column, str(cell), text_format)
