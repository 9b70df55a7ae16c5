"""Numbers and degrees, as people and spreadsheets write them."""

import math
import re
import unicodedata
from collections.abc import Callable

import numpy as np
import pyarrow as pa

from hytasker_core.base.arrays import Floats
from hytasker_core.ingest.values.text import Text, distinct

_DECIMAL = r"(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:E[-+]?\d{1,3})?"
_NUMBER = re.compile(rf"([-+]?) ?({_DECIMAL})|\(({_DECIMAL})\)|({_DECIMAL})-")
_GROUPED = re.compile(r"-?\d{1,3}(?:(?:[ ']\d{3})+(?:[.,]\d+)?|(?:,\d{3})+\.\d+|(?:\.\d{3})+,\d+)")
_PART = r"\d{1,3}(?:[.,]\d+)?"
_SEXAGESIMAL = re.compile(rf"(-?)(\d{{1,3}}) ?(?:DEG|[-°D: ]) ?({_PART}) ?(?:[-'’:M ] ?(?:({_PART}) ?[\"”'’]*)?)?")
_PACKED = re.compile(r"(\d{2,3})([0-5]\d)([0-5]\d(?:[.,]\d+)?)|(\d{2,3})([0-5]\d[.,]\d+)")
"""404336 or 4043.61, as in aviation and from GPS receivers."""
_LETTER_FOR_DEGREES = re.compile(r"(\d{1,3}) ?([NSW]|E(?=[0-5]\d'?\d\d))([0-5]\d)'?([0-5]\d(?:[.,]\d+)?)[\"']*")
_COMPASS = re.compile(r"([NSEWO]) ?(.*[^NSEWO])|(.*?) ?([NSEWO])")
_DASHES = str.maketrans("−–—\u2010º˚度\u2032分\u2033秒", "----°°°''\"\"")
_SIDES = {
    "N": "NORTH NORD NORTE 北纬 北緯 LU",
    "S": "SOUTH SUD SUR SUL SÜD 南纬 南緯 LS",
    "E": "EAST EST ESTE LESTE OST 东经 東経 BT",
    "W": "WEST OUEST OESTE OVEST 西经 西経 BB",
}
_LETTER_OF = {word: letter for letter, words in _SIDES.items() for word in words.split()}
_SIDE_WORD = re.compile(rf"(?<![^\W\d])({'|'.join(_LETTER_OF)})(?![^\W\d])")
_LONGEST = 60


def number(text: str) -> float:
    """Not-a-number for anything that is no number. A lone comma is a decimal mark."""
    text = _plain(text)
    if _GROUPED.fullmatch(text):
        text = re.sub(r"[ ']|[.,](?=.*[.,])", "", text)
    if not (match := _NUMBER.fullmatch(text)):
        return math.nan
    sign, digits, *negative = match.groups()
    size = float((digits or negative[0] or negative[1]).replace(",", "."))
    return size if digits and sign != "-" else -size


def compass_letter(text: str) -> str:
    match = _COMPASS.fullmatch(_plain(text))
    return (match[1] or match[4]) if match else ""


def side_in(text: str) -> str:
    """The letter of a cell that holds only a side of the globe, such as W, West or Oeste."""
    letter = _plain(text).replace("O", "W")
    return letter if letter in _SIDES else ""


def degrees(text: str) -> float:
    """Read 5.32, "4,02 W" or 5°19'30"N. The letter O stands for west, as in French and Spanish."""
    text, letter = _plain(text), ""
    if match := _COMPASS.fullmatch(text):
        text, letter = (match[2] or match[3]).strip(), match[1] or match[4]
    if letter and (match := _PACKED.fullmatch(text)):
        text = " ".join(filter(None, match.groups()))
    elif match := _LETTER_FOR_DEGREES.fullmatch(text):
        text, letter = f"{match[1]} {match[3]} {match[4]}", match[2]
    if match := _SEXAGESIMAL.fullmatch(text):
        minutes, seconds = number(match[3]), number(match[4] or "0")
        size = int(match[2]) + minutes / 60 + seconds / 3600 if max(minutes, seconds) <= 60 else math.nan
        value = -size if match[1] else size
    else:
        value = number(text.removesuffix("°"))
    return -abs(value) if letter in ("S", "W", "O") else value


def text_of_number(value: float) -> str:
    """Past 15 digits a double has rounded a whole number, which the exponent then shows."""
    return str(int(value)) if value.is_integer() and abs(value) < 1e16 else repr(value)


def text_of_numbers(values: Floats) -> Text:
    return pa.array(values, from_pandas=True).cast(pa.string()).fill_null("")


def column_of_degrees(column: Text) -> Floats:
    return column_of_numbers(column, degrees)


def column_of_numbers(column: Text, read: Callable[[str], float] = number) -> Floats:
    values, codes = distinct(column)
    try:
        parsed = np.asarray(values.cast(pa.float64()))
    except pa.ArrowInvalid:
        parsed = np.array([read(value) for value in values.to_pylist()], dtype=float)
    return np.where(np.isfinite(parsed), parsed, np.nan)[codes]


def _plain(text: str) -> str:
    if len(text) > _LONGEST:
        return ""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text.translate(_DASHES))
    text = text.upper().lstrip("'").strip()
    return _SIDE_WORD.sub(lambda word: _LETTER_OF[word[0]], text) if text[:2].isalpha() or text[-2:].isalpha() else text
