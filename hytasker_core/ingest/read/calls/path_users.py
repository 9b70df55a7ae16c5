"""Name the users where each has a file, several files or a folder, and no column says who they are."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from hytasker_core.base.arrays import Ints
from hytasker_core.base.issues import Issue, Notice
from hytasker_core.base.text import listed, shortened
from hytasker_core.ingest.choices import FILE_NAME, FOLDER_NAME, choosing_columns
from hytasker_core.ingest.infer.table_sample import at_once, spans

_BY_FILE, _BY_FOLDER = "the name of each file", "the name of each folder"
_ENDING = re.compile(r"(\.[A-Za-z][A-Za-z0-9]{1,6}){1,2}(#.*)?$|(?<=\.kmz)/doc\.kml$")
_COPY = re.compile(r"(?i)( ?\(\d\)| - cop(y|ie)| copy)$")
_DATE = re.compile(
    r"[-_ ]*(?<!\d)(?:(?:19|20)\d\d([-_.]?)(?:0[1-9]|1[0-2])\1[0-3]\d|[0-3]\d[-_.][0-3]\d[-_.]20\d\d|20\d\d[-_][01]\d)"
    r"(?:[-_ T]?[0-2]\d(?:[-_.:h]?[0-5]\d){1,2}Z?)?(?!\d)"
)
_PERIOD = re.compile(r"(?i)(day|week|month|part|page|chunk|export|batch)[-_ ]?\d+.*")


@dataclass(frozen=True)
class PathUsers:
    names: Sequence[str]
    """The user of each path."""
    label: str
    warnings: tuple[Notice, ...] = ()


def users_of_paths(paths: Sequence[str], path: Ints, seconds: Ints, choice: str) -> PathUsers:
    """`path` and `seconds` are of the calls that were kept, and every path has some."""
    parts = [_ENDING.sub("", _ENDING.sub("", one)).split("/") for one in paths]
    if choice in (FILE_NAME, FOLDER_NAME):
        return PathUsers(_as_told(parts, choice), _BY_FILE if choice == FILE_NAME else _BY_FOLDER)
    first, last = spans(path, seconds)
    options = _options(parts := _without_copy_marks(parts, first, last))
    if not options:
        name = parts[0][-1] if len(parts) == 1 else next(filter(None, map(_undated, parts[0][::-1])), parts[0][0])
        alone = (
            f"{listed(paths, 2)} has no user column, so all its calls count as those of one user, {shortened(name)}. "
            "Give a file for each user, or a column of user ids."
        )
        return PathUsers([name] * len(paths), _BY_FILE, (alone,))

    def is_one_at_a_time(option: PathUsers) -> bool:
        """One person's files follow one another."""
        groups = pd.Series(option.names).groupby(list(option.names)).indices.values()
        return bool(np.mean([at_once(first[files], last[files]) for files in groups]) < 0.2)

    def are_side_by_side(option: PathUsers) -> bool:
        user = pd.factorize(np.array(option.names, object))[0]
        return at_once(*spans(np.tile(user, 2), np.append(first, last)))

    sound = [option for option in options if is_one_at_a_time(option) and are_side_by_side(option)]
    best = min(sound, key=_count) if sound else max(options, key=_count)
    files = [_undated(one[-1]) for one in parts]
    says_nothing = all(re.search(r"^$|\d{4}|\d$", name) for name in files) or len(set(files)) <= len(files) / 2
    if len(options) == 1 or (sound and (says_nothing if best.label == _BY_FOLDER else best.label == _BY_FILE)):
        return best
    question = (
        f"The users of {listed(paths, 2)} were named after {best.label}: "
        f"{listed([shortened(name) for name in dict.fromkeys(best.names)], 3)}. Who is one user?"
    )
    answers = [choosing_columns("As they were named", user=""), choosing_columns("Each file", user=FILE_NAME)]
    answers += [choosing_columns("Each folder", user=FOLDER_NAME)] * (len({tuple(one[:-1]) for one in parts}) > 1)
    return PathUsers(best.names, best.label, (Issue("users-from-paths", question, answers=answers),))


def _without_copy_marks(parts: Sequence[list[str]], first: Ints, last: Ints) -> list[list[str]]:
    """A download folder numbers files of one name. Only those that cover the very same time are copies."""
    seen: dict[tuple[str, int, int], list[str]] = {}
    order = sorted(range(len(parts)), key=lambda at: len(parts[at][-1]))
    kept = {at: seen.setdefault((_COPY.sub("", "/".join(parts[at])), first[at], last[at]), parts[at]) for at in order}
    return [kept[at] for at in range(len(parts))]


def _options(parts: Sequence[Sequence[str]]) -> list[PathUsers]:
    """Each different way in which the paths name more than one user."""
    plain = [list(filter(None, map(_undated, one))) or [""] for one in parts]
    files = [_undated(one[-1]) for one in parts]
    options = [PathUsers(files, _BY_FILE)] if all(files) else []
    for level in range(max(map(len, plain))):
        options.append(PathUsers([one[min(level, len(one) - 1)] for one in plain], _BY_FOLDER))
    for cut in (r"[-_ ][^-_ ]*$", r"[-_ ].*") if all(files) else ():
        options.append(PathUsers([re.sub(cut, "", name) or name for name in files], "the start of each file's name"))
    different = {tuple(pd.factorize(np.array(option.names, object))[0]): option for option in reversed(options)}
    return [option for option in different.values() if _count(option) > 1]


def _as_told(parts: Sequence[Sequence[str]], choice: str) -> list[str]:
    """The last part of the paths that tells the files apart, or the last that differs between folders."""
    if choice == FOLDER_NAME:
        parts = [one[:-1] or one for one in parts]
    whole = ["/".join(one) for one in parts]
    levels = [list(level) for level in zip(*(one[::-1] for one in parts), strict=False)]
    return next((level for level in levels if len(set(level)) == len(set(whole))), whole)


def _undated(name: str) -> str:
    name = _DATE.sub("", name).strip("-_ ")
    return "" if _PERIOD.fullmatch(name) else name


def _count(option: PathUsers) -> int:
    return len(set(option.names))
