"""`ColumnSpec` says what the column for some role in a task list or a roster is called, and what it holds.

A role is what a column is for. The template is the empty list that HyTasker offers for people to fill in.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from itertools import pairwise
from typing import NamedTuple

from hytasker_core.ingest.vocabulary.roles import Role, spaced_name, squashed

_NUMBERING = re.compile(r"|n|no|nr|num|numero|number|sn|sno|slno|srno|serial(no|number)?|row|index|id|order|ordre|rank")
_SHARE_UNDER_A_LOOSE_NAME = 0.75
_SHARE_UNDER_A_SURE_NAME = 0.5


class Fit(IntEnum):
    """How well a name matches a role: by `loose_names`, `sure_names` or `template_name`. Higher is better."""

    LOOSE = 1
    SURE = 2
    TEMPLATE = 3


class NameMatch(NamedTuple):
    """How a column's name matches a spec. Of two matches, the greater is the better."""

    fit: Fit
    preference: int = 0
    """Among loose names: 0 for the spec's first pattern, -1 for its second, and so on."""


@dataclass(frozen=True, kw_only=True)
class ColumnSpec:
    """How to recognise the column for one role, by its name and its cells."""

    role: Role
    meaning: str
    """The role in words, for messages."""
    template_name: str
    sure_names: str
    """A pattern for whole names that can mean nothing else, in lower case with only their letters."""
    loose_names: tuple[str, ...]
    """Patterns to look for in a name's words, the likeliest first. An empty one lets any name pass."""
    accepts_cell: Callable[[str], bool]
    """Whether a cell is of the right type."""
    excluded_words: str = "(?!)"
    """A pattern for words that rule out any name but the template's. The default matches nothing."""
    is_plausible: Callable[[Sequence[str]], bool] = lambda cells: True
    """An extra test that the cells must pass if the name matches only loosely."""
    is_ruled_out: Callable[[Sequence[str]], bool] = lambda cells: False
    """Whether the cells, each of the right type, together show another meaning."""
    warns_of_guess: bool = True
    """False where a wrong guess would change neither who works nor what is paid."""
    warns_of_wrong_cells: bool = True
    """Whether to warn of a well-named column whose cells do not fit. False for names with other uses, such as End."""

    def match_name(self, name: str) -> NameMatch | None:
        """How well a column's name matches this role, or None if it does not."""
        core = _without_group_and_unit(name)
        has_only_a_group = core == name.rpartition("/")[2]
        if squashed(core) == squashed(self.template_name) and has_only_a_group and not re.search(r"\d", core):
            return NameMatch(Fit.TEMPLATE)
        words = spaced_name(name)
        if re.search(self.excluded_words, words):
            return None
        if re.fullmatch(self.sure_names, squashed(core)):
            return NameMatch(Fit.SURE)
        for place, pattern in enumerate(self.loose_names):
            if re.search(pattern, words):
                return NameMatch(Fit.LOOSE, -place)
        return None

    def suits(self, cells: Sequence[str], fit: Fit) -> bool:
        """Whether a column's filled cells suit this role. The weaker the name's fit, the more cells must pass."""
        if not cells:
            return fit > Fit.LOOSE
        if self.is_ruled_out(cells):
            return False
        share = sum(map(self.accepts_cell, cells)) / len(cells)
        if fit is Fit.LOOSE:
            return share >= _SHARE_UNDER_A_LOOSE_NAME and self.is_plausible(cells)
        if fit is Fit.SURE:
            return share >= _SHARE_UNDER_A_SURE_NAME
        return share > 0


def _without_group_and_unit(name: str) -> str:
    """A name without the "group/" that a survey tool puts before it, or a unit in brackets."""
    return re.sub(r"^\w+(/\w+)*/(?=\w)| ?[(\[].*[)\]]\W*$", "", name)


def any_word(words: str) -> str:
    """A pattern for any of these space-separated words, each of which may be a pattern itself."""
    return rf"\b({'|'.join(words.split())})\b"


def is_numbering(name: str) -> bool:
    """Whether a name, such as N° or "row", is one that people give to a column of row numbers."""
    return bool(_NUMBERING.fullmatch(squashed(name)))


def numbers_the_rows(name: str, cells: Sequence[str]) -> bool:
    """Whether a column only numbers the rows.

    Rows may have been sorted or deleted since, so under a name like N° it is enough that the numbers are small.
    """
    if not all(re.fullmatch(r"(0|[1-9]\d{0,4})(\.0?)?", cell) for cell in cells):
        return False
    numbers = [int(float(cell)) for cell in cells]
    if is_numbering(name):
        return len(set(numbers)) == len(numbers) and max(numbers, default=0) <= 3 * len(numbers)
    return len(numbers) > 2 and numbers[0] <= 1 and all(after == before + 1 for before, after in pairwise(numbers))


def has_letters(cell: str) -> bool:
    """Whether a cell has a letter of any script."""
    return any(map(str.isalpha, cell))
