"""Hours, durations and distances as people type them into a list. None or not-a-number is unreadable."""

import math
import re
from collections.abc import Mapping
from datetime import time
from typing import NamedTuple

from hytasker_core.geo.travel import Mode
from hytasker_core.ingest.values.numbers import number
from hytasker_core.ingest.values.text import folded
from hytasker_core.ingest.values.time_words import plainly

_DATE = r"\d{4}-\d\d-\d\d[ t]"
_CLOCK = re.compile(
    rf"(?:{_DATE})?(?P<hour>\d\d?)(?:(?: ?[:.h] ?|(?<=\d\d))(?P<minute>\d\d)(?::[0-5]\d(?:\.0+)?)?)?"
    r"(?: ?(?:h|uhr))?(?: ?(?P<half>[ap])\.? ?m\.?)?"
)
_RANGE = re.compile(r"(?:from |de |von |between )?(.+?) ?(?:[-–—~]| to | until | till | and | a | bis ) ?(.+)")
_HALF = r"[ap]\.? ?m"
_FIRST_LIKELY_HOUR = 6
_NEGATION = r"no|not|non|without|free|sans|pas|sin|sem|ohne|kein\w*|don|cannot|never"
KM: Mapping[str, float] = {
    r"kms?|k|kilomet\w+": 1,
    r"mi|miles?": 1.609344,
    r"m|met(?:er|re|ro)s?": 0.001,
    r"ft|feet": 0.0003048,
    r"yds?|yards?": 0.0009144,
}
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
_NO = r"n|no|false|0(\.0)?|not done|undone|skip(ped)?|missed|open|n/a|non|pas fait|nao|nein|[☐❌]"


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
    return clock(text) is not None and bool(re.search(rf"(?i)[:h]|{_HALF}", text))


def date_in(text: str) -> str | None:
    """The date before a time, other than a spreadsheet's day zero."""
    match = re.match(rf"(?i)(?!1899|1900|1970){_DATE}", text)
    return match[0][:-1] if match else None


class Hours(NamedTuple):
    first: time | None
    last: time | None
    is_guessed: bool = False
    """Whether an hour such as 2:00 was taken for the afternoon, with nothing to say so."""

    @property
    def is_backwards(self) -> bool:
        return bool(self.first and self.last and self.last < self.first)


def hours_between(first_text: str, last_text: str) -> Hours:
    """Hours with no leading zero, am or pm are read as people speak: 9 to 5, and 1 to 4 in the afternoon."""
    first, last = clock(first_text), clock(last_text)
    first_is_open, last_is_open = (
        not re.search(rf"(?i)^\W*0|{_HALF}|{_DATE}", plainly(text)) for text in (first_text, last_text)
    )
    is_guessed = False
    if last == time(0):
        last = time(23, 59)
    if last and last_is_open and last.hour < 12 and (last.hour < _FIRST_LIKELY_HOUR or (first and last < first)):
        last, is_guessed = _after_noon(last), not (first and last < first)
    if first and first_is_open and first.hour < _FIRST_LIKELY_HOUR:
        if last and last_is_open and last.hour < 12:
            last = _after_noon(last)
        if not last or _after_noon(first) <= last:
            first, is_guessed = _after_noon(first), is_guessed or last_is_open
    elif (
        first and first_is_open and first.hour < 12 and "p" in last_text.lower() and last and _after_noon(first) < last
    ):
        first, is_guessed = _after_noon(first), True
    return Hours(first, last, is_guessed)


def _after_noon(hour: time) -> time:
    return hour.replace(hour=hour.hour + 12)


def clock_range(text: str) -> Hours | None:
    """Read "9:00-12:30", "2 to 4 pm" or "9-5"."""
    hours = hours_between(match[1], match[2]) if (match := _RANGE.fullmatch(folded(text))) else Hours(None, None)
    return hours if hours.first and hours.last else None


def amount(text: str, units: Mapping[str, float], usual: float = 1) -> float:
    """In the first of the units. A bare number is `usual` of those. Of a range such as 3-5, the lower end is safe."""
    word = re.sub(r"^(up to|max\.?|about|ca\.?|~|<=?|≤) ?", "", folded(text).lstrip("'"))
    word = re.sub(r"^([\d.,]+) ?(?:[-–]|to) ?[\d.,]+", r"\1", word)
    word = re.sub(r"^(\d)[/⁄]([248])\b", lambda parts: str(int(parts[1]) / int(parts[2])), word)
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
    """None also where a cell names several, or denies one."""
    words = re.findall(r"\w+", folded(text).replace("e-bike", "bike"))
    named = [mode for mode, pattern in _MODES.items() if any(re.fullmatch(pattern, word) for word in words)]
    return named[0] if len(named) == 1 and not any(re.fullmatch(_NEGATION, word) for word in words) else None


def yes_or_no(text: str) -> bool | None:
    word = folded(text).strip(" .!")
    return True if re.fullmatch(_YES, word) else False if re.fullmatch(_NO, word) else None
