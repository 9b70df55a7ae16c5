"""Say what a list's column for some role is called and what it holds, and judge columns by that."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from itertools import pairwise

from hytasker_core.ingest.roles import Role, squashed, words_of

_NUMBERING = re.compile(r"|n|no|nr|num|numero|number|sn|sno|slno|srno|serial(no|number)?|row|index|id|order|ordre|rank")


class Fit(IntEnum):
    """How well a name says a role."""

    LOOSE = 1
    SURE = 2
    TEMPLATE = 3


@dataclass(frozen=True)
class ColumnSpec:
    role: Role
    meaning: str
    template: str
    """Its name in the template."""
    sure: str
    """A pattern for whole names that can mean nothing else, in lower case with only their letters."""
    loose: tuple[str, ...]
    """Patterns to look for in a name's words, the likeliest first."""
    holds: Callable[[str], bool]
    """Whether a cell is of the right type."""
    never: str = "(?!)"
    """Words that rule out a loose name."""
    is_plausible: Callable[[Sequence[str]], bool] = lambda cells: True
    """What more the cells must show under a loose name."""
    is_ruled_out: Callable[[Sequence[str]], bool] = lambda cells: False
    """Whether the cells, each of the right type, together show another meaning."""
    tell_guess: bool = True
    """Whether a wrong guess would change who works or what is paid."""
    is_told_when_unfit: bool = True
    """False where the name, such as End, often means something else."""

    def fit_of(self, name: str) -> tuple[Fit, int] | None:
        """Higher is better."""
        own, words = _own_part(name), " ".join(words_of(name))
        if squashed(own) == squashed(self.template) and own == name.rpartition("/")[2] and not re.search(r"\d", own):
            return Fit.TEMPLATE, 0
        if re.search(self.never, words):
            return None
        if re.fullmatch(self.sure, squashed(own)):
            return Fit.SURE, 0
        return next(((Fit.LOOSE, -at) for at, pattern in enumerate(self.loose) if re.search(pattern, words)), None)

    def suits(self, cells: Sequence[str], fit: Fit) -> bool:
        """The less a name says, the more the cells must."""
        if not cells:
            return fit > Fit.LOOSE
        if self.is_ruled_out(cells):
            return False
        share = sum(map(self.holds, cells)) / len(cells)
        if fit is Fit.LOOSE:
            return share >= 0.75 and self.is_plausible(cells)
        return share > 0 if fit is Fit.TEMPLATE else share >= 0.5


def _own_part(name: str) -> str:
    """Without the group that a survey tool puts before it, or a unit in brackets."""
    return re.sub(r"^\w+(/\w+)*/(?=\w)| ?[(\[].*[)\]]\W*$", "", name)


def any_word(words: str) -> str:
    """A pattern for any of these words, each of which may be a pattern itself."""
    return rf"\b({'|'.join(words.split())})\b"


def is_numbering(name: str) -> bool:
    return bool(_NUMBERING.fullmatch(squashed(name)))


def numbers_the_rows(name: str, cells: Sequence[str]) -> bool:
    """Rows may have been sorted or deleted since, so under a name like N° it is enough that the numbers are small."""
    if not all(re.fullmatch(r"(0|[1-9]\d{0,4})(\.0?)?", cell) for cell in cells):
        return False
    numbers = [int(float(cell)) for cell in cells]
    if is_numbering(name):
        return len(set(numbers)) == len(numbers) and max(numbers, default=0) <= 3 * len(numbers)
    return len(numbers) > 2 and numbers[0] <= 1 and all(after == before + 1 for before, after in pairwise(numbers))


def has_letters(cell: str) -> bool:
    return any(map(str.isalpha, cell))
