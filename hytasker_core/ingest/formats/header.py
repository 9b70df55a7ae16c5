"""Find where a table starts among the first rows of a file, and what its columns are called.

A role is what a column is for (user, time, tower, latitude ...), as its name suggests. A value is a cell that looks
like data rather than a name: a number, a time or a position.
"""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import TypeAlias

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.limits import COLUMNS
from hytasker_core.ingest.formats.table import TOP_DATA_ROWS, TableTop
from hytasker_core.ingest.values.answers import says_nothing
from hytasker_core.ingest.vocabulary.call_names import is_person_name, says_id
from hytasker_core.ingest.vocabulary.roles import Role, is_plain_id, is_point, roles_among, squashed

Row: TypeAlias = Sequence[str]

HEADER_SAMPLE_ROWS = 200
"""How many of a file's first rows are looked at to find its layout."""
MAY_BE_DATA = "may be data"
"""Ends the description of a header if a line that was not read as a row may be one."""
_MAX_PREAMBLE_ROWS = 60
_ROWS_TO_COMPARE = 20
_SURE_EVIDENCE = 3
"""With this much evidence, a row is the header even though some of its names are years, dates or other numbers."""
_MAX_TITLE_LETTERS = 500
_LETTERS_TO_JUDGE = 50

_VALUE = re.compile(
    r"\W*\d[\d\W]*[NSEWO]?"  # A number, a date or a coordinate: -4.02, 04/03/2024, 5°19'N
    r"|.*\d:\d\d.*"  # Anything with a clock time
    r"|\d[\d\WTZeE]*"  # 20240304T0915Z, 1.7e9
    r"|(SRID=\d+;)?(MULTI)?(POINT|POLYGON)[ ZM]*\(.*"  # A shape in well-known text
    r"|(geo:|https?://)\S*\d.*"  # A link to a map
)
_YEAR = re.compile(r"(19|20)\d\d([-/]\d{2,4})?")
_CLOCK = re.compile(r"\d\d?:\d\d.*")
_DATE = re.compile(r"[^:]*\d[^:]*")
_TIME_OR_COORDINATE = re.compile(r"\d[-/.,:]\d|^1\d{9}")
"""Found in 2024-03-04, 9:15, 5.32, and seconds since 1970."""
_NAME_HEADING = re.compile(r"(task|full|first)?names?|task|nom|nombre|nome|tache")
_LIST_HEADING = re.compile(f"{_NAME_HEADING.pattern}|kind|done")
"""Column names of task lists and rosters that add nothing to `header_score`."""
_LIST_HEADING_SCORE = 1.25
"""Lets the header of an all-text list outscore a data row in which one word, such as "bike", suggests a role."""


@dataclass(frozen=True)
class Header:
    """Where a table starts, and the names of its columns."""

    names: tuple[str, ...]
    """All empty if the file has no header."""
    rows_above: int
    """The number of rows above the first row of data, the header among them."""
    title: str
    """The text above the header."""
    doubtful_row: int | None = None
    """The index of the first row that was taken for a title or the header, but may be data."""

    @property
    def description(self) -> str:
        """Where the header is, in words for the import report."""
        place = "none"
        if any(self.names):
            place = f"line {self.rows_above}"
        elif self.rows_above:
            place = f"none, rows start on line {self.rows_above + 1}"
        if self.doubtful_row is None:
            return place
        return f"{place}, though line {self.doubtful_row + 1} {MAY_BE_DATA}"

    def top_of(self, rows_by_line: Iterable[tuple[int, Row]]) -> TableTop:
        """The top of the table that this heads, from the first rows of its file."""
        rows = dict(islice(rows_by_line, self.rows_above + TOP_DATA_ROWS))
        if any(self.names):
            return TableTop(rows, header_line=self.rows_above)
        return TableTop(rows, header_line=0)


def find_header(file: str, rows: Sequence[Row], stated_line: int | None) -> Header:
    """Find the header among a file's first rows. The user may state its line, counted from 1, or 0 for none."""
    if stated_line is not None and not 0 <= stated_line <= len(rows):
        raise HyTaskerError(f"The header of {file} cannot be on line {stated_line}. Give 0 to {len(rows)}.")
    COLUMNS.check(max(map(_used_width, rows), default=0), file)
    if stated_line is None:
        index = _detect_header_index(rows)
    elif stated_line == 0:
        index = None
    else:
        index = stated_line - 1

    if index is not None:
        data_rows = [row for row in rows[index + 1 :] if any(row)]
        header = Header(_align_names(rows[index], data_rows), rows_above=index + 1, title=_title_text(rows[:index]))
        if stated_line is None:
            return replace(header, doubtful_row=_first_row_like_data(rows, index))
        return header
    width = _commonest([len(row) for row in rows if any(row)])
    first_filled = next((index for index, row in enumerate(rows) if any(row)), 0)
    data_start = next((index for index, row in enumerate(rows) if _count_filled(row) >= min(2, width)), first_filled)
    if stated_line == 0:
        data_start = first_filled
    header = Header(("",) * min(width, COLUMNS.most), rows_above=data_start, title=_title_text(rows[:data_start]))
    if header.title:
        return replace(header, doubtful_row=first_filled)
    return header


def header_score(row: Row) -> float:
    """Score a row as a header, or return 0 if it cannot be one.

    Each certain role adds 1, as do a plain id column and a column of points. Any uncertain roles together add 0.5.
    """
    if len(row) > COLUMNS.most or _has_value(row):
        return 0
    sure_roles = roles_among(row, surely=True)
    score: float = len(sure_roles)
    if any(map(is_plain_id, row)):
        score += 1
    if any(map(is_point, row)):
        score += 1
    if roles_among(row) > sure_roles:
        score += 0.5
    return score


def _evidence_of_header(rows: Sequence[Row], index: int) -> float:
    """How surely a row is no data: its known names, and each cell that is of another kind than those below it."""
    row = rows[index]
    words = _words(row)
    evidence = header_score(words)
    has_plain_name = any(says_id(word) or _NAME_HEADING.fullmatch(squashed(word)) for word in words)
    starts_with_people = row[0] in words and is_person_name(row[0].removesuffix("s"))
    if has_plain_name or starts_with_people:
        evidence += _SURE_EVIDENCE
    next_rows = rows[index + 1 : index + 1 + _ROWS_TO_COMPARE]
    for position, cell in enumerate(row):
        below = [other[position] for other in next_rows if position < len(other) and other[position]]
        if below and _is_unlike(cell, below):
            evidence += 1
    return evidence


def _is_unlike(cell: str, below: Sequence[str]) -> bool:
    """Whether a cell is a word above figures, a year above anything else, or a value above words."""
    if _words([cell]):
        return sum(map(_has_digit, below)) > len(below) / 2
    if _YEAR.fullmatch(cell):
        return not any(re.search(r"\d{4}", other) for other in below)
    return _is_value(cell) and not any(map(_has_digit, below))


def _first_row_like_data(rows: Sequence[Row], header_index: int) -> int | None:
    """The first row above the header that is unlike a title; or else the header, if little shows that it is one."""
    is_one_column = _count_filled(rows[header_index]) == 1
    for index, row in enumerate(rows[:header_index]):
        if _count_filled(row) > 1 or (is_one_column and any(row) and any(rows[index + 1])):
            return index
    if _evidence_of_header(rows, header_index) <= 1 and not _is_column_numbers(rows[header_index]):
        return header_index
    return None


def _title_text(rows: Sequence[Row]) -> str:
    return "\n".join(" ".join(filter(None, row))[:_MAX_TITLE_LETTERS] for row in rows if any(row))


def _detect_header_index(rows: Sequence[Row]) -> int | None:
    """The index of the row that is most like a header, or None if there is none."""
    usual_filled = _commonest([_count_filled(row) for row in rows if any(row)])
    top = rows[:_MAX_PREAMBLE_ROWS]
    if len(top) > 1 and _is_column_numbers(top[0]):
        return 0
    data_indices = (index for index, row in enumerate(top) if _count_filled(row) >= usual_filled and _has_value(row))
    data_start = next(data_indices, None)

    scores = {}
    for index, score in _score_possible_headers(rows, usual_filled, data_start).items():
        is_above_data = data_start is None or index <= data_start
        # A preamble about the export may look like data, so a row with two known names may be the header below it.
        if is_above_data or (score >= 2 and _has_only_preamble_above(rows, index)):
            scores[index] = score
    if not any(scores.values()):
        if data_start is None:
            return None
        return max(scores, default=None)  # The last row of words above the data.

    best = max(scores, key=lambda index: (scores[index], _count_filled(top[index]), -index))
    # Above a single column, a title such as "Volunteers" looks just like a header. The true one is like "user id".
    below = next((index for index in range(best + 1, len(top)) if any(top[index])), best)
    if usual_filled == 1 and scores.get(below, 0) >= 1 and squashed(max(top[below])).endswith("id"):
        return below
    return best


def _is_column_numbers(row: Row) -> bool:
    """Whether a row is 0, 1, 2 ..., the header that pandas writes for unnamed columns."""
    cells = [cell for cell in row if cell]
    return len(cells) > 2 and cells == [str(position) for position in range(len(cells))]


def _score_possible_headers(rows: Sequence[Row], usual_filled: int, data_start: int | None) -> dict[int, float]:
    """The header score, by index, of each early row that is over half full, and holds no value or is surely a header.

    `data_start` is the first full row with a value. Below it, only a row with two known names is worth a closer look.
    """
    scores: dict[int, float] = {}
    for index, row in enumerate(rows[:_MAX_PREAMBLE_ROWS]):
        if _count_filled(row) <= usual_filled / 2:
            continue
        score = header_score(row)
        if _has_value(row):
            score = header_score(_words(row))
            is_promising = data_start is None or index <= data_start or score >= 2
            if not is_promising or _used_width(row) < usual_filled or _evidence_of_header(rows, index) < _SURE_EVIDENCE:
                continue
        elif _is_numbered_like_neighbour(rows, index):
            continue
        is_first = not scores
        if is_first and any(_LIST_HEADING.fullmatch(squashed(cell)) for cell in row):
            score = max(score, _LIST_HEADING_SCORE)
        scores[index] = score
    return scores


def _has_only_preamble_above(rows: Sequence[Row], index: int) -> bool:
    """Whether none of the rows above `index` has its values in the same columns as a row of data below."""
    data_patterns = {_value_pattern(row) for row in rows[index + 1 :] if _has_value(row)}
    return not any(_value_pattern(row) in data_patterns for row in rows[:index])


def _value_pattern(row: Row) -> tuple[bool, ...]:
    return tuple(map(_is_value, row[: _used_width(row)]))


def _is_numbered_like_neighbour(rows: Sequence[Row], index: int) -> bool:
    """Whether a row starts like the one above or below but for its digits, as "user1" and "user2" do."""

    def masked_first_cell(row: Row) -> str:
        return re.sub(r"\d+", "0", row[0])

    masked = masked_first_cell(rows[index])
    with_neighbours = [masked_first_cell(row) for row in rows[max(index - 1, 0) : index + 2] if row]
    return "0" in masked and with_neighbours.count(masked) > 1


def _align_names(header_row: Row, data_rows: Sequence[Row]) -> tuple[str, ...]:
    """The column names, with more inserted where the rows are longer than the header for a known reason.

    One reason is that R writes row names with no name above them. The other is that spaces separate the cells, and so
    also split a date from its clock time.
    """
    names = [" ".join(name.split()) for name in header_row[: COLUMNS.most]]
    missing_count = _commonest([_used_width(row) for row in data_rows]) - len(names)
    if missing_count <= 0:
        return tuple(names)
    clock_positions = _clocks_after_dates(data_rows[0])
    time_name_count = sum(roles_among([name]) == {Role.TIME} for name in names)
    if time_name_count > len(clock_positions):
        clock_positions = []  # The date and the time each have a name.
    if missing_count == len(clock_positions) + 1 and _have_row_names(data_rows, names):
        names.insert(0, "")
        missing_count -= 1
    if clock_positions and missing_count == len(clock_positions):
        names.insert(clock_positions[0], "clock")
        for position in clock_positions[1:]:
            names.insert(position, "")
    return tuple(names)


def _clocks_after_dates(row: Row) -> list[int]:
    """The positions of the cells that hold a clock time and follow a date."""
    return [
        position
        for position in range(1, len(row))
        if _CLOCK.fullmatch(row[position]) and _DATE.fullmatch(row[position - 1])
    ]


def _have_row_names(data_rows: Sequence[Row], names: Sequence[str]) -> bool:
    """Whether the first cells are R's row names, which all differ, but need not count up after sorting or filtering."""
    first_cells = [row[0] for row in data_rows]
    if len(set(first_cells)) < len(first_cells) or not header_score(names):
        return False
    roles = {Role.TIME, Role.LAT, Role.LON}
    positions = [position for position, name in enumerate(names) if roles_among([name]) & roles]

    def count_cells_that_fit_their_name(row: Row) -> int:
        cells = [row[position] for position in positions if position < len(row)]
        return sum(bool(_TIME_OR_COORDINATE.search(cell)) for cell in cells)

    fit_as_written = count_cells_that_fit_their_name(data_rows[0])
    fit_without_first_cell = count_cells_that_fit_their_name(data_rows[0][1:])
    if fit_without_first_cell == fit_as_written:
        return all(cell.isdigit() for cell in first_cells)
    return fit_without_first_cell > fit_as_written


def _words(row: Row) -> list[str]:
    """The cells that may be names of columns, and nothing else: they have no digit, and are not blank or "n/a"."""
    return [cell for cell in row if not _has_digit(cell) and not says_nothing(cell)]


def _has_digit(cell: str) -> bool:
    return bool(re.search(r"\d", cell))


def _is_value(cell: str) -> bool:
    return bool(_VALUE.fullmatch(cell[:_LETTERS_TO_JUDGE]))


def _has_value(row: Row) -> bool:
    return any(map(_is_value, row))


def _count_filled(row: Row) -> int:
    return sum(map(bool, row))


def _used_width(row: Row) -> int:
    """The number of cells up to the last filled one."""
    return max((number for number, cell in enumerate(row, 1) if cell), default=0)


def _commonest(widths: Sequence[int]) -> int:
    """The most frequent width, the largest on a tie, or 0 if there are no widths."""
    frequency = Counter(widths)
    return max(frequency, key=lambda width: (frequency[width], width), default=0)
