"""Match ids between two files, also where a spreadsheet has changed them in one."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from functools import cached_property

import numpy as np

from hytasker_core.base.arrays import Ints
from hytasker_core.base.text import from_cell
from hytasker_core.ingest.values.text import folded

NO_MATCH, AMBIGUOUS = -1, -2
BLANKS = frozenset({"", "\\N", "#N/A"})
GUARDED = "^[=']"
"""How an id starts that `clean_id` may change."""
_EXPONENT = re.compile(r"\d([.,]\d{1,20})?[eE]\+\d\d?")
_INVISIBLE = dict.fromkeys([0x200B, 0x200E, 0x200F, 0x202A, 0x202C, 0x2060])
_SHORTEST_PHONE = 8
_DIGITS_SHOWN = 6
"""What a spreadsheet keeps of a long number when it saves it as text."""


def clean_id(text: str) -> str:
    """Take off the guards that keep an id as text in a spreadsheet."""
    if text[:1] not in "='":
        return text
    return text[2:-1] if text.startswith('="') and text.endswith('"') and text[2:-1].isalnum() else from_cell(text)


def _has_exponent(text: str) -> bool:
    return bool(_EXPONENT.fullmatch(text))


class IdMatcher:
    """Finds ids in a list. An exact match always wins, and a looser one must be the only one."""

    def __init__(self, known: Sequence[str]) -> None:
        self._known = known
        self._exact = {name: position for position, name in enumerate(known) if name not in BLANKS}

    def positions(self, ids: Sequence[str]) -> Ints:
        """Each id's position in the list, or NO_MATCH, or AMBIGUOUS."""
        found = np.array([self._exact.get(name, NO_MATCH) for name in ids], dtype=np.int32)
        loose = [at for at in np.flatnonzero(found == NO_MATCH).tolist() if ids[at] not in BLANKS]
        for at in loose:
            found[at] = self._loosely(ids[at])
        # A file that holds both 007 and 7 tells them apart, so they are not both the one known 7.
        spellings: dict[int, set[str]] = {}
        for at in np.flatnonzero(found >= 0).tolist() if loose else ():
            spellings.setdefault(found[at], set()).add(_as_typed(ids[at]))
        for at in loose:
            if len(spellings.get(found[at], ())) > 1 and _as_typed(ids[at]) != _as_typed(self._known[found[at]]):
                found[at] = AMBIGUOUS
        return found

    def _loosely(self, name: str) -> int:
        if _has_lost_digits(name):
            return self._by_rounding.get(_rounded(name), NO_MATCH)
        if (found := self._by_value.get(_as_value(name), NO_MATCH)) != NO_MATCH:
            return found
        near = self._by_rounding.get(_rounded(name), NO_MATCH)
        return near if near >= 0 and _has_lost_digits(self._known[near]) else NO_MATCH

    @cached_property
    def _by_value(self) -> dict[str, int]:
        return _unique_by(_as_value, self._exact.items())

    @cached_property
    def _by_rounding(self) -> dict[str, int]:
        return _unique_by(_rounded, self._exact.items())


class PeopleMatcher(IdMatcher):
    """People's ids are often phone numbers, which are typed with spaces, and with or without the country's code."""

    def _loosely(self, name: str) -> int:
        if (found := super()._loosely(name)) != NO_MATCH or not (digits := _phone_digits(name)):
            return found
        alike = {
            position
            for other, position in self._by_ending.get(digits[-_SHORTEST_PHONE:], ())
            if other == digits or _differ_by_a_country(name, self._known[position])
        }
        return AMBIGUOUS if len(alike) > 1 else min(alike, default=NO_MATCH)

    @cached_property
    def _by_ending(self) -> dict[str, list[tuple[str, int]]]:
        endings = defaultdict(list)
        for name, position in self._exact.items():
            if digits := _phone_digits(name):
                endings[digits[-_SHORTEST_PHONE:]].append((digits, position))
        return endings


def respelled(ids: Iterable[str], people: Sequence[str]) -> list[str]:
    """Spell typed ids as `people` has them. One that fits nobody, or several, stays as it is."""
    matcher = PeopleMatcher(people)
    return [people[at] if (at := matcher.positions([name])[0]) >= 0 else name for name in ids]


def _phone_digits(name: str) -> str:
    text = _as_typed(name).replace("(0)", "")
    digits = re.sub(r"\D", "", text).lstrip("0")
    return digits if re.fullmatch(r"[\d ().+-]+", text) and _SHORTEST_PHONE <= len(digits) <= 15 else ""


def _differ_by_a_country(one: str, other: str) -> bool:
    """One of them must be dressed as a phone number, since plain ids also end alike."""
    short, long = sorted(map(_phone_digits, (one, other)), key=len)
    dressed = any(re.search(r"^'?[+0]|\d[ )-]", name) for name in (one, other))
    return dressed and long.endswith(short) and len(long) - len(short) <= 3


def _unique_by(key: Callable[[str], str], ids: Iterable[tuple[str, int]]) -> dict[str, int]:
    index: dict[str, int] = {}
    for name, position in ids:
        if form := key(name):
            index[form] = AMBIGUOUS if form in index else position
    return index


def _as_typed(name: str) -> str:
    """Undo what a number format or a keyboard does: 2361.0, 2,361, capitals, accents and spacing."""
    name = " ".join(folded(name).translate(_INVISIBLE).lstrip("'+").split())
    if _has_exponent(name):
        return f"{Decimal(name.replace(',', '.')):f}".removesuffix(".0")
    if re.fullmatch(r"[1-9]\d{0,2}([, ]\d{3})+(\.0+)?", name):
        name = re.sub("[, ]", "", name)
    return re.sub(r"^(-?\d+)[.,]0+$", r"\1", name)


def _as_value(name: str) -> str:
    """Also drop leading zeros, and join the numbers of a cell's long id in one way."""
    name = _as_typed(name)
    if re.fullmatch(r"\d+([-_:/ ]\d+|\.\d+\.\d+)*", name):
        return "-".join(part.lstrip("0") or "0" for part in re.findall(r"\d+", name))
    return name


def _rounded(name: str) -> str:
    value = _as_value(name)
    return f"{Decimal(value):.{_DIGITS_SHOWN - 1}E}" if re.fullmatch(r"[0-9]{12,40}", value) else ""


def _has_lost_digits(name: str) -> bool:
    return _has_exponent(name) and len(re.sub(r"\D|(?<=\+)\d+", "", name)) <= _DIGITS_SHOWN and bool(_rounded(name))


def leader_of(cell_id: str) -> str:
    """The id of the place that a merged cell is named after."""
    return re.sub(r"\+\d+\+*$", "", cell_id)
