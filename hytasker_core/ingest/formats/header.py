"""Find where a table starts among the first rows of a file, and what its columns are called."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.limits import COLUMNS
from hytasker_core.ingest.roles import Role, is_plain_id, is_point, roles_among, squashed

ROWS_TO_JUDGE = 200
_LONGEST_PREAMBLE, _LONGEST_TITLE = 60, 500
_VALUE = re.compile(
    r"\W*\d[\d\W]*[NSEWO]?|.*\d:\d\d.*|\d[\d\WTZeE]*|(SRID=\d+;)?(MULTI)?(POINT|POLYGON)[ ZM]*\(.*|(geo:|https?://)\S*\d.*"
)
_CLOCK = re.compile(r"\d\d?:\d\d.*")
_MEASURE = re.compile(r"\d[-/.,:]\d|^1\d{9}")
_DATE = re.compile(r"[^:]*\d[^:]*")
_LIST_HEADING = re.compile(r"(task|full|first)?name|task|kind|done|nom|nombre|nome|tache")

Row = Sequence[str]


@dataclass(frozen=True)
class Header:
    names: tuple[str, ...]
    rows_above: int
    """The rows above the first row of data, the header among them."""
    title: str
    """The text above the header."""

    @property
    def described(self) -> str:
        if any(self.names):
            return f"line {self.rows_above}"
        return f"none, rows start on line {self.rows_above + 1}" if self.rows_above else "none"


def find_header(name: str, rows: Sequence[Row], line: int | None) -> Header:
    """`line` is the user's word on it: the header's line, or 0 for none."""
    if line is not None and not 0 <= line <= len(rows):
        raise HyTaskerError(f"The header of {name} cannot be on line {line}. Give 0 to {len(rows)}.")
    COLUMNS.check(max(map(_reach, rows), default=0), name)
    found = line - 1 if line else None if line == 0 else _header_row(rows)
    if found is not None:
        return Header(
            _fitted(rows[found], [row for row in rows[found + 1 :] if any(row)]), found + 1, _text(rows[:found])
        )
    width = _commonest([len(row) for row in rows if any(row)])
    first = next((at for at, row in enumerate(rows) if _filled(row) >= min(2, width)), 0)
    return Header(("",) * min(width, COLUMNS.most), first, _text(rows[:first]))


def _text(rows: Sequence[Row]) -> str:
    return "\n".join(" ".join(filter(None, row))[:_LONGEST_TITLE] for row in rows if any(row))


def known_names(row: Row) -> float:
    """How many different things a row names, if it can be a header at all. A mere hint counts as a half."""
    if len(row) > COLUMNS.most or any(map(_is_value, row)):
        return 0
    sure = roles_among(row, surely=True)
    return len(sure) + any(map(is_plain_id, row)) + any(map(is_point, row)) + (roles_among(row) > sure) / 2


def _header_row(rows: Sequence[Row]) -> int | None:
    usual = _commonest([_filled(row) for row in rows if any(row)])
    top = rows[:_LONGEST_PREAMBLE]
    if len(top) > 1 and _filled(top[0]) > 2 and [*filter(None, top[0])] == [*map(str, range(_filled(top[0])))]:
        return 0  # A data frame with no names was saved with its column numbers.
    data = next((at for at, row in enumerate(top) if _filled(row) >= usual and any(map(_is_value, row))), None)
    wordy = [
        at
        for at, row in enumerate(top)
        if _filled(row) > usual / 2 and not any(map(_is_value, row)) and not _is_like_neighbour(rows, at)
    ]
    named = {at: known_names(top[at]) for at in wordy}
    if wordy and any(_LIST_HEADING.fullmatch(squashed(cell)) for cell in top[wordy[0]]):
        # A list may hold words alone, and a "bike" among them is no header.
        named[wordy[0]] = max(named[wordy[0]], 1.25)
    # Details of an export may look like data, so two known names count wherever they stand.
    above = [at for at in wordy if data is None or at < data or (named[at] >= 2 and _is_first_table(rows, at))]
    if any(named[at] for at in above):
        best = max(above, key=lambda at: (named[at], _filled(top[at]), -at))
        # Above a single column, a title such as "Volunteers" looks just like a header.
        below = next((at for at in range(best + 1, len(top)) if any(top[at])), best)
        is_title = usual == 1 and below in above and named[below] >= 1 and squashed(max(top[below])).endswith("id")
        return below if is_title else best
    return above[-1] if above and data is not None else None


def _is_first_table(rows: Sequence[Row], at: int) -> bool:
    """Whether the rows above are a preamble, and not data of the same shape as that below."""
    below = {_kinds(row) for row in rows[at + 1 :] if any(map(_is_value, row))}
    return not any(_kinds(row) in below for row in rows[:at])


def _kinds(row: Row) -> tuple[bool, ...]:
    return tuple(map(_is_value, row[: _reach(row)]))


def _is_like_neighbour(rows: Sequence[Row], at: int) -> bool:
    """Tell a first row such as "user1" from a header."""
    user_lists, *beside = (re.sub(r"\d+", "0", row[0]) for row in (rows[at], *rows[max(at - 1, 0) : at + 2]) if row)
    return "0" in user_lists and beside.count(user_lists) > 1


def _fitted(names: Row, data: Sequence[Row]) -> tuple[str, ...]:
    """Mend the two usual ways in which a header comes to be short of names."""
    fitted = [" ".join(name.split()) for name in names[: COLUMNS.most]]
    missing = _commonest([_reach(row) for row in data]) - len(fitted)
    if missing <= 0:
        return tuple(fitted)
    # Spaces separate the cells, and also a date from its time.
    clocks = [
        at for at, cell in enumerate(data[0]) if at and _CLOCK.fullmatch(cell) and _DATE.fullmatch(data[0][at - 1])
    ]
    if sum(roles_among([name]) == {Role.TIME} for name in fitted) > len(clocks):
        clocks = []  # The date and the time each have a name.
    if missing == len(clocks) + 1 and _have_row_names(data, fitted):
        fitted.insert(0, "")
        missing -= 1
    for at in clocks if missing == len(clocks) else ():
        fitted.insert(at, "clock" if at == clocks[0] else "")
    return tuple(fitted)


def _have_row_names(data: Sequence[Row], names: Sequence[str]) -> bool:
    """R writes them with no name above. They all differ, and once rows are filtered or sorted they do not count up."""
    firsts = [row[0] for row in data]
    if len(set(firsts)) < len(firsts) or not known_names(names):
        return False
    measured = [at for at, name in enumerate(names) if roles_among([name]) & {Role.TIME, Role.LAT, Role.LON}]
    as_named, shifted = (
        sum(bool(_MEASURE.search(cell)) for at in measured for cell in data[0][at + shift : at + shift + 1])
        for shift in (0, 1)
    )
    return shifted > as_named or (shifted == as_named and all(first.isdigit() for first in firsts))


def _is_value(cell: str) -> bool:
    return bool(_VALUE.fullmatch(cell[:50]))


def _filled(row: Row) -> int:
    return sum(map(bool, row))


def _reach(row: Row) -> int:
    return max((at for at, cell in enumerate(row, 1) if cell), default=0)


def _commonest(counts: Sequence[int]) -> int:
    tally = Counter(counts)
    return max(tally, key=lambda count: (tally[count], count), default=0)
