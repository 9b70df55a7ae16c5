"""Match ids between two files, even if a spreadsheet or a typist has altered them in one file."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from functools import cached_property

import numpy as np

from hytasker_core.base.arrays import Ints
from hytasker_core.base.text import from_cell
from hytasker_core.ingest.values.text import folded

# What a matcher gives instead of a position, for an id that fits no known id, or several.
NO_MATCH = -1
AMBIGUOUS = -2

BLANKS = frozenset({"", "\\N", "#N/A"})
"""Cells that hold no id."""
GUARD_START = "^[=']"
"""A pattern for the first character of an id that `clean_id` may change."""

_EXPONENT_FORM = re.compile(r"\d([.,]\d{1,20})?[eE]\+\d\d?")  # 2.25071E+12
_GROUPED_THOUSANDS = re.compile(r"[1-9]\d{0,2}([, ]\d{3})+(\.0+)?")  # 2,361
_ZERO_DECIMALS = re.compile(r"^(-?\d+)[.,]0+$")  # 2361.0
_NUMERIC_PARTS = re.compile(r"\d+([-_:/ ]\d+|\.\d+\.\d+)*")  # 007, or a mobile network cell's 612-03-0041-7
_LONG_NUMBER = re.compile(r"[0-9]{12,40}")  # Long enough for a spreadsheet to round
_PHONE_CHARACTERS = re.compile(r"[\d ().+-]+")
_PHONE_FORMATTING = re.compile(r"^'?[+0]|\d[ )-]")  # A leading + or 0, or digits in groups
_MERGED_SUFFIX = re.compile(r"\+\d+\+*$")
_REMOVE_INVISIBLE = dict.fromkeys([0x200B, 0x200E, 0x200F, 0x202A, 0x202C, 0x2060])
"""A table for `str.translate` that deletes zero-width spaces and marks of direction."""
_FEWEST_PHONE_DIGITS = 8
_MAX_PHONE_DIGITS = 15
_MAX_COUNTRY_CODE_DIGITS = 3
_SPREADSHEET_DIGITS = 6
"""How many digits a spreadsheet keeps of a long number when it saves it as text."""


def clean_id(text: str) -> str:
    """Take off the guards that keep an id as text in a spreadsheet: ="007", or an apostrophe before a formula."""
    if not text.startswith(("=", "'")):
        return text
    if text.startswith('="') and text.endswith('"') and text[2:-1].isalnum():
        return text[2:-1]
    return from_cell(text)


class IdMatcher:
    """Finds ids in a list of known ones. An exact match always wins, and a loose match must be unique."""

    def __init__(self, known: Sequence[str]) -> None:
        self._known = known
        self._position_by_id = {name: position for position, name in enumerate(known) if name not in BLANKS}

    def positions(self, ids: Sequence[str]) -> Ints:
        """Each id's position in the known list, or NO_MATCH, or AMBIGUOUS."""
        positions = np.array([self._position_by_id.get(name, NO_MATCH) for name in ids], dtype=np.int32)
        inexact = [index for index in np.flatnonzero(positions == NO_MATCH).tolist() if ids[index] not in BLANKS]
        if not inexact:
            return positions
        for index in inexact:
            positions[index] = self._match_loosely(ids[index])
        # A file that holds both 007 and 7 tells them apart, so they must not both match a known id 7.
        spellings_by_position: dict[int, set[str]] = defaultdict(set)
        for index in np.flatnonzero(positions >= 0).tolist():
            spellings_by_position[positions[index]].add(_without_formatting(ids[index]))
        for index in inexact:
            position = positions[index]
            is_shared = len(spellings_by_position[position]) > 1
            if is_shared and _without_formatting(ids[index]) != _without_formatting(self._known[position]):
                positions[index] = AMBIGUOUS
        return positions

    def _match_loosely(self, name: str) -> int:
        if _has_lost_digits(name):
            return self._position_by_rounded_form.get(_rounded_form(name), NO_MATCH)
        position = self._position_by_canonical_form.get(_canonical_form(name), NO_MATCH)
        if position != NO_MATCH:
            return position
        # A spreadsheet may have rounded the known id, rather than this one.
        position = self._position_by_rounded_form.get(_rounded_form(name), NO_MATCH)
        if position >= 0 and _has_lost_digits(self._known[position]):
            return position
        return NO_MATCH

    @cached_property
    def _position_by_canonical_form(self) -> dict[str, int]:
        return self._index_by(_canonical_form)

    @cached_property
    def _position_by_rounded_form(self) -> dict[str, int]:
        return self._index_by(_rounded_form)

    def _index_by(self, form_of: Callable[[str], str]) -> dict[str, int]:
        """The known ids' positions, keyed by `form_of(id)`. A key that several ids share maps to AMBIGUOUS."""
        index: dict[str, int] = {}
        for name, position in self._position_by_id.items():
            form = form_of(name)
            if form in index:
                index[form] = AMBIGUOUS
            elif form:
                index[form] = position
        return index


class PeopleMatcher(IdMatcher):
    """Also matches phone numbers, which are typed with spaces, and with or without the country's code."""

    def _match_loosely(self, name: str) -> int:
        position = super()._match_loosely(name)
        if position != NO_MATCH:
            return position
        digits = _phone_digits(name)
        if not digits:
            return NO_MATCH
        candidates = [
            position
            for known_digits, position in self._phones_by_ending.get(digits[-_FEWEST_PHONE_DIGITS:], ())
            if known_digits == digits or _differ_by_country_code(name, self._known[position])
        ]
        if len(candidates) > 1:
            return AMBIGUOUS
        return min(candidates, default=NO_MATCH)

    @cached_property
    def _phones_by_ending(self) -> dict[str, list[tuple[str, int]]]:
        """The digits and position of each known phone number, by its last digits."""
        phones = defaultdict(list)
        for name, position in self._position_by_id.items():
            if digits := _phone_digits(name):
                phones[digits[-_FEWEST_PHONE_DIGITS:]].append((digits, position))
        return phones


def respelled(ids: Iterable[str], people: Sequence[str]) -> list[str]:
    """Replace each typed id by its spelling in `people`. An id that matches nobody, or several, stays as it is."""
    matcher = PeopleMatcher(people)
    spellings = []
    for name in ids:
        position = matcher.positions([name])[0]
        if position >= 0:
            name = people[position]
        spellings.append(name)
    return spellings


def leader_of(cell_id: str) -> str:
    """The id of the place after which a group of merged places is named: "T7" for "T7+3"."""
    return _MERGED_SUFFIX.sub("", cell_id)


def _phone_digits(name: str) -> str:
    """The digits of a phone number without leading zeros, or an empty string if the id is not a phone number."""
    text = _without_formatting(name).replace("(0)", "")
    digits = re.sub(r"\D", "", text).lstrip("0")
    if _PHONE_CHARACTERS.fullmatch(text) and _FEWEST_PHONE_DIGITS <= len(digits) <= _MAX_PHONE_DIGITS:
        return digits
    return ""


def _differ_by_country_code(first: str, second: str) -> bool:
    """Whether two ids are the same phone number apart from a country code.

    At least one must be formatted as a phone number, since plain numeric ids may also end in the same digits.
    """
    if not _PHONE_FORMATTING.search(first) and not _PHONE_FORMATTING.search(second):
        return False
    shorter, longer = sorted([_phone_digits(first), _phone_digits(second)], key=len)
    return longer.endswith(shorter) and len(longer) - len(shorter) <= _MAX_COUNTRY_CODE_DIGITS


def _without_formatting(name: str) -> str:
    """Undo what a number format or a keyboard does: 2361.0, 2,361, capitals, accents and spacing."""
    name = " ".join(folded(name).translate(_REMOVE_INVISIBLE).lstrip("'+").split())
    if _EXPONENT_FORM.fullmatch(name):
        return f"{Decimal(name.replace(',', '.')):f}".removesuffix(".0")
    if _GROUPED_THOUSANDS.fullmatch(name):
        name = re.sub("[, ]", "", name)
    return _ZERO_DECIMALS.sub(r"\1", name)


def _canonical_form(name: str) -> str:
    """An id without formatting. In a numeric id, the parts lose their leading zeros and are joined by dashes."""
    name = _without_formatting(name)
    if _NUMERIC_PARTS.fullmatch(name):
        return "-".join(part.lstrip("0") or "0" for part in re.findall(r"\d+", name))
    return name


def _rounded_form(name: str) -> str:
    """A long number as a spreadsheet would round it, such as 2.25071E+12. Empty for any other id."""
    canonical = _canonical_form(name)
    if _LONG_NUMBER.fullmatch(canonical):
        return f"{Decimal(canonical):.{_SPREADSHEET_DIGITS - 1}E}"
    return ""


def _has_lost_digits(name: str) -> bool:
    """Whether an id is a long number that a spreadsheet has rounded."""
    if not _EXPONENT_FORM.fullmatch(name):
        return False
    mantissa = name.partition("+")[0]
    return len(re.findall(r"\d", mantissa)) <= _SPREADSHEET_DIGITS and bool(_rounded_form(name))
