"""Turn plain Python arguments into what the readers take, and tell the caller of doubts."""

import argparse
import inspect
import io
import shlex
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from typing import NoReturn, TypeAlias, TypeVar

import pandas as pd

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.issues import Notice, is_question
from hytasker_core.base.source import Source
from hytasker_core.base.text import shortened
from hytasker_core.cli.wording import with_flags
from hytasker_core.ingest.files.archives import sources_at
from hytasker_core.ingest.files.frames import frame_source
from hytasker_core.ingest.load import street_source

File: TypeAlias = str | PathLike[str]
Table: TypeAlias = File | pd.DataFrame
Tables: TypeAlias = Table | Sequence[Table]
_Kind = TypeVar("_Kind")
_ITERABLE_BUT_ONE = (str, bytes, dict, io.IOBase, pd.DataFrame, pd.Series)
_HOW_TO_ANSWER = 'In Python, give the flags of the right one as answers="...".'


def expected(value: object, kind: type[_Kind], role: str, wanted: str) -> _Kind:
    if not isinstance(value, kind):
        raise _wrong_kind(value, role, wanted)
    return value


def path_of(path: object, role: str, wanted: str = "a path") -> Path:
    if isinstance(path, str | PathLike):
        return Path(path)
    raise _wrong_kind(path, role, wanted)


def _wrong_kind(value: object, role: str, wanted: str) -> HyTaskerError:
    return HyTaskerError(f"Give {role} as {wanted}, not as {type(value).__name__}.")


def source_of(table: Table, role: str) -> Source:
    if isinstance(table, pd.DataFrame):
        return frame_source(table, f"{role} (DataFrame)")
    return Source.from_path(path_of(table, f"the {role}", "a path or a DataFrame"))


def each_of(tables: Tables | Iterable[Source]) -> list[Table | Source]:
    if isinstance(tables, _ITERABLE_BUT_ONE) or not isinstance(tables, Iterable):
        return [tables]
    return list(tables)


def sources_of(tables: Tables | Iterable[Source], role: str) -> list[Source]:
    """A folder stands for the files in it."""
    found: list[Source] = []
    for number, table in enumerate(given := each_of(tables), 1):
        if isinstance(table, pd.DataFrame):
            found.append(source_of(table, f"{role} {number}" if given[1:] else role))
        elif isinstance(table, Source):
            found.append(table)
        else:
            found += sources_at(path_of(table, f"the {role}", "paths or DataFrames"))
    return found


def street_source_of(streets: File | Source) -> Source:
    return streets if isinstance(streets, Source) else street_source(path_of(streets, "the streets"))


def ids_of(ids: str | Iterable[str] | None) -> list[str]:
    """One id may stand alone, and a number for its digits."""
    if ids is None:
        return []
    if isinstance(ids, Mapping | pd.DataFrame):
        raise HyTaskerError(f"Give tasks and people as a list of ids or names, not as a {type(ids).__name__}.")
    return [*map(str, ids)] if isinstance(ids, Iterable) and not isinstance(ids, str) else [str(ids)]


class _Answers(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise HyTaskerError(
            f"Cannot follow the answers: {shortened(message, 200)}. Copy the flags from the question, "
            'as in answers="--day-first".'
        )


def read_answers(answers: str, add_flags: Callable[[argparse.ArgumentParser], None]) -> argparse.Namespace:
    """A question names the flags that answer it, and Python takes the very same."""
    add_flags(parser := _Answers(add_help=False, allow_abbrev=False))
    expected(answers, str, "the answers", 'one text, such as "--day-first"')
    try:
        words = shlex.split(answers)
    except ValueError as error:
        parser.error(str(error).lower())
    return parser.parse_args(words)


@contextmanager
def asking() -> Iterator[None]:
    try:
        yield
    except HyTaskerError as error:
        error.args = (_worded(error.issue),)
        raise


def _worded(notice: Notice) -> str:
    if is_question(notice):
        return f"{with_flags(notice)} {_HOW_TO_ANSWER}"
    return with_flags(notice)


def warn(notices: Iterable[Notice]) -> None:
    """At the caller's own line."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__name__", "").startswith("hytasker_core."):
        level, frame = level + 1, frame.f_back
    for notice in notices:
        warnings.warn(_worded(notice), stacklevel=level)
