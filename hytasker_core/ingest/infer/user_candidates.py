"""Judge whether a column of a table of calls holds people, by its name and by a sample of its cells."""

import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hytasker_core.base.arrays import Ints
from hytasker_core.base.issues import Notice, Remedy
from hytasker_core.ingest.infer.table_sample import TableSample, is_determined_by
from hytasker_core.ingest.mapping.column_mapping import IncomingCalls
from hytasker_core.ingest.mapping.columns import Columns, choice_of, column_answer, column_label
from hytasker_core.ingest.values.categories import PLACEHOLDER_ID_PATTERN, are_categories
from hytasker_core.ingest.values.text import cells_at, cells_matching, sample_positions, text_column, unique_with_codes
from hytasker_core.ingest.vocabulary.call_names import has_id_word, is_person_name, says_id, says_measurement
from hytasker_core.ingest.vocabulary.roles import Role, roles_among

FEW_VALUES = 3
"""A column with at most this many distinct values may hold categories, and not people."""
ENOUGH_ROWS = 30
"""With fewer rows, how a column's values behave shows nothing."""
_FRACTION = r"^-?\d*[.,]\d*[1-9]\d*$"


@dataclass(frozen=True)
class UserGuess:
    """A guess at who made each call."""

    columns: Columns = ()
    """Empty where the users are told apart by their files' paths."""
    label: str = ""
    """How messages name the columns."""
    choice: str = ""
    """The text that selects these columns in `FileChoices.columns`."""
    incoming: IncomingCalls | None = None
    issues: tuple[Notice, ...] = ()
    rivals: Columns = ()
    """Other columns that could be the people."""

    @property
    def used_columns(self) -> Columns:
        """The user's columns, and those that bear on incoming calls."""
        if self.incoming is None:
            return self.columns
        return (*self.columns, self.incoming.called_column, self.incoming.direction_column)


@dataclass(frozen=True, eq=False)
class Candidate:
    """A column that may hold the users."""

    sample: TableSample
    column: int

    @property
    def name(self) -> str:
        return self.sample.table.header[self.column]

    @property
    def label(self) -> str:
        return column_label(self.sample.table, self.column)

    @property
    def answer(self) -> Remedy:
        """The answer by which a user would choose this column."""
        return column_answer(self.sample.table, Role.USER, (self.column,))

    def as_guess(self, *issues: Notice) -> UserGuess:
        """The guess that this column holds the users."""
        choice = choice_of(self.sample.table, (self.column,))
        return UserGuess(columns=(self.column,), label=self.label, choice=choice, issues=issues)

    @cached_property
    def values(self) -> list[str]:
        """The different filled cells in the sample."""
        values, _ = self.sample.values_and_codes(self.column)
        return [value for value in values if value]

    @cached_property
    def codes(self) -> Ints:
        """For each sampled row, a number that stands for its cell."""
        return self.sample.values_and_codes(self.column)[1]

    @property
    def is_plainly_people(self) -> bool:
        """Whether its name can only mean people. With no header, the first column is the user's by custom."""
        return not self.name or is_person_name(self.name)

    @cached_property
    def is_category(self) -> bool:
        """Whether it holds flags, or kinds of device, ticket or call."""
        return are_categories(set(self._some_cells))

    @cached_property
    def is_mostly_empty(self) -> bool:
        """Whether most cells are empty, or a word such as NULL. Under a name for users or ids, nine in ten must be."""
        empty_share = float(cells_matching(text_column(self._some_cells), f"^$|{PLACEHOLDER_ID_PATTERN}").mean())
        if roles_among([self.name]) or has_id_word(self.name):
            return empty_share > 0.9
        return empty_share > 0.5

    @property
    def holds_small_numbers(self) -> bool:
        return all(re.fullmatch(r"-?\d{1,5}(\.0+)?", value) for value in self.values)

    @property
    def could_be_ids(self) -> bool:
        """Whether its cells are of a type that ids can be."""
        return not (self.is_category or self._is_a_digit_code or self.is_mostly_empty or self._is_a_measurement)

    @cached_property
    def repeats(self) -> bool:
        """Whether its values repeat, as ids of users or places do, and ids of rows do not."""
        if len(self.values) < len(self.codes) / 2:
            return True
        table = self.sample.table
        all_values, _ = unique_with_codes(table.columns[self.column])
        return len(all_values) < 0.95 * len(table)

    @cached_property
    def is_like_people(self) -> bool:
        """Whether its ids recur on several days, overlap in time, and are not just another name for the place."""
        return (
            len(self.values) > 1
            and self.sample.share_returning(self.codes) > 0.5
            and self.sample.groups_overlap_in_time(self.codes)
            and not is_determined_by(self.codes, self.sample.place_codes)
        )

    @property
    def has_one_value_a_file(self) -> bool:
        return len(self.values) == 1 or is_determined_by(self.codes, self.sample.file_codes)

    @property
    def only_describes_its_file(self) -> bool:
        """Whether each file is one person's, and this column just says something about that file."""
        is_lone_value_in_archive = self.sample.table.packed and len(self.values) == 1
        return (self.sample.files_overlap_in_time or is_lone_value_in_archive) and self.has_one_value_a_file

    @cached_property
    def _some_cells(self) -> list[str]:
        """A much smaller sample of cells: enough to tell their type, which is all that a clean file needs."""
        table = self.sample.table
        return cells_at(table.columns[self.column], sample_positions(len(table))).to_pylist()

    @property
    def _is_a_digit_code(self) -> bool:
        """Whether it holds a few single digits under an unknown name, such as the vendor 1 or 2 of a taxi's meter."""
        if not self.name or roles_among([self.name]):
            return False
        cells = self._some_cells
        are_few = len(cells) >= ENOUGH_ROWS and len(set(cells)) <= FEW_VALUES
        return are_few and all(re.fullmatch(r"\d?", cell) for cell in cells)

    @cached_property
    def _is_a_measurement(self) -> bool:
        """Whether the name says so or many cells have decimals, and the name does not clearly mean ids or people."""
        if says_id(self.name) or is_person_name(self.name):
            return False
        has_decimals = bool(np.mean(cells_matching(text_column(self._some_cells), _FRACTION)) > 0.3)
        return has_decimals or says_measurement(self.name)
