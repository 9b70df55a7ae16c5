"""What an organizer's task list and roster have in common.

The organizer's own choice of a column comes first. Then an exact name beats a loose one, a column gets a role only
when its name and its cells both fit, and every doubt is told with the way to settle it.
"""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import pandas as pd

from hytasker_core.base.errors import HyTaskerError, QuestionError
from hytasker_core.base.issues import Issue, Notice, Remedy, is_question
from hytasker_core.base.limits import LIST_ROWS
from hytasker_core.base.source import Source
from hytasker_core.base.text import listed, shortened
from hytasker_core.geo.places import Places
from hytasker_core.ingest.audit.report import ImportReport, hidden_lines, loss_warnings
from hytasker_core.ingest.audit.row_audit import HIDDEN, Found, RowAudit
from hytasker_core.ingest.choices import FileChoices, naming_columns
from hytasker_core.ingest.formats.reader import read_tables
from hytasker_core.ingest.formats.request import TableRequest
from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.infer.chosen import Columns, chosen_columns, label_of
from hytasker_core.ingest.infer.column_spec import ColumnSpec, Fit, is_numbering, numbers_the_rows
from hytasker_core.ingest.infer.coordinates import Coordinates, find_coordinates
from hytasker_core.ingest.infer.orientation import Overrides, oriented
from hytasker_core.ingest.roles import Role, is_far_end, squashed, words_of
from hytasker_core.ingest.values.answers import says_nothing
from hytasker_core.ingest.values.ids import clean_id
from hytasker_core.ingest.values.text import Text, joined, mapped, spread

_EMAIL = re.compile(r"[^@\s]+@[^@\s]+")
_VERBATIM = {Role.USER, Role.NAME, Role.TOWER, Role.TIME}


@dataclass(frozen=True)
class ListKind:
    title: str
    file: str
    """The kind of file, as options name it."""
    roles: tuple[Role, ...]
    signs: str
    """A pattern by which its sheet's name or columns tell it from a workbook's other sheets."""

    def table_in(self, source: Source, choices: FileChoices) -> tuple[Table, list[Table]]:
        """The sheet that fits best, or else the longest; and the other sheets."""

        def fit(table: Table) -> tuple[bool, int]:
            sheet, *names = map(squashed, (table.name.rpartition("/")[2], *table.header))
            return bool(re.search(self.signs, sheet)), sum(bool(re.search(self.signs, name)) for name in names)

        try:
            table, *others = sorted(read_tables([source], TableRequest(choices)), key=fit, reverse=True)
        except HyTaskerError as error:
            raise HyTaskerError(self._about_this_list(error.issue)) from error
        LIST_ROWS.check(len(table), source.name)
        return table, others

    def _about_this_list(self, issue: Issue) -> Issue:
        """The readers of formats word their remedies for calls. Turn those to this kind of file."""
        parts = list(issue.parts)
        for at, part in enumerate(parts):
            if isinstance(part, Remedy):
                parts[at] = Remedy(tuple(replace(option, file=self.file) for option in part.options))
        return Issue(issue.code, *parts)

    def preview(self, source: Source, choices: FileChoices) -> pd.DataFrame:
        with suppress(HyTaskerError):  # Reading the list says what is wrong.
            return self.table_in(source, choices)[0].top()
        return pd.DataFrame()


class ListTable:
    """One small table, while its columns are being given their roles."""

    def __init__(self, kind: ListKind, source: Source, choices: FileChoices, near: Places | None) -> None:
        """Its places should be `near` the towers, or with no calls the tasks, if those are known."""
        self.near, self.is_swapped = near or None, False
        self._words: dict[Role, str] = {}
        self.kind, self._with_hidden, self._unit = kind, choices.hidden_rows, choices.coordinates_in
        self.table, others = kind.table_in(source, choices)
        self.warnings: list[Notice] = [
            f"{other.name} has other columns than {self.table.name}, and was not read." for other in others
        ]
        self.fields: dict[Role, Text] = {}
        self._assumed: list[tuple[str, str]] = []
        self._taken: set[int] = set()
        self._told: set[int] = set()
        self._chosen = chosen_columns(self.table, choices.columns, kind.roles)
        for role, columns in self._chosen.items():
            self._taken.update(columns)
            if columns and role not in (Role.LAT, Role.LON):
                self.take(role, columns)

    @property
    def free(self) -> list[int]:
        return [at for at in self.table.columns if at not in self._taken]

    @property
    def untold(self) -> list[int]:
        """The free columns that no warning has named."""
        return [at for at in self.free if at not in self._told]

    def is_open(self, role: Role) -> bool:
        return role not in self.fields and role not in self._chosen

    def words_for(self, role: Role) -> str:
        """The name of a role's column, which may give a unit."""
        return self._words.get(role, "")

    def cells(self, at: int) -> list[str]:
        """Some of the answers in a column, in their order."""
        rows = spread(len(self.table))
        if not self._with_hidden:
            rows = rows[~self.table.hidden[rows]]
        cells = self.table.columns[at].take(rows).to_pylist()
        return [clean_id(cell) for cell in cells if not says_nothing(cell) and cell != self.table.header[at]]

    def label(self, at: int) -> str:
        return label_of(self.table, (at,))

    def take(self, role: Role, columns: Columns) -> None:
        text = joined([self.table.columns[at] for at in columns], "-" if role is Role.TOWER else " ")
        if role not in _VERBATIM and columns[0] in self.table.numeric:
            text = mapped(text, _unmistakable)
        self.fields[role] = mapped(text, str.strip) if role in _VERBATIM else _without_non_answers(text)
        self._words[role] = " ".join(words_of(self.table.header[columns[0]]))
        self._assumed.append((role.capitalize(), label_of(self.table, columns)))
        self._taken.update(columns)

    def doubt(self, at: int, what: str, mend: str, *choices: Remedy) -> None:
        """Warn that a column `what`. Any of the `choices` settles it."""
        self._told.add(at)
        message = f"In {self.table.name}, {self.label(at)} {what}. {mend}"
        self.warnings.append(Issue("doubtful-column", message, *choices, "."))

    def guessed(self, at: int, role: Role, meaning: str, why: str) -> None:
        mend = "If that is wrong, choose another column, or none"
        no_column = Remedy.for_file(self.kind.file, columns={role: ""})
        self.doubt(at, f"was read as {meaning}, {why}", mend, naming_columns(self.kind.file, role), no_column)

    def choice(self, role: Role, at: int) -> Remedy:
        label = self.table.labels[at]
        column = label if re.fullmatch("[^()]{1,30}", label) else str(at + 1)
        return Remedy.for_file(self.kind.file, columns={role: column})

    def find(self, wanted: ColumnSpec, among: Sequence[int] | None = None) -> int | None:
        """The best of the free columns for a role, with a warning for each doubt."""
        if not self.is_open(wanted.role):
            return None
        offered = self.free if among is None else among
        named = {at: found for at in offered if (found := wanted.fit_of(self.table.header[at]))}
        suited = [at for at in named if wanted.suits(self.cells(at), named[at][0])]
        # An empty column is a template's leftover, and gives way to a full one that is as surely named.
        best = max(suited, key=lambda at: (named[at][0] > Fit.LOOSE, bool(self.cells(at)), named[at]), default=None)
        fit = Fit.LOOSE if best is None else named[best][0]
        for at in named:
            if at not in suited and named[at][0] > fit and wanted.is_told_when_unfit:
                misfit = shortened(min(self.cells(at), key=wanted.holds))
                what = f"was not read as {wanted.meaning}, since it holds {misfit!r}"
                self.doubt(at, what, "Mend its cells, or choose it all the same", self.choice(wanted.role, at))
        if best is not None and wanted.tell_guess:
            rival = next((at for at in suited if at != best and named[at][0] == fit and self.cells(at)), None)
            if rival is not None or fit is Fit.LOOSE:
                why = "which is a guess from its name" if rival is None else f"though {self.label(rival)} fits as well"
                self.guessed(best, wanted.role, wanted.meaning, why)
        return best

    def take_found(self, wanted: ColumnSpec, among: Sequence[int] | None = None) -> None:
        if (at := self.find(wanted, among)) is not None:
            self.take(wanted.role, (at,))

    def take_coordinates(self) -> None:
        """Where a trip ends is neither a task's place nor a worker's start."""
        chosen = {at for role in (Role.LAT, Role.LON) for at in self._chosen.get(role, ())}
        offered = chosen | {at for at in self.free if not is_far_end(self.table.header[at])}
        columns = {
            at: _without_non_answers(text, frozenset("N")) for at, text in self.table.columns.items() if at in offered
        }
        header = tuple(name * (at in offered) for at, name in enumerate(self.table.header))
        if pair := find_coordinates(replace(self.table, header=header, columns=columns), self._chosen, decimals=3):
            as_named, pair = pair, self._oriented(pair)
            self.is_swapped = as_named.is_named and pair.lat_first != as_named.lat_first
            self.fields |= pair.fields
            self._assumed += pair.assumed
            self.warnings += pair.warnings
            self._taken.update(pair.columns)

    def _oriented(self, pair: Coordinates) -> Coordinates:
        """A list is small enough to mend, so a question becomes advice on how."""
        mend = "Give the columns lat and lon, in degrees, with a minus sign for south and west."
        try:
            pair = oriented(pair, Overrides(self.table.name, self.kind.file, self._unit, near=self.near))
        except QuestionError as error:
            raise HyTaskerError(Issue(error.issue.code, error.issue, f" {mend}")) from error
        doubts = (f"{one} If not there: {mend.lower()}" if is_question(one) else one for one in pair.warnings)
        return replace(pair, warnings=tuple(doubts))

    def rows(self) -> RowAudit:
        """Close the choice of columns. One that is left over may be a setting under a name of its own."""
        if unused := [self.label(at) for at in self.untold if self._may_matter(at)]:
            self.warnings.append(
                Issue(
                    "unused-columns",
                    f"Not used in {self.table.name}: {listed(unused, 20)}. To use a column, give it a role",
                    naming_columns(self.kind.file, "ROLE"),
                    ".",
                )
            )
        rows = RowAudit(self.kind.title, [Found(self.table, self.fields, self._assumed)])
        if not self._with_hidden and (lines := hidden_lines(rows)):
            rows.drop(rows.hidden, HIDDEN)
            self.warnings.append(
                Issue(
                    "hidden-rows",
                    f"Rows that are hidden in {rows.name} were left out: {lines}. "
                    "If they count, unhide them or have hidden rows read",
                    Remedy.for_file(self.kind.file, hidden_rows=None),
                    ".",
                )
            )
        return rows

    def _may_matter(self, at: int) -> bool:
        """What a form or a sheet adds by itself is not worth a warning, or nobody would read them."""
        name, cells = self.table.header[at], self.cells(at)
        is_added = name.startswith("_") or (is_numbering(name) and numbers_the_rows(name, cells))
        return not (is_added or all(map(_EMAIL.fullmatch, cells)))

    def report(self, rows: RowAudit) -> ImportReport:
        return ImportReport([rows], (*self.warnings, *loss_warnings(rows, tolerated=0)))

    def blank_non_answers(self, role: Role, known: Sequence[str] = ()) -> None:
        """For ids and names, where "NA" may also be meant."""
        if role in self.fields:
            self.fields[role] = _without_non_answers(self.fields[role], frozenset(known))


def _unmistakable(number: str) -> str:
    """A fourth decimal keeps 1.125 from being read as thousands. Infinity is no limit."""
    return "" if number == "inf" else re.sub(r"\.\d{3}$", r"\g<0>0", number)


def _without_non_answers(text: Text, meant: frozenset[str] = frozenset()) -> Text:
    return mapped(text, lambda cell: "" if says_nothing(cell) and cell not in meant else cell.strip())


def cells_of(rows: RowAudit, role: Role) -> list[str]:
    return rows.fields[role].to_pylist() if role in rows.fields else [""] * len(rows)
