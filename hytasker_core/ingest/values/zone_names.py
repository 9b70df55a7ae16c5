"""Recognise time zones as files name them: after a time, in a column, in a header or in a title.

The local zone is that of the places in the data. It settles what a name with several meanings, such as CST, means.
"""

import re
from contextlib import suppress
from datetime import datetime, timedelta, timezone, tzinfo

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.ingest.values.zones import zone_at_offset, zone_called, zone_names

_HOURS_BY_ABBREVIATION = {
    "Z": 0, "UT": 0, "UTC": 0, "GMT": 0, "WET": 0, "WEST": 1, "BST": 1, "CET": 1, "CEST": 2, "EET": 2, "EEST": 3,
    "MEZ": 1, "MESZ": 2, "WAT": 1, "CAT": 2, "SAST": 2, "EAT": 3, "MSK": 3, "TRT": 3, "PKT": 5, "IST": 5.5, "ICT": 7,
    "WIB": 7, "WITA": 8, "WIT": 9, "JST": 9, "KST": 9, "HKT": 8, "SGT": 8, "PHT": 8, "MYT": 8, "AWST": 8, "AEST": 10,
    "AEDT": 11, "NZST": 12, "NZDT": 13, "BRT": -3, "ART": -3, "COT": -5, "PET": -5, "EST": -5, "EDT": -4, "CST": -6,
    "CDT": -5, "MST": -7, "MDT": -6, "PST": -8, "PDT": -7,
}  # fmt: skip
"""The usual meanings, as hours from UTC."""
_ABBREVIATIONS_THAT_ARE_WORDS = {
    "WEST", "WET", "EAT", "CAT", "ART", "PET", "COT", "WIT", "WAT", "ICT", "IST", "BRT", "EST",
}  # fmt: skip
_REGIONS_BY_ZONE = {
    "America/New_York": "Eastern|ET",
    "America/Chicago": "Central|CT",
    "America/Denver": "Mountain|MT",
    "America/Los_Angeles": "Pacific|PT",
    "America/Sao_Paulo": "E. South America|Brasilia",
    "Europe/London": "GMT|British",
    "Europe/Berlin": "W. Europe|Romance|Central Europe|Central European",
    "Europe/Moscow": "Moscow|Russian",
    "Asia/Kolkata": "India",
    "Asia/Shanghai": "China|Beijing",
    "Asia/Tokyo": "Tokyo|Japan",
    "Asia/Seoul": "Korea",
    "Australia/Sydney": "AUS Eastern|Australian Eastern",
    "UTC": "Coordinated Universal|Greenwich Mean|Universal|Zulu",
}
"""What Windows and people call each zone, before the word "Time"."""
_ZONE_BY_REGION = {region.lower(): zone for zone, regions in _REGIONS_BY_ZONE.items() for region in regions.split("|")}

_IANA_NAME = (  # Europe/Paris
    r"(?:Africa|America|Antarctica|Asia|Atlantic|Australia|Europe|Indian|Pacific|Etc|US|Canada|Brazil)/[-+/\w]+"
)
_NAME_IN_WORDS = r"(?:(?:[A-Z][A-Za-z]*\.?) ){1,3}Time\b"  # Pacific Standard Time
_NAME_AFTER_CLOCK = re.compile(rf"[(\[]?({_IANA_NAME}|(?![AP]M |UTC |GMT ){_NAME_IN_WORDS})[)\]]?")
_OFFSET = re.compile(r"(?i)(?:UTC|GMT)? ?([-+−]) ?([01]?\d)(?::?([0-5]\d))?(?::00)?")  # UTC+5:30 or -0400
_SIGNED_COUNT = re.compile(r"[-+](\d{1,3}|[1-9]\d+)")  # -240 or +3600, which are not hours and minutes
_NUMBER = re.compile(r"[-+]?\d{1,8}(\.\d+)?")
_AROUND_REGION = re.compile(r"(?i)^\([^)]*\) *|( standard| daylight| summer)? time\b.*")
"""All but "Eastern" in "(UTC-05:00) Eastern Time (US & Canada)"."""
_WINDOWS_LABEL = re.compile(r"\(((?:UTC|GMT)[^()]*)\) *(.*)")  # (UTC+01:00) Amsterdam, Berlin
_OFFSET_IN_IDENTIFIER = re.compile(r"(?i)(?<![a-z])(utc|gmt)_?(?:(?:plus|p)?_?|(minus_?|m))(1?\d)\b")  # utc_minus_5
_ZONE_IN_PROSE = re.compile(
    r"(?i:(?:utc|gmt) ?[-+−] ?\d\d?(?::?\d\d)?)(?![-/.\d])"  # UTC+1
    rf"|{_IANA_NAME}"
    r"|(?i:(?<![a-z])(?:utc|gmt|zulu)(?![a-z]))"
    # Eastern time
    rf"|(?i:\b(?:{'|'.join(re.escape(region) for region in _ZONE_BY_REGION if len(region) > 3)})(?: standard)? time\b)"
    # CEST
    rf"|(?<![A-Za-z])(?:{'|'.join(name for name in _HOURS_BY_ABBREVIATION if len(name) > 2)})(?![A-Za-z])"
)
_ENDS_IN_WORD_FOR_TIME = re.compile(r"(?i)(time|zone|date|hora|heure)\w*\W{0,3}(in )?$")
_ENDS_IN_CREATION_TIME = re.compile(
    r"(?i)("
    r"\d:\d\d(\.\d+)? ?([ap]m)?"  # 9:15 am
    r"|\d[ T_]\d\d([-_.]?\d\d){2}"  # 20240304_091500
    r"|(generated|created|printed|exported|downloaded|made).*\d"
    r")[ _(]*$"
)
_UNITS_PER_HOUR = (1, 60, 3600, 3_600_000)
_MAX_HOURS_FROM_UTC = 14
_LONGEST_NAME = 80
_LETTERS_TO_SEARCH = 100


def parse_zone(text: str, local_zone: tzinfo | None = None) -> tzinfo | None:
    """Parse a zone's abbreviation, offset or name, or give None if it is not known."""
    text = text.strip()[:_LONGEST_NAME]
    if not text:
        return None
    hours_by_abbreviation = _HOURS_BY_ABBREVIATION | _seasonal_hours(local_zone)
    if text.isalpha() and text.upper() in hours_by_abbreviation:
        return _fixed_zone(hours_by_abbreviation[text.upper()])
    offset = _OFFSET.fullmatch(text)
    if offset and not _SIGNED_COUNT.fullmatch(text):
        return zone_at_offset(*offset.groups())
    if _NUMBER.fullmatch(text):
        return _zone_of_number(float(text), local_zone)
    region = _AROUND_REGION.sub("", text).lower()
    if region in _ZONE_BY_REGION or re.fullmatch(_IANA_NAME, text, re.IGNORECASE):
        with suppress(HyTaskerError):
            return zone_called(_ZONE_BY_REGION.get(region, text))
    return _zone_of_windows_label(text, local_zone)


def zone_of_a_column(text: str, local_zone: tzinfo) -> tzinfo | None:
    """Parse the zone that is named for a whole column. A local abbreviation such as EST covers summer time too."""
    name = text.strip().upper()
    if name.isalpha() and name in _seasonal_hours(local_zone) and name not in ("GMT", "UTC"):
        return local_zone
    return parse_zone(text, local_zone)


def utc_offset_hours(zone: tzinfo) -> set[float]:
    """A zone's hours from UTC, in winter and in summer."""
    return set(_seasonal_hours(zone).values())


def split_off_zone_name(text: str) -> tuple[str, str]:
    """Split what follows a clock time into the rest, and a name such as Europe/Paris, which may be empty."""
    if match := _NAME_AFTER_CLOCK.search(text[:_LETTERS_TO_SEARCH]):
        return text[: match.start()] + text[match.end() :], match[1]
    return text, ""


def zone_mentioned(text: str) -> str:
    """The part of a header or a title that names the time zone, or an empty string.

    A zone in a note of when the file was created is ignored, since it says nothing about the times in the data.
    """
    text = _OFFSET_IN_IDENTIFIER.sub(_offset_with_sign, text)
    text = re.sub(r"\(Z\)|_[zZ]$", " UTC", text)
    for match in _ZONE_IN_PROSE.finditer(text):
        line_before = text[: match.start()].rpartition("\n")[2]
        is_ordinary_word = match[0] in _ABBREVIATIONS_THAT_ARE_WORDS and not _ENDS_IN_WORD_FOR_TIME.search(line_before)
        if not is_ordinary_word and not _ENDS_IN_CREATION_TIME.search(line_before):
            return match[0]
    return ""


def _offset_with_sign(match: re.Match[str]) -> str:
    name, minus, hours = match.groups()
    if minus:
        return f"{name}-{hours}"
    return f"{name}+{hours}"


def _zone_of_windows_label(text: str, local_zone: tzinfo | None) -> tzinfo | None:
    """Parse a zone as Windows lists it: by its winter offset, in brackets, and some of its cities."""
    label = _WINDOWS_LABEL.match(text)
    if not label:
        return None
    offset, city_list = label.groups()
    fixed_zone = parse_zone(offset)
    if not city_list or "Universal" in city_list or fixed_zone is None:
        return fixed_zone
    if _winter_hours(local_zone) == _winter_hours(fixed_zone):
        return local_zone
    cities = {city.strip().replace(" ", "_") for city in city_list.split(",")}
    for name in zone_names():
        if name.rpartition("/")[2] in cities:
            return zone_called(name)
    return fixed_zone


def _zone_of_number(offset: float, local_zone: tzinfo | None) -> tzinfo | None:
    """The zone at an offset in hours, minutes, seconds or milliseconds. It must be whole quarters of an hour."""
    possible_hours = (offset / units for units in _UNITS_PER_HOUR)
    hours = next((hours for hours in possible_hours if abs(hours) <= _MAX_HOURS_FROM_UTC), None)
    if hours is None or not (hours * 4).is_integer():
        return None
    # Browsers give the offset with the opposite sign. Flip it if only the flipped offset matches the local zone.
    local_hours = _seasonal_hours(local_zone).values()
    if hours not in local_hours and -hours in local_hours:
        hours = -hours
    return _fixed_zone(hours)


def _winter_hours(zone: tzinfo | None) -> float | None:
    return min(_seasonal_hours(zone).values(), default=None)


def _seasonal_hours(zone: tzinfo | None) -> dict[str, float]:
    """A zone's hours from UTC in January and in July, by the abbreviation that it uses then."""
    if zone is None:
        return {}
    moments = [datetime(2024, month, 1, tzinfo=zone) for month in (1, 7)]
    return {moment.tzname() or "": (moment.utcoffset() or timedelta()) / timedelta(hours=1) for moment in moments}


def _fixed_zone(hours: float) -> tzinfo:
    return timezone(timedelta(hours=hours))
