"""What a column's name and cells show of whether it holds people."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hytasker_core.base.arrays import Ints
from hytasker_core.base.issues import Notice, Remedy
from hytasker_core.ingest import vocabulary
from hytasker_core.ingest.infer.chosen import Columns, choice_of, column_answer, label_of
from hytasker_core.ingest.infer.table_sample import Glimpse, follows_from
from hytasker_core.ingest.roles import Role, roles_among, squashed, words_of
from hytasker_core.ingest.values.categories import NOBODY, are_categories
from hytasker_core.ingest.values.text import Text, distinct, matching, picked, spread, text_of

FEW = 3
ENOUGH_ROWS = 30
_PLAINLY_A_PERSON = re.compile(
    r"(user|uid|person|msisdn|imsi|volunteer|participant|employee|worker|respondent|enumerator|courier|driver)(id|name)?"
)
_ID_WORD = re.compile(r"id\b|uuid|hash|token|serial|plate|\b(key|code|no|nr|mac|name)\b")


@dataclass(frozen=True)
class Users:
    text: Text
    label: str
    columns: Columns
    """None where the users go by the files' paths. `text` then holds those."""
    choice: str
    """What a user would say to get this."""
    warnings: tuple[Notice, ...] = ()
    rivals: Columns = ()
    """Other columns that could be the people."""


@dataclass(frozen=True, eq=False)
class Candidate:
    """A column, judged as one of people."""

    glimpse: Glimpse
    at: int

    @cached_property
    def _seen(self) -> tuple[list[str], Ints]:
        return self.glimpse.of(self.glimpse.table.columns[self.at])

    @cached_property
    def _few(self) -> list[str]:
        """Enough to tell what kind of thing it holds, which in a clean file is all that is asked."""
        return picked(self.glimpse.table.columns[self.at], spread(len(self.glimpse.table))).to_pylist()

    @cached_property
    def values(self) -> list[str]:
        return [value for value in self._seen[0] if value]

    @property
    def codes(self) -> Ints:
        return self._seen[1]

    @property
    def name(self) -> str:
        return self.glimpse.table.header[self.at]

    @property
    def label(self) -> str:
        return label_of(self.glimpse.table, (self.at,))

    @property
    def answer(self) -> Remedy:
        return column_answer(self.glimpse.table, Role.USER, (self.at,))

    @cached_property
    def is_category(self) -> bool:
        return are_categories(set(self._few))

    @cached_property
    def is_mostly_empty(self) -> bool:
        return bool(matching(text_of(self._few), f"^$|{NOBODY}").mean() > 0.9)

    @cached_property
    def is_measure(self) -> bool:
        return bool(np.mean(matching(text_of(self._few), r"^-?\d*[.,]\d*[1-9]\d*$")) > 0.3)

    @property
    def could_be_ids(self) -> bool:
        is_code = bool(self.name) and not roles_among([self.name]) and _are_a_few_digits(self._few)
        return not (
            self.is_category
            or is_code
            or self.is_mostly_empty
            or (self.is_measure and not says_id(self.name) and not is_person_word(self.name))
        )

    @cached_property
    def repeats(self) -> bool:
        """Tell an id of users or places from one of rows."""
        table = self.glimpse.table
        return len(self.values) < len(self.codes) / 2 or len(distinct(table.columns[self.at])[0]) < 0.95 * len(table)

    @cached_property
    def is_like_people(self) -> bool:
        """Its ids come back day after day, side by side, and are not just another name for the place."""
        seen = self.glimpse
        return (
            len(self.values) > 1
            and seen.share_returning(self.codes) > 0.5
            and seen.go_on_at_once(self.codes)
            and not follows_from(self.codes, seen.spots)
        )

    @property
    def is_one_a_file(self) -> bool:
        return len(self.values) == 1 or follows_from(self.codes, self.glimpse.files)

    @property
    def is_of_its_file(self) -> bool:
        """Whether it only describes each of several people's files."""
        seen = self.glimpse
        return (seen.has_files_at_once or (seen.table.packed and len(self.values) == 1)) and self.is_one_a_file

    def taken(self, *warnings: Notice) -> Users:
        table = self.glimpse.table
        return Users(table.columns[self.at], self.label, (self.at,), choice_of(table, (self.at,)), warnings)


def is_plain(column: Candidate) -> bool:
    """With no header, the user comes first by custom."""
    return not column.name or is_person_word(column.name)


def is_person_word(name: str) -> bool:
    return bool(_PLAINLY_A_PERSON.fullmatch(squashed(name)))


def has_id_word(column: Candidate) -> bool:
    words = words_of(column.name)
    is_of_a_thing = re.search("route|line|trip|session|event|call|record|journey|order|track", "".join(words))
    return bool(_ID_WORD.search(" ".join(words)) or vocabulary.PLAIN_IDS.intersection(words)) and not is_of_a_thing


def says_id(name: str) -> bool:
    return "id" in words_of(name)


def _are_a_few_digits(cells: Sequence[str]) -> bool:
    """Such as the vendor 1 or 2 of a taxi's meter."""
    return len(cells) >= ENOUGH_ROWS and len(set(cells)) <= FEW and all(re.fullmatch(r"\d?", cell) for cell in cells)


def are_small_numbers(column: Candidate) -> bool:
    return all(re.fullmatch(r"-?\d{1,3}(\.0+)?", value) for value in column.values)
