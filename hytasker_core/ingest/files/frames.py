"""A DataFrame as a file in memory, so that it is read, checked and doubted like any other."""

import io
import json
from collections.abc import Iterator

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.source import Source
from hytasker_core.ingest.values.numbers import text_of_number

_KEPT_KINDS = "biufM"
"""Of numpy. All others are spelled out as text."""


def frame_source(frame: pd.DataFrame, name: str) -> Source:
    """In Parquet, which keeps every digit and zone, and leaves no header or separator to guess."""
    if frame.empty:
        raise HyTaskerError(f"There are no rows or no columns in {name}. Check how it was filtered.")
    named = [(label, frame.iloc[:, at]) for at, label in enumerate(frame.columns)]
    named += [(label, cells) for label, cells in _index_columns(frame.index) if label not in frame.columns.tolist()]
    labels = [_label(label) or f"__index_level_{at}__" for at, (label, _) in enumerate(named)]
    if twice := [label for label in labels if labels.count(label) > 1]:
        raise HyTaskerError(f'There are two columns called "{twice[0]}" in {name}. Drop or rename one.')
    content = io.BytesIO()
    pq.write_table(pa.table([_cells(column) for _, column in named], labels), content)
    return Source.from_bytes(name, content.getvalue())


def _index_columns(index: pd.Index) -> Iterator[tuple[object, pd.Series]]:
    """Row numbers are no data, but an index of ids or times is, even with no name."""
    for level, label in enumerate(index.names):
        cells = index.get_level_values(level).to_series()
        if label is not None or cells.dtype.kind not in "iu":
            yield "id" if label is None and index.nlevels == 1 and cells.dtype.kind == "O" else label, cells


def _label(label: object) -> str:
    """Empty for the numbers that pandas gives to columns with no name."""
    if isinstance(label, tuple):
        return " ".join(filter(None, map(_label, label)))
    return label if isinstance(label, str) else ""


def _cells(column: pd.Series) -> pa.Array:
    if isinstance(column.dtype, pd.CategoricalDtype | pd.SparseDtype):
        column = column.astype(object)
    if isinstance(column.dtype, pd.PeriodDtype):
        column = column.dt.to_timestamp()
    if (column := column.infer_objects()).dtype.kind in _KEPT_KINDS or isinstance(column.dtype, pd.StringDtype):
        return pa.array(column, from_pandas=True)
    return pa.array([None if gone else _text(cell) for cell, gone in zip(column, column.isna(), strict=True)], "string")


def _text(cell: object) -> str:
    if isinstance(cell, pd.Timedelta):  # Such as a time of day.
        return str(cell).removeprefix("0 days ")
    if isinstance(cell, float):
        return text_of_number(float(cell))
    if isinstance(cell, bytes):
        return cell.decode(errors="backslashreplace")
    return json.dumps(cell, default=str) if isinstance(cell, dict | list) else str(cell)
