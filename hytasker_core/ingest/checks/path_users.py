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
from hytasker_core.base.errors import QuestionError
from hytasker_core.base.issues import Issue, Notice
from hytasker_core.base.text import listed, shortened
from hytasker_core.ingest.checks.time_spans import spans_overlap, time_spans
from hytasker_core.ingest.choices import FILE_NAME, FOLDER_NAME, offer_columns
from hytasker_core.ingest.mapping.columns import ONE_USER

_BY_FILE = "the name of each file"
_BY_FOLDER = "the name of each folder"
_BY_PREFIX = "the start of each file's name"
_ENDING = re.compile(r"(\.[A-Za-z][A-Za-z0-9]{1,6}){1,2}(#.*)?$|(?<=\.kmz)/doc\.kml$")
_COPY = re.compile(r"(?i)( ?\(\d\)| - cop(y|ie)| copy)$")
_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(?:r?uary|ch|il|e|y|ust|t|t?ember|ober)?"
_DATE = re.compile(
    r"(?i)[-_ ]*(?<!\d)(?:(?:19|20)\d\d([-_.]?)(?:0[1-9]|1[0-2])\1[0-3]\d|[0-3]?\d[-_.][0-3]?\d[-_.]20\d\d"
    rf"|20\d\d[-_][01]\d|(?:[0-3]?\d[-_ ]?)?(?<![a-z]){_MONTH}(?:[-_ ][0-3]?\d,?)?[-_ ]?20\d\d"
    r"(?![-_.][01]\d[-_.][0-3]\d)"  # In May_2027-05-03, May is a person.
    r"|(?<![^-_ ])1[4-9]\d{11})"  # Milliseconds since 1970. Seconds have as many digits as a phone number.
    r"(?:[-_ T]{0,3}[0-2]?\d(?:[-_.:h]?[0-5]\d){1,2}(?:[.,]\d{1,9})?(?: ?[ap]m\b)?(?:Z|\+\d\d[_:]?\d\d)?)?(?!\d)"
)
_PERIOD = re.compile(r"(?i)(day|week|month|part|page|chunk|export|batch)[-_ ]?\d+.*")
_OUTING = re.compile(
    r"(?i)(?<![a-z])(morning|lunch|afternoon|evening|night|(mon|tues|wednes|thurs|fri|satur|sun)day|walk(ing)?"
    r"|run(ning)?|ride|cycling|hike|hiking|commute|activity|workout|track|route|trip|recording|untitled)"
    r"(?![a-z])[-_ (#]*\d*\)?"
)
"""A word, and any number after it, with which an app names one outing: "Morning Walk", "activity_1234", "Track (2)"."""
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


def name_users_by_path(
    paths: Sequence[str], path_of_call: Ints, seconds: Ints, choice: str | None, *, is_one_day: bool
) -> PathNaming:
    """Name the user of each path, given a number for each call's path and each call's time. Every path has some calls.

    `choice` is what the user has said counts; an empty one accepts the guess. Raises `QuestionError` if the files
    follow one another in time under different names, except on one day of a campaign, whose people have a file each.
    """
    parts = [_ENDING.sub("", _ENDING.sub("", path)).split("/") for path in paths]
    if choice == FILE_NAME:
        return PathNaming(_last_distinct_level(parts), _BY_FILE)
    if choice == FOLDER_NAME:
        return PathNaming(_last_distinct_level([path[:-1] or path for path in parts]), _BY_FOLDER)
    if choice == ONE_USER:
        return PathNaming([_shared_name(parts)] * len(paths), "the same for all files, as told")
    first, last = time_spans(path_of_call, seconds)
    parts = _without_copy_marks(parts, first, last)
    may_be_one_user = not is_one_day and not spans_overlap(first, last)
    if may_be_one_user and len(parts) > 1:
        parts = _without_outings(parts)
    namings = _possible_namings(parts)
    if not namings:
        return _as_one_user(paths, parts)

    if sound := [naming for naming in namings if _is_sound(naming, first, last)]:
        best = min(sound, key=lambda naming: naming.user_count)
        is_usual = best.label == _BY_FILE or (best.label == _BY_FOLDER and _file_names_say_nothing(parts))
        is_sure = (is_usual or len(namings) == 1) and _any_overlap(first, last)
    elif may_be_one_user:
        best = min(namings, key=lambda naming: naming.user_count)
        if choice is None:
            finding = f"No two of {listed(paths, 2)} cover the same time, so they may all be one user's, or those of"
            raise QuestionError(_question(finding, parts, best))
        is_sure = True
    else:
        best = max(namings, key=lambda naming: naming.user_count)
        is_sure = len(namings) == 1
    if is_sure:
        return best
    finding = f"The users of {listed(paths, 2)} were named after {best.label}:"
    return replace(best, issues=(_question(finding, parts, best),))


def _any_overlap(first: Ints, last: Ints) -> bool:
    """Whether any file begins before another has ended, which one person's files do not."""
    order = np.argsort(first)
    return bool(np.any(first[order][1:] < np.maximum.accumulate(last[order])[:-1]))


def _is_sound(naming: PathNaming, first: Ints, last: Ints) -> bool:
    """Whether users overlap in time, and few overlap themselves. `first` and `last` bound each path's time span."""
    paths_of_users = pd.Series(naming.names).groupby(list(naming.names)).indices.values()
    overlaps_self = [spans_overlap(first[paths], last[paths]) for paths in paths_of_users]
    if np.mean(overlaps_self) >= _FEW_USERS_SHARE:
        return False
    return spans_overlap(*time_spans(np.tile(naming.user_numbers, 2), np.append(first, last)))


def _shared_name(parts: Sequence[Sequence[str]]) -> str:
    """A name for the one user: their only file's, or the last part of all paths that is more than a date."""
    if len(parts) == 1:
        return parts[0][-1]
    shared = [name for name in map(_undated, parts[0]) if name and all(name in map(_undated, path) for path in parts)]
    return ["user", *shared][-1]


def _as_one_user(paths: Sequence[str], parts: Sequence[Sequence[str]]) -> PathNaming:
    name = _shared_name(parts)
    warning = (
        f"There is no user column in {listed(paths, 2)}, so all calls count as those of one user, {shortened(name)}. "
        "Give a file for each user, or a column of user ids."
    )
    return PathNaming([name] * len(paths), _BY_FILE, (warning,))


def _file_names_say_nothing(parts: Sequence[Sequence[str]]) -> bool:
    """Whether the files' names are just dates or numbers, or repeat from folder to folder."""
    files = [_undated(path[-1]) for path in parts]
    return all(re.search(r"^$|\d{4}|\d$", name) for name in files) or len(set(files)) <= len(files) / 2


def _question(finding: str, parts: Sequence[Sequence[str]], naming: PathNaming) -> Issue:
    """Ask who is one user. The names that `naming` gives follow the `finding`."""
    examples = listed([shortened(name) for name in dict.fromkeys(naming.names)], 3)
    question = f"{finding} {examples}. Who is one user?"
    answers = [
        offer_columns("As they were named", user=""),
        offer_columns("Each file", user=FILE_NAME),
        offer_columns("All files together", user=ONE_USER),
    ]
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


def _without_outings(parts: list[list[str]]) -> list[list[str]]:
    """Take words such as "Morning Walk" out of the files' names. Among names, a file called Sunday is a person's."""
    names = [_OUTING.sub("", _undated(path[-1])).strip("-_ ") for path in parts]
    if any(names) and not all(names):
        return parts
    return [[*path[:-1], name] for path, name in zip(parts, names, strict=True)]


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
