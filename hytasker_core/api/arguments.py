"""Check the plain arguments of the library's functions, and turn paths and DataFrames into sources to read.

In each function, `what` names the argument in error messages. A `Source` is a file on disk or in memory.
"""

import io
from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import TypeAlias, TypeVar

import pandas as pd

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.source import Source
from hytasker_core.services.datasets import frame_source, sources_at
from hytasker_core.services.streets import street_source

File: TypeAlias = str | PathLike[str]
Table: TypeAlias = File | pd.DataFrame
Tables: TypeAlias = Table | Sequence[Table]

_Expected = TypeVar("_Expected")
_SINGLE_THOUGH_ITERABLE = (str, bytes, dict, io.IOBase, pd.DataFrame, pd.Series)


def expect_type(value: object, expected: type[_Expected], what: str, description: str) -> _Expected:
    """Return the value if it has the expected type, or raise an error that asks for `description` instead."""
    if not isinstance(value, expected):
        raise _wrong_type(value, what, description)
    return value


def path_of(value: object, what: str, description: str = "a path") -> Path:
    """Convert a string or a path-like value to a `Path`. Anything else raises `HyTaskerError`."""
    if isinstance(value, str | PathLike):
        return Path(value)
    raise _wrong_type(value, what, description)


def source_of(table: Table | None, what: str) -> Source | None:
    """The source for a path or a DataFrame, or None if `table` is None."""
    if table is None:
        return None
    if isinstance(table, pd.DataFrame):
        return _frame_source(table, what)
    return Source.from_path(path_of(table, f"the {what}", "a path or a DataFrame"))


def as_list(tables: Tables) -> list[Table]:
    """The tables of an argument that takes one or several."""
    if isinstance(tables, _SINGLE_THOUGH_ITERABLE) or not isinstance(tables, Iterable):
        return [tables]
    return list(tables)


def sources_of(tables: Tables, what: str) -> list[Source]:
    """The sources for one or several paths and DataFrames. A folder stands for the files in it."""
    tables = as_list(tables)
    sources: list[Source] = []
    for number, table in enumerate(tables, start=1):
        if isinstance(table, Source):
            sources.append(table)
        elif not isinstance(table, pd.DataFrame):
            sources += sources_at(path_of(table, f"the {what}", "paths or DataFrames"))
        elif len(tables) == 1:
            sources.append(_frame_source(table, what))
        else:
            sources.append(_frame_source(table, f"{what} {number}"))
    return sources


def street_source_of(streets: File | Source) -> Source:
    """The source for the path of a street file. Streets that were fetched are a source already."""
    if isinstance(streets, Source):
        return streets
    return street_source(path_of(streets, "the streets"))


def ids_of(ids: str | Iterable[str] | None) -> list[str]:
    """The ids or names of tasks or people, as a list of strings. A single value, numbers and None are accepted too."""
    if ids is None:
        return []
    if isinstance(ids, Mapping | pd.DataFrame):
        raise HyTaskerError(f"Give tasks and people as a list of ids or names, not as a {type(ids).__name__}.")
    if isinstance(ids, str) or not isinstance(ids, Iterable):
        return [str(ids)]
    return [str(value) for value in ids]


def _frame_source(frame: pd.DataFrame, what: str) -> Source:
    return frame_source(frame, f"{what} (DataFrame)")


def _wrong_type(value: object, what: str, description: str) -> HyTaskerError:
    return HyTaskerError(f"Give {what} as {description}, not as {type(value).__name__}.")
