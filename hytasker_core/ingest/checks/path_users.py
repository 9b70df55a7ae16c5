"""Name the users where no column says who they are, and each has a file, several files or a folder.

A naming is right if each user's files follow one another in time, while different users' overlap. Paths are handled as
lists of parts: the folders, and last the file's name without its extension.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from hytasker_core.base.arrays import Ints
from hytasker_core.base.issues import Issue, Notice
from hytasker_core.base.text import listed, shortened
from hytasker_core.ingest.checks.time_spans import spans_overlap, time_spans
from hytasker_core.ingest.choices import FILE_NAME, FOLDER_NAME, offer_columns

_BY_FILE = "the name of each file"
_BY_FOLDER = "the name of each folder"
_BY_PREFIX = "the start of each file's name"
_ENDING = re.compile(r"(\.[A-Za-z][A-Za-z0-9]{1,6}){1,2}(#.*)?$|(?<=\.kmz)/doc\.kml$")
_COPY = re.compile(r"(?i)( ?\(\d\)| - cop(y|ie)| copy)$")
_DATE = re.compile(
    r"[-_ ]*(?<!\d)(?:(?:19|20)\d\d([-_.]?)(?:0[1-9]|1[0-2])\1[0-3]\d|[0-3]\d[-_.][0-3]\d[-_.]20\d\d|20\d\d[-_][01]\d)"
    r"(?:[-_ T]?[0-2]\d(?:[-_.:h]?[0-5]\d){1,2}Z?)?(?!\d)"
)
_PERIOD = re.compile(r"(?i)(day|week|month|part|page|chunk|export|batch)[-_ ]?\d+.*")
_SUFFIXES = (r"[-_ ][^-_ ]*$", r"[-_ ].*")
"""A name's last word, and all but its first."""
_FEW_USERS_SHARE = 0.2


@dataclass(frozen=True)
class PathNaming:
    """One way to name users after their files' paths."""

    names: Sequence[str]
    """The user of each path."""
    label: str
    """What the users are named after, for the report."""
    issues: tuple[Notice, ...] = ()

    @property
    def user_count(self) -> int:
        return len(set(self.names))

    @property
    def user_numbers(self) -> Ints:
        """For each path, a number that stands for its user."""
        numbers: Ints = pd.factorize(np.array(self.names, object))[0]
        return numbers


def name_users_by_path(paths: Sequence[str], path_of_call: Ints, seconds: Ints, choice: str) -> PathNaming:
    """Name the user of each path, given a number for each call's path and each call's time.

    Every path has some calls. `choice` is FILE_NAME or FOLDER_NAME if the user has said which counts.
    """
    parts = [_ENDING.sub("", _ENDING.sub("", path)).split("/") for path in paths]
    if choice == FILE_NAME:
        return PathNaming(_last_distinct_level(parts), _BY_FILE)
    if choice == FOLDER_NAME:
        return PathNaming(_last_distinct_level([path[:-1] or path for path in parts]), _BY_FOLDER)
    first, last = time_spans(path_of_call, seconds)
    parts = _without_copy_marks(parts, first, last)
    namings = _possible_namings(parts)
    if not namings:
        return _as_one_user(paths, parts)

    sound = [naming for naming in namings if _is_sound(naming, first, last)]
    if sound:
        best = min(sound, key=lambda naming: naming.user_count)
    else:
        best = max(namings, key=lambda naming: naming.user_count)
    is_usual = best.label == _BY_FILE or (best.label == _BY_FOLDER and _file_names_say_nothing(parts))
    if len(namings) == 1 or (sound and is_usual):
        return best
    return replace(best, issues=(_question(paths, parts, best),))


def _is_sound(naming: PathNaming, first: Ints, last: Ints) -> bool:
    """Whether users overlap in time, and few overlap themselves. `first` and `last` bound each path's time span."""
    paths_of_users = pd.Series(naming.names).groupby(list(naming.names)).indices.values()
    overlaps_self = [spans_overlap(first[paths], last[paths]) for paths in paths_of_users]
    if np.mean(overlaps_self) >= _FEW_USERS_SHARE:
        return False
    return spans_overlap(*time_spans(np.tile(naming.user_numbers, 2), np.append(first, last)))


def _as_one_user(paths: Sequence[str], parts: Sequence[Sequence[str]]) -> PathNaming:
    """Name the one user after their only file, or after the last part of a path that is more than a date."""
    if len(parts) == 1:
        name = parts[0][-1]
    else:
        name = next(filter(None, map(_undated, reversed(parts[0]))), parts[0][0])
    warning = (
        f"{listed(paths, 2)} has no user column, so all its calls count as those of one user, {shortened(name)}. "
        "Give a file for each user, or a column of user ids."
    )
    return PathNaming([name] * len(paths), _BY_FILE, (warning,))


def _file_names_say_nothing(parts: Sequence[Sequence[str]]) -> bool:
    """Whether the files' names are just dates or numbers, or repeat from folder to folder."""
    files = [_undated(path[-1]) for path in parts]
    return all(re.search(r"^$|\d{4}|\d$", name) for name in files) or len(set(files)) <= len(files) / 2


def _question(paths: Sequence[str], parts: Sequence[Sequence[str]], naming: PathNaming) -> Issue:
    examples = listed([shortened(name) for name in dict.fromkeys(naming.names)], 3)
    question = f"The users of {listed(paths, 2)} were named after {naming.label}: {examples}. Who is one user?"
    answers = [offer_columns("As they were named", user=""), offer_columns("Each file", user=FILE_NAME)]
    folders = {tuple(path[:-1]) for path in parts}
    if len(folders) > 1:
        answers.append(offer_columns("Each folder", user=FOLDER_NAME))
    return Issue("users-from-paths", question, answers=answers)


def _without_copy_marks(parts: Sequence[list[str]], first: Ints, last: Ints) -> list[list[str]]:
    """Give each copy, such as "anna (1)", the path of its original.

    A download folder numbers all files of one name. Only files with the same time span count as copies.
    """
    originals: dict[tuple[str, int, int], list[str]] = {}
    unmarked = list(parts)
    for number in sorted(range(len(parts)), key=lambda number: len(parts[number][-1])):
        identity = (_COPY.sub("", "/".join(parts[number])), first[number], last[number])
        unmarked[number] = originals.setdefault(identity, parts[number])
    return unmarked


def _possible_namings(parts: Sequence[Sequence[str]]) -> list[PathNaming]:
    """Each different way in which the paths name more than one user."""
    undated_paths = [list(filter(None, map(_undated, path))) or [""] for path in parts]
    files = [_undated(path[-1]) for path in parts]
    namings = []
    for level in range(max(map(len, undated_paths))):
        namings.append(PathNaming([path[min(level, len(path) - 1)] for path in undated_paths], _BY_FOLDER))
    if all(files):
        namings.insert(0, PathNaming(files, _BY_FILE))
        for suffix in _SUFFIXES:
            namings.append(PathNaming([re.sub(suffix, "", name) or name for name in files], _BY_PREFIX))
    # Of namings that group the paths alike, the first is kept.
    by_grouping = {tuple(naming.user_numbers): naming for naming in reversed(namings)}
    return [naming for naming in by_grouping.values() if naming.user_count > 1]


def _last_distinct_level(parts: Sequence[Sequence[str]]) -> list[str]:
    """Each path's part at the deepest level that tells all distinct paths apart, or else the whole paths."""
    whole_paths = ["/".join(path) for path in parts]
    for level in zip(*map(reversed, parts), strict=False):
        if len(set(level)) == len(set(whole_paths)):
            return list(level)
    return whole_paths


def _undated(name: str) -> str:
    """A name without any date in it. Empty if it only names a period, such as week_3."""
    name = _DATE.sub("", name).strip("-_ ")
    if _PERIOD.fullmatch(name):
        return ""
    return name
