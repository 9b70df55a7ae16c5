"""Hours, durations and distances as people type them into a list. None or not-a-number is unreadable."""

import math
import re
from collections.abc import Mapping
from datetime import time

from hytasker_core.city.travel import Mode
from hytasker_core.loading.values.numbers import number
from hytasker_core.loading.values.text import folded
from hytasker_core.loading.values.time_words import plainly

_CLOCK = re.compile(
    r"(?:(?:1899-12-3[01]|1900-01-01|1970-01-01)[ t])?"  # A spreadsheet's day zero.
    r"(?P<hour>\d\d?)(?: ?[:.h] ?(?P<minute>\d\d)(?::[0-5]\d(?:\.0+)?)?)?"
    r"(?: ?(?:h|uhr))?(?: ?(?P<half>[ap])\.? ?m\.?)?"
)
_RANGE = re.compile(r"(?:from |de |von |between )?(.+?) ?(?:[-–—~]| to | until | till | and | a | bis ) ?(.+)")
_FIRST_LIKELY_HOUR = 6
KM: Mapping[str, float] = {r"kms?|kilomet\w+": 1, r"mi|miles?": 1.609344, r"m|met(?:er|re|ro)s?": 0.001}
MINUTES: Mapping[str, float] = {
    r"mins?|minut\w+|mn|m|'": 1,
    r"h|hrs?|hours?|heures?|horas?|std|stunden?": 60,
    r"s|secs?|second\w*": 1 / 60,
}
_MODES = {
    Mode.WALK: r"walk\w*|foot|pedestrian|pied|marche|pie|pe|caminando|fu(ss|ß)|piedi",
    Mode.CYCLE: r"e?bik(e|ing)|(bi)?cycl\w+|velo|bici\w*|(fahr)?rad|fiets",
    Mode.DRIVE: r"car|driv\w+|van|voiture|coche|carro|auto\w*|moto\w*|pkw",
}
_YES = r"y|yes|x|true|1(\.0)?|ok|done|did it|completed?|finished"
_YES += r"|oui|fait|si|sim|feito|hecho|ja|erledigt|[✓✔✅☑☒√v]\ufe0f?"
_NO = r"n|no|false|0(\.0)?|not done|undone|skip(ped)?|missed|open|non|pas fait|nao|nein|[☐❌]"


def clock(text: str) -> time | None:
    """Read "9:30", "9h30", "2 pm" or "14". The day's end, 24:00, is its last minute."""
    if not (match := _CLOCK.fullmatch(folded(plainly(text)).lstrip("'"))):
        return None
    hour, minute = int(match["hour"]), int(match["minute"] or 0)
    if match["half"]:
        hour = hour % 12 + 12 * (match["half"] == "p") if 1 <= hour <= 12 else 99
    if (hour, minute) == (24, 0):
        return time(23, 59)
    return time(hour, minute) if hour < 24 and minute < 60 else None


def is_surely_a_clock(text: str) -> bool:
    return clock(text) is not None and bool(re.search(r"(?i)[:h]|[ap]\.? ?m", text))


def clock_range(text: str) -> tuple[time, time] | None:
    """Read "9:00-12:30", "2 to 4 pm" or "9-5". Not "2-3", which may as well be a number of hours."""
    if not (match := _RANGE.fullmatch(folded(text))):
        return None
    first, last = clock(match[1]), clock(match[2])
    if first is None or last is None:
        return None
    halves = [bool(re.search(r"[ap]\.? ?m", part)) for part in match.groups()]
    if halves == [False, True] and first.hour < 12 and first.replace(hour=first.hour + 12) < last:
        first = first.replace(hour=first.hour + 12)
    if first.hour < _FIRST_LIKELY_HOUR and not any(halves) and not re.match(r"0|\d[:.]\d\d", match[1]):
        return None
    if not halves[1] and last <= first and first.hour <= 12 and last.hour < 12:
        last = last.replace(hour=last.hour + 12)
    return (first, last) if first <= last else None


def amount(text: str, units: Mapping[str, float], usual: float = 1) -> float:
    """In the first of the units. A bare number is `usual` of those."""
    word = re.sub(r"^(up to|max\.?|about|ca\.?|~|<=?|≤) ?", "", folded(text).lstrip("'"))
    if units is MINUTES and (both := re.fullmatch(r"(\d\d?) ?(?:h|hrs?|hours?) ?([0-5]?\d) ?(?:m|mins?)?", word)):
        return 60 * int(both[1]) + int(both[2])
    if units is MINUTES and (both := re.fullmatch(r"(\d\d?):([0-5]\d)(:[0-5]\d)?", word)) and (both[3] or usual == 60):
        return 60 * int(both[1]) + int(both[2]) + int((both[3] or ":0")[1:]) / 60
    if not (match := re.fullmatch(r"(\d[\d.,]*|[.,]\d+) ?(\D*?)\.?", word)):
        return math.nan
    scale = (
        next((scale for unit, scale in units.items() if re.fullmatch(unit, match[2])), math.nan) if match[2] else usual
    )
    is_grouped = scale < 0.01 and re.fullmatch(r"[1-9]\d?[.,]\d{3}", match[1])
    return round(number(re.sub("[.,]", "", match[1]) if is_grouped else match[1]) * scale, 6)


def unit_named(words: str, units: Mapping[str, float], usual: float = 1) -> float:
    """The scale that a column's name gives to its bare numbers. Of "min distance (m)", the last word counts."""
    named = [scale for word in words.split() for unit, scale in units.items() if re.fullmatch(unit, word)]
    return named[-1] if named else usual


def mode_in(text: str) -> Mode | None:
    """None also where a cell names several."""
    words = re.findall(r"\w+", folded(text).replace("e-bike", "bike"))
    named = [mode for mode, pattern in _MODES.items() if any(re.fullmatch(pattern, word) for word in words)]
    return named[0] if len(named) == 1 else None


def yes_or_no(text: str) -> bool | None:
    word = folded(text).strip(" .!")
    return True if re.fullmatch(_YES, word) else False if re.fullmatch(_NO, word) else None
