"""Tables as files for a spreadsheet program, in which users' text stays text."""

import io
from numbers import Real
from pathlib import PurePath

import pandas as pd

from hytasker_core.base.text import as_cell

_WIDEST = 60


def sheet_file(table: pd.DataFrame, name: str | PurePath) -> bytes:
    """A workbook if the name ends in .xlsx, or else CSV."""
    return _as_workbook(table) if PurePath(name).suffix.lower() == ".xlsx" else as_spreadsheet(table)


def _as_workbook(table: pd.DataFrame) -> bytes:
    """A column of text is formatted as text all the way down, so that an id typed into it keeps its zeros too."""
    from xlsxwriter import Workbook

    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        sheet, text, heading = book.add_worksheet(), book.add_format({"num_format": "@"}), book.add_format({"bold": 1})
        sheet.freeze_panes(1, 0)
        for column, name in enumerate(table.columns):
            cells = table[name].tolist()
            is_text = any(isinstance(cell, str) for cell in cells)
            width = min(max(len(str(cell)) for cell in [name, *cells]) + 2, _WIDEST)
            sheet.set_column(column, column, width, text if is_text else None)
            sheet.write_string(0, column, name, heading)
            for row, cell in enumerate(cells, 1):
                if isinstance(cell, bool):
                    sheet.write_boolean(row, column, cell)
                elif isinstance(cell, Real) and pd.notna(cell):
                    sheet.write_number(row, column, cell)
                elif pd.notna(cell) and cell != "":
                    sheet.write_string(row, column, str(cell), text)
    return content.getvalue()


def as_spreadsheet(table: pd.DataFrame) -> bytes:
    """Give a table as CSV, with the byte-order mark that tells Excel it is UTF-8."""
    safe = table.map(lambda value: as_cell(value) if isinstance(value, str) else value)
    return safe.rename(columns=as_cell).to_csv(index=False, lineterminator="\r\n").encode("utf-8-sig")
