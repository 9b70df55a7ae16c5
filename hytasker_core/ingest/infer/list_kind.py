"""`ListKind`: the task list or the roster, and how its table is found in a file that holds several."""

import re
from dataclasses import dataclass, replace

import pandas as pd

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.issues import Issue, Remedy
from hytasker_core.base.limits import LIST_ROWS
from hytasker_core.base.source import Source
from hytasker_core.ingest.choices import FileChoices
from hytasker_core.ingest.formats.reader import read_tables
from hytasker_core.ingest.formats.request import TableRequest
from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.vocabulary.roles import Role, squashed


@dataclass(frozen=True)
class ListKind:
    """A kind of list that an organizer can give: the task list, or the roster of volunteers."""

    title: str
    """Its heading in the import report."""
    file: str
    """The kind of file, as options name it: "task" or "roster"."""
    roles: tuple[Role, ...]
    sheet_words: str
    """A pattern for the sheet name or column names that identify this list in a workbook."""

    def find_table(self, source: Source, choices: FileChoices) -> tuple[Table, list[Table]]:
        """The sheet that fits best, or else the longest; and the other sheets."""
        try:
            tables = read_tables([source], TableRequest(choices))
        except HyTaskerError as error:
            raise HyTaskerError(self._about_this_list(error.issue)) from error
        table, *others = sorted(tables, key=self._fit, reverse=True)
        LIST_ROWS.check(len(table), source.name)
        return table, others

    def preview(self, source: Source, choices: FileChoices) -> pd.DataFrame:
        """The first rows of the list, or none if it cannot be opened. Importing it then says what is wrong."""
        try:
            table, _ = self.find_table(source, choices)
        except HyTaskerError:
            return pd.DataFrame()
        return table.top()

    def _fit(self, table: Table) -> tuple[bool, int]:
        """Whether a sheet's name suits this kind of list, and how many of its columns' names do."""
        sheet = table.name.rpartition("/")[2]
        sheet_fits, *columns_fit = (
            bool(re.search(self.sheet_words, squashed(name))) for name in (sheet, *table.header)
        )
        return sheet_fits, sum(columns_fit)

    def _about_this_list(self, issue: Issue) -> Issue:
        """The issue with its remedies pointed at this kind of file. The format readers word them for calls."""
        parts = list(issue.parts)
        for position, part in enumerate(parts):
            if isinstance(part, Remedy):
                parts[position] = Remedy(tuple(replace(option, file=self.file) for option in part.options))
        return Issue(issue.code, *parts)
