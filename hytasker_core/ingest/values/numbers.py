"""Parse numbers and degrees as people and spreadsheets write them, and write numbers back as text."""

import math
import re
import unicodedata
from collections.abc import Callable

import numpy as np
import pyarrow as pa

from hytasker_core.base.arrays import Floats
from hytasker_core.ingest.values.text import TextColumn, unique_with_codes

# The patterns apply to text that `_normalise` has put in capitals.
_UNSIGNED = r"(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:E[-+]?\d{1,3})?"
_NUMBER = re.compile(
    rf"(?P<sign>[-+]?) ?(?P<plain>{_UNSIGNED})"  # -4.02
    rf"|\((?P<in_brackets>{_UNSIGNED})\)"  # (4.02), as accountants write a negative number
    rf"|(?P<before_minus>{_UNSIGNED})-"  # 4.02-
)
_GROUPED_NUMBER = re.compile(
    r"-?\d{1,3}(?:"
    r"(?:[ ']\d{3})+(?:[.,]\d+)?"  # 1 234,5 or 1'234
    r"|(?:,\d{3})+\.\d+"  # 1,234.5
    r"|(?:\.\d{3})+,\d+"  # 1.234,5
    r")"
)
_GROUPING_MARK = re.compile(r"[ ']|[.,](?=.*[.,])")

_MINUTES_OR_SECONDS = r"\d{1,3}(?:[.,]\d+)?"
_DEGREES_MINUTES_SECONDS = re.compile(  # 5°19'30", 5 19 30 or 5D19.5M
    r"(?P<minus>-?)(?P<degrees>\d{1,3}) ?(?:DEG|[-°D: ]) ?"
    rf"(?P<minutes>{_MINUTES_OR_SECONDS}) ?"
    rf"(?:[-'’:M ] ?(?:(?P<seconds>{_MINUTES_OR_SECONDS}) ?[\"”'’]*)?)?"
)
_PACKED_DEGREES = re.compile(
    r"(\d{2,3})([0-5]\d)([0-5]\d(?:[.,]\d+)?)"  # 404336 for 40°43'36", as in aviation
    r"|(\d{2,3})([0-5]\d[.,]\d+)"  # 4043.61 for 40°43.61', as from GPS receivers
)
_LETTER_AFTER_DEGREES = re.compile(  # 40N43'36"
    r"(\d{1,3}) ?"
    r"([NSW]|E(?=[0-5]\d'?\d\d))"  # An E may also be an exponent, so minutes and seconds must follow.
    r"([0-5]\d)'?([0-5]\d(?:[.,]\d+)?)[\"']*"
)
_LETTER_AT_AN_END = re.compile(r"([NSEWO]) ?(.*[^NSEWO])|(.*?) ?([NSEWO])")  # N 5.32 or 5.32 N

_TO_PLAIN_SIGNS = str.maketrans("−–—\u2010º˚度\u2032分\u2033秒", "----°°°''\"\"")
_COMPASS_WORDS = {
    "N": "NORTH NORD NORTE 北纬 北緯 LU",
    "S": "SOUTH SUD SUR SUL SÜD 南纬 南緯 LS",
    "E": "EAST EST ESTE LESTE OST 东经 東経 BT",
    "W": "WEST OUEST OESTE OVEST 西经 西経 BB",
}
_LETTER_BY_WORD = {word: letter for letter, words in _COMPASS_WORDS.items() for word in words.split()}
_COMPASS_WORD = re.compile(rf"(?<![^\W\d])({'|'.join(_LETTER_BY_WORD)})(?![^\W\d])")  # With no letter beside it
_LONGEST_NUMBER = 60


def parse_number(text: str) -> float:
    """Parse a number, or return NaN if the text is not one. A lone comma is a decimal mark."""
    text = _normalise(text)
    if _GROUPED_NUMBER.fullmatch(text):
        text = _GROUPING_MARK.sub("", text)
    match = _NUMBER.fullmatch(text)
    if not match:
        return math.nan
    digits = match["plain"] or match["in_brackets"] or match["before_minus"]
    magnitude = float(digits.replace(",", "."))
    if match["plain"] and match["sign"] != "-":
        return magnitude
    return -magnitude


def compass_letter(text: str) -> str:
    """The N, S, E, W or O (for west) that stands before or after a coordinate. Empty if there is none."""
    _, letter = _split_off_letter(_normalise(text))
    return letter


def parse_hemisphere(text: str) -> str:
    """N, S, E or W for a cell that holds only a hemisphere, such as W, West or Oeste. Empty for any other."""
    letter = _normalise(text).replace("O", "W")
    if letter in _COMPASS_WORDS:
        return letter
    return ""


def parse_degrees(text: str) -> float:
    """Parse 5.32, "4,02 W" or 5°19'30"N, or give NaN. The letter O stands for west, as in French and Spanish."""
    text, letter = _split_off_letter(_normalise(text))
    packed = _PACKED_DEGREES.fullmatch(text)
    if letter and packed:
        text = " ".join(filter(None, packed.groups()))
    elif match := _LETTER_AFTER_DEGREES.fullmatch(text):
        whole_degrees, letter, minutes, seconds = match.groups()
        text = f"{whole_degrees} {minutes} {seconds}"
    value = _decimal_degrees(text)
    if letter in ("S", "W", "O"):
        return -abs(value)
    return value


def text_of_number(value: float) -> str:
    """Write a float, with no ".0" if it is whole. From 1e16 on it may be rounded, which an exponent then shows."""
    if value.is_integer() and abs(value) < 1e16:
        return str(int(value))
    return repr(value)


def text_of_numbers(values: Floats) -> TextColumn:
    """Write floats as a column of text, in which NaN is blank."""
    return pa.array(values, from_pandas=True).cast(pa.string()).fill_null("")


def parse_degrees_column(column: TextColumn) -> Floats:
    """Parse a column of latitudes or longitudes. An unreadable cell gives NaN."""
    return parse_number_column(column, parse_degrees)


def parse_number_column(column: TextColumn, parse: Callable[[str], float] = parse_number) -> Floats:
    """Parse a column: with Arrow if all cells are plain numbers, and else with `parse`. Infinities become NaN."""
    values, codes = unique_with_codes(column)
    try:
        parsed = np.asarray(values.cast(pa.float64()))
    except pa.ArrowInvalid:
        parsed = np.array([parse(value) for value in values.to_pylist()], dtype=float)
    return np.where(np.isfinite(parsed), parsed, np.nan)[codes]


def _split_off_letter(text: str) -> tuple[str, str]:
    """A coordinate without its compass letter, and that letter, which may be empty."""
    match = _LETTER_AT_AN_END.fullmatch(text)
    if not match:
        return text, ""
    leading_letter, text_after, text_before, trailing_letter = match.groups("")
    return (text_after + text_before).strip(), leading_letter + trailing_letter


def _decimal_degrees(text: str) -> float:
    match = _DEGREES_MINUTES_SECONDS.fullmatch(text)
    if not match:
        return parse_number(text.removesuffix("°"))
    minutes = parse_number(match["minutes"])
    seconds = parse_number(match["seconds"] or "0")
    if max(minutes, seconds) > 60:
        return math.nan
    magnitude = int(match["degrees"]) + minutes / 60 + seconds / 3600
    if match["minus"]:
        return -magnitude
    return magnitude


def _normalise(text: str) -> str:
    """Put text in capitals, with plain signs, and with a letter for each compass word. Long text becomes empty."""
    if len(text) > _LONGEST_NUMBER:
        return ""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text.translate(_TO_PLAIN_SIGNS))
    text = text.upper().lstrip("'").strip()
    if text[:2].isalpha() or text[-2:].isalpha():
        return _COMPASS_WORD.sub(lambda word: _LETTER_BY_WORD[word[0]], text)
    return text
