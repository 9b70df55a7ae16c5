"""Find the column that says who made a call. Names rank the columns, and what they hold must look like people."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from hytasker_core.base.arrays import Ints
from hytasker_core.base.text import listed, shortened
from hytasker_core.loading import vocabulary
from hytasker_core.loading.choices import FILE_NAME, FOLDER_NAME
from hytasker_core.loading.columns.chosen import Columns, choice_of, label_of
from hytasker_core.loading.columns.glimpse import Glimpse, follows_from
from hytasker_core.loading.columns.links import could_be_id, ids_in
from hytasker_core.loading.columns.parties import incoming_calls, is_of_the_called, is_of_the_caller
from hytasker_core.loading.questions import Answer, Doubt, Notice, QuestionError
from hytasker_core.loading.roles import (
    CELL_PARTS,
    Role,
    columns_called,
    columns_named,
    is_far_end,
    is_loosely_named,
    squashed,
    words_of,
)
from hytasker_core.loading.tables.table import Table
from hytasker_core.loading.values.categories import NOBODY, are_categories
from hytasker_core.loading.values.text import Text, distinct, matching, picked, spread, text_of

_MOST_ANSWERS = 8
_FEW = 3
_ENOUGH_ROWS = 30
_PLAINLY_A_PERSON = re.compile(r"(user|uid|person|msisdn|imsi|volunteer|participant)(id)?")
_KIND_OF_PEOPLE = re.compile(r"(?i)user|member|rider|subscriber|customer|vendor|company|fleet|gender|birth|^sex")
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
class _Column:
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

    @property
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
    def answer(self) -> Answer:
        choice = choice_of(self.glimpse.table, (self.at,))
        return Answer.choosing(f"Column {self.label.removeprefix('column ')}", user=choice)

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
        return not (self.is_category or self.is_mostly_empty or self.is_measure)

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


def find_users(glimpse: Glimpse, chosen: Mapping[Role, Columns], told: str | None, taken: Columns) -> Users:
    """By name; else the one column that is like people; else the files' paths. `told` is the user's own choice."""
    table = glimpse.table
    if told is not None:
        columns = chosen[Role.USER]
        users = (
            Users(ids_in(table, columns), label_of(table, columns), columns, told) if columns else _by_path(table, told)
        )
        return _with_incoming(glimpse, users, chosen) if chosen.get(Role.CALLED) else users
    taken = (*taken, *(at for at in columns_called(table.header, CELL_PARTS) if at is not None))
    named = [_Column(glimpse, at) for at in columns_named(table.header, Role.USER) if at not in taken]
    free = [_Column(glimpse, at) for at in table.columns if at not in taken and could_be_id(table, at)]
    sound = [one for one in named if one.could_be_ids]
    if not any(table.header) and len(table.files) == 1:  # Two users may be numbered 0 and 1.
        named = free[:1] if free and free[0].at == 0 else []
    free = [one for one in free if one.could_be_ids]
    if sound:
        users = _with_incoming(glimpse, _among_named(sound, free), chosen)
    else:
        users = _among_unnamed(glimpse, free, named)
    others = [one.at for one in (*sound, *free) if one.at not in users.columns and one.repeats]
    return replace(users, rivals=tuple(others))


def _among_named(named: Sequence[_Column], free: Sequence[_Column]) -> Users:
    best, glimpse = named[0], named[0].glimpse
    others = [one for one in (*named[1:], *free) if one.repeats]
    if is_loosely_named(best.name) and best.is_of_its_file:
        return _by_path(glimpse.table)  # Such as the tag or the model of each person's phone.
    for other in others if len(glimpse.table) >= _ENOUGH_ROWS else ():
        if why := _why_better(other, best, is_named=other in named):
            question = (
                f"In {glimpse.table.name}, {other.label} was taken as the user and not {best.label}, {why}. "
                "Which column tells one person from another?"
            )
            return other.taken(Doubt(question, [other.answer, best.answer]))
    if _is_plain(best) or len(glimpse.table) < _ENOUGH_ROWS or len(best.values) > _FEW:
        return best.taken()
    return best.taken() if re.search(r"\d", "".join(best.values)) else best.taken(_few_doubt(best, others))


def _why_better(other: _Column, best: _Column, *, is_named: bool) -> str:
    if is_far_end(other.name) or is_of_the_called(other.name):
        return ""
    if is_named and is_of_the_caller(best.name) and not is_of_the_caller(other.name):
        is_served = re.search("imsi|imei|served|subscriber|msisdn|abonn", other.name, re.IGNORECASE)
        if is_served and not follows_from(best.codes, other.codes):
            return "which on an incoming call is somebody else"
    if _is_plain(best) or not other.is_like_people:
        return ""
    if not best.repeats or best.glimpse.share_returning(best.codes) < 0.1:
        return "whose ids never come back on another day" * bool(is_named or _has_id_word(other))
    is_group = len(other.values) >= 2 * len(best.values) and follows_from(best.codes, other.codes)
    return f"each of whose {len(best.values):,} values covers several of them" * is_group


def _among_unnamed(glimpse: Glimpse, free: Sequence[_Column], unsound: Sequence[_Column]) -> Users:
    table, is_headed = glimpse.table, any(glimpse.table.header)
    left = [one for one in free if one.repeats] or free
    if left and not is_headed and left[0].at == 0 and left[0].repeats:
        return left[0].taken()  # By custom the user comes first.
    by_path = _by_path(table)
    if glimpse.has_files_at_once:
        shared = [one for one in left if one.is_like_people and not (is_headed and one.is_one_a_file)]
        if not any(_has_id_word(one) or one.is_one_a_file or not _are_small_numbers(one) for one in shared):
            return replace(
                by_path, warnings=(_which(table, "Each file was taken as one user.", shared),) * bool(shared)
            )
        left = shared
    left = [one for one in left if one.is_like_people] or [one for one in left if one.name not in ("track", "folder")]
    if not left:
        return _without_a_column(glimpse, unsound, by_path)
    likeliest = [one for one in left if _has_id_word(one)] if len(left) > 1 and is_headed else left[:1]
    if is_headed and (len(likeliest) != 1 or not likeliest[0].repeats):
        doubt = _which(table, "", left)
        raise QuestionError(doubt.question, *doubt.answers)
    best = likeliest[0]
    is_plain = (best.at == 0 and not is_headed) or (len(left) == 1 and (len(table.files) == 1 or _has_id_word(best)))
    finding = f"In {table.name}, {best.label} was taken as the user, though no name says so."
    return best.taken() if is_plain else best.taken(_which(table, finding, sorted(left, key=lambda one: one != best)))


def _without_a_column(glimpse: Glimpse, unsound: Sequence[_Column], by_path: Users) -> Users:
    """One file that tells members from guests is not one person's."""
    table = glimpse.table
    if glimpse.has_files_at_once or (len(table.files) > 1 and not unsound):
        return by_path
    if plain := next((one for one in unsound if _is_plain(one) and not one.is_mostly_empty), None):
        return plain.taken(_few_doubt(plain, [])) if plain.name else plain.taken()
    of_people = [_Column(glimpse, at) for at in table.columns if _KIND_OF_PEOPLE.search(table.header[at])]
    if kind := next((one for one in (*unsound, *of_people) if 1 < len(one.values) < _MOST_ANSWERS), None):
        finding = (
            f"Nothing in {table.name} tells users apart: {kind.label} holds only {_some(kind)}, which are no people."
        )
        doubt = _which(table, f"{finding} Export the file with an id for each person, card or vehicle.", [kind])
        raise QuestionError(doubt.question, *doubt.answers[::-1])
    return by_path


def _with_incoming(glimpse: Glimpse, users: Users, chosen: Mapping[Role, Columns]) -> Users:
    found = incoming_calls(glimpse, users.columns[0], chosen.get(Role.CALLED)) if len(users.columns) == 1 else None
    if found is None:
        return users
    text, columns, doubts = found
    label = f"{users.label}, or {label_of(glimpse.table, columns[:1])} on incoming calls"
    return replace(users, text=text, label=label, columns=users.columns + columns, warnings=(*users.warnings, *doubts))


def _by_path(table: Table, choice: str = "") -> Users:
    paths = text_of(table.files).take(np.repeat(np.arange(len(table.files)), table.sizes))
    return Users(paths, "", (), choice)


def _few_doubt(best: _Column, others: Sequence[_Column]) -> Doubt:
    table = best.glimpse.table
    finding = f"In {table.name}, {best.label} was taken as the user, but it holds only {_some(best)}."
    return _which(table, finding, [best, *others])


def _which(table: Table, finding: str, options: Sequence[_Column]) -> Doubt:
    by_path = [Answer.choosing("Each file is one user", user=FILE_NAME)]
    if len({file.rpartition("/")[0] for file in table.files}) > 1:
        by_path.append(Answer.choosing("Each folder is one user", user=FOLDER_NAME))
    question = (
        "What tells one user from another?" if finding else f"Which column of {table.name} tells one user from another?"
    )
    return Doubt(f"{finding} {question}".strip(), [*(one.answer for one in options[:_MOST_ANSWERS]), *by_path])


def _some(column: _Column) -> str:
    return listed([repr(shortened(value, 20)) for value in sorted(column.values)], 4)


def _is_plain(column: _Column) -> bool:
    """With no header, the user comes first by custom."""
    return not column.name or bool(_PLAINLY_A_PERSON.fullmatch(squashed(column.name)))


def _has_id_word(column: _Column) -> bool:
    words = words_of(column.name)
    is_of_a_thing = re.search("route|line|trip|session|event|call|record|journey|order|track", "".join(words))
    return bool(_ID_WORD.search(" ".join(words)) or vocabulary.PLAIN_IDS.intersection(words)) and not is_of_a_thing


def _are_small_numbers(column: _Column) -> bool:
    return all(re.fullmatch(r"-?\d{1,3}(\.0+)?", value) for value in column.values)
