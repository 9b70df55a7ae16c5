"""Numbers and degrees, as people and spreadsheets write them."""

import math
import re
import unicodedata

import numpy as np
import pyarrow as pa

from hytasker_core.base.arrays import Floats
from hytasker_core.loading.values.text import Text, distinct

_DECIMAL = r"(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:E[-+]?\d{1,3})?"
_NUMBER = re.compile(rf"([-+]?) ?({_DECIMAL})|\(({_DECIMAL})\)|({_DECIMAL})-")
_GROUPED = re.compile(r"-?\d{1,3}(?:(?:[ ']\d{3})+(?:[.,]\d+)?|(?:,\d{3})+\.\d+|(?:\.\d{3})+,\d+)")
_PART = r"\d{1,3}(?:[.,]\d+)?"
_SEXAGESIMAL = re.compile(rf"(-?)(\d{{1,3}}) ?[°D: ] ?({_PART}) ?(?:['’: ] ?(?:({_PART}) ?[\"”'’]*)?)?")
_COMPASS = re.compile(r"([NSEWO]) ?(.*[^NSEWO])|(.*?) ?([NSEWO])")
_DASHES = str.maketrans("−–—\u2010º˚\u2032\u2033", "----°°'\"")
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


def degrees(text: str) -> float:
    """Read 5.32, "4,02 W" or 5°19'30"N. The letter O stands for west, as in French and Spanish."""
    text, letter = _plain(text), ""
    if match := _COMPASS.fullmatch(text):
        text, letter = match[2] or match[3], match[1] or match[4]
    if match := _SEXAGESIMAL.fullmatch(text):
        minutes, seconds = number(match[3]), number(match[4] or "0")
        size = int(match[2]) + minutes / 60 + seconds / 3600 if max(minutes, seconds) <= 60 else math.nan
        value = -size if match[1] else size
    else:
        value = number(text.removesuffix("°"))
    return -abs(value) if letter in ("S", "W", "O") else value


def column_of_degrees(column: Text) -> Floats:
    values, codes = distinct(column)
    try:
        parsed = np.asarray(values.cast(pa.float64()))
    except pa.ArrowInvalid:
        parsed = np.array([degrees(value) for value in values.to_pylist()], dtype=float)
    return np.where(np.isfinite(parsed), parsed, np.nan)[codes]


def _plain(text: str) -> str:
    if len(text) > _LONGEST:
        return ""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text.translate(_DASHES))
    return text.upper().lstrip("'").strip()
