"""Turn a pandas DataFrame into a file in memory, so that the importer reads and checks it like any other file."""

import io
import json
from collections.abc import Iterator

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.source import Source
from hytasker_core.ingest.values.numbers import text_of_number

_NATIVE_KINDS = "biufM"
"""The numpy kinds that are stored as they are: booleans, integers, floats and datetimes. All others become text."""


def frame_source(frame: pd.DataFrame, name: str) -> Source:
    """Write a frame as Parquet, which keeps every digit and zone, and leaves no header or separator to guess."""
    if frame.empty:
        raise HyTaskerError(f"There are no rows or no columns in {name}. Check how it was filtered.")
    column_names: list[str] = []
    columns = []
    for position, (label, column) in enumerate(_labelled_columns(frame)):
        # pandas gives this name to an unnamed index, and the Parquet reader treats it as no name.
        column_names.append(_label_text(label) or f"__index_level_{position}__")
        columns.append(column)
    for column_name in column_names:
        if column_names.count(column_name) > 1:
            raise HyTaskerError(f'There are two columns called "{column_name}" in {name}. Drop or rename one.')
    content = io.BytesIO()
    pq.write_table(pa.table([_as_arrow(column) for column in columns], column_names), content)
    return Source.from_bytes(name, content.getvalue())


def _labelled_columns(frame: pd.DataFrame) -> Iterator[tuple[object, pd.Series]]:
    """Each column with its label, and then each level of the index that holds data."""
    for position, label in enumerate(frame.columns):
        yield label, frame.iloc[:, position]
    for level, label in enumerate(frame.index.names):
        column = frame.index.get_level_values(level).to_series()
        # Row numbers are not data, but an index of ids or times is, even with no name.
        if label is None and column.dtype.kind in "iu":
            continue
        if label is None and frame.index.nlevels == 1 and column.dtype.kind == "O":
            label = "id"
        if label not in frame.columns.tolist():
            yield label, column


def _label_text(label: object) -> str:
    """A column's label as text. Empty for the numbers that pandas gives to columns with no name."""
    if isinstance(label, tuple):
        return " ".join(filter(None, map(_label_text, label)))
    if isinstance(label, str):
        return label
    return ""


def _as_arrow(column: pd.Series) -> pa.Array:
    if isinstance(column.dtype, pd.CategoricalDtype | pd.SparseDtype):
        column = column.astype(object)
    if isinstance(column.dtype, pd.PeriodDtype):
        column = column.dt.to_timestamp()
    column = column.infer_objects()
    if column.dtype.kind in _NATIVE_KINDS or isinstance(column.dtype, pd.StringDtype):
        return pa.array(column, from_pandas=True)
    cells = zip(column, column.isna(), strict=True)
    return pa.array([None if is_missing else _cell_text(cell) for cell, is_missing in cells], "string")


def _cell_text(cell: object) -> str:
    if isinstance(cell, pd.Timedelta):  # Such as a time of day.
        return str(cell).removeprefix("0 days ")
    if isinstance(cell, float):
        return text_of_number(float(cell))
    if isinstance(cell, bytes):
        return cell.decode(errors="backslashreplace")
    if isinstance(cell, dict | list):
        return json.dumps(cell, default=str)
    return str(cell)
