"""Try a set of call files and their towers. If they cannot be used, say what stands in the way, and in which file."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from enum import Enum, StrEnum, auto

from hytasker_core.base.errors import HyTaskerError, QuestionError
from hytasker_core.base.issues import Issue
from hytasker_core.base.progress import Progress, silent
from hytasker_core.base.source import Source
from hytasker_core.ingest.choices import NO_FILE_CHOICES, Choices
from hytasker_core.ingest.errors import NoCommonIdError, NoTowerTableError
from hytasker_core.ingest.formats.reader import first_block, read_tables_of
from hytasker_core.ingest.formats.request import TableRequest
from hytasker_core.ingest.importers.narrowing import OneDayError
from hytasker_core.ingest.infer.time_columns import find_times
from hytasker_core.ingest.infer.tower_mapping import infer_towers, looks_like_towers
from hytasker_core.services.call_imports import CallFiles, LoadedCalls, load_calls

__all__ = ["Cause", "FileRole", "Obstacle", "likely_role", "likely_roles", "names_file", "try_calls"]


class FileRole(StrEnum):
    """What a file is given for."""

    CALLS = "calls"
    TOWERS = "towers"
    STREETS = "streets"


class Cause(Enum):
    """Why a set of files cannot be used."""

    NO_CALLS = auto()
    NO_TOWERS = auto()
    ONE_DAY = auto()
    MISMATCH = auto()
    """The calls name none of the towers. Either file may be the wrong one."""
    QUESTION = auto()
    REFUSAL = auto()


@dataclass(frozen=True)
class Obstacle:
    """What keeps a set of files from being used."""

    cause: Cause
    issue: Issue
    files: tuple[Source, ...] = ()
    """The files that the issue names. It may name none."""


_MOST_FILES_JUDGED = 5
_CAUSE_BY_ERROR = {
    NoTowerTableError: Cause.NO_TOWERS,
    OneDayError: Cause.ONE_DAY,
    NoCommonIdError: Cause.MISMATCH,
    QuestionError: Cause.QUESTION,
}


def try_calls(files: CallFiles, progress: Progress = silent) -> LoadedCalls | Obstacle:
    """Load the files, or else find the obstacle. There may be towers and as yet no calls."""
    obstacle = Obstacle(Cause.NO_CALLS, Issue("no-call-file", "Now add the calls."))
    if files.calls:
        try:
            return load_calls(files, progress)
        except HyTaskerError as error:
            obstacle = Obstacle(_cause_of(error), error.issue, _files_named(error.issue, files))
    if files.towers:
        try:
            _check_towers(files.towers, files.choices)
        except HyTaskerError as error:
            return Obstacle(_cause_of(error), error.issue, (files.towers,))
    return obstacle


def likely_role(source: Source) -> FileRole | None:
    """What a file seems to be for, by its start. None if it seems to be for nothing."""
    from hytasker_core.geo.osm.file_opener import is_osm_file  # Slow to import.

    if is_osm_file(source):
        return FileRole.STREETS
    table = first_block([source], TableRequest(NO_FILE_CHOICES, for_calls=True))
    if table is None:
        return None
    with suppress(HyTaskerError):
        if looks_like_towers(table):
            return FileRole.TOWERS
        find_times(table, {})
        return FileRole.CALLS
    return None


def likely_roles(sources: Sequence[Source]) -> dict[Source, FileRole | None]:
    """What each of the first few files seems to be for."""
    return {source: likely_role(source) for source in dict.fromkeys(sources[:_MOST_FILES_JUDGED])}


def names_file(text: str, source: Source) -> bool:
    """Whether a message names a file. "data.csv" does not name a.csv."""
    return source.name in text and bool(re.search(rf"(?<![\w./-]){re.escape(source.name)}(?![\w-]|\.\w)", text))


def _check_towers(source: Source, choices: Choices) -> None:
    """Raise the error that a tower table has by itself, whatever the calls are."""
    tables = read_tables_of("towers", source, choices.towers)
    infer_towers(next(filter(looks_like_towers, tables), tables[0]), choices)


def _cause_of(error: HyTaskerError) -> Cause:
    for kind, cause in _CAUSE_BY_ERROR.items():
        if isinstance(error, kind):
            return cause
    return Cause.REFUSAL


def _files_named(issue: Issue, files: CallFiles) -> tuple[Source, ...]:
    """The call files that an issue names, or else the tower table if it names that."""
    candidates: Sequence[Source] = files.calls
    if files.towers and not any(names_file(issue.message, source) for source in files.calls):
        candidates = [files.towers]
    return tuple(source for source in candidates if names_file(issue.message, source))
