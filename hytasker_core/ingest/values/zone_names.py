"""Time zones as files name them: after a time, in a column, in a header or in a title."""

import re
from contextlib import suppress
from datetime import UTC, datetime, timedelta, timezone, tzinfo

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.ingest.values.zones import zone_called, zone_names

# The usual meanings. Where the towers' own zone goes by one of these names, that is what it means.
_HOURS = {
    "Z": 0, "UT": 0, "UTC": 0, "GMT": 0, "WET": 0, "WEST": 1, "BST": 1, "CET": 1, "CEST": 2, "EET": 2, "EEST": 3,
    "MEZ": 1, "MESZ": 2, "WAT": 1, "CAT": 2, "SAST": 2, "EAT": 3, "MSK": 3, "TRT": 3, "PKT": 5, "IST": 5.5, "ICT": 7,
    "WIB": 7, "WITA": 8, "WIT": 9, "JST": 9, "KST": 9, "HKT": 8, "SGT": 8, "PHT": 8, "MYT": 8, "AWST": 8, "AEST": 10,
    "AEDT": 11, "NZST": 12, "NZDT": 13, "BRT": -3, "ART": -3, "COT": -5, "PET": -5, "EST": -5, "EDT": -4, "CST": -6,
    "CDT": -5, "MST": -7, "MDT": -6, "PST": -8, "PDT": -7,
}  # fmt: skip
_REGIONS = {
    "America/New_York": "Eastern|ET", "America/Chicago": "Central|CT", "America/Denver": "Mountain|MT",
    "America/Los_Angeles": "Pacific|PT", "America/Sao_Paulo": "E. South America|Brasilia",
    "Europe/London": "GMT|British",
    "Europe/Berlin": "W. Europe|Romance|Central Europe|Central European", "Europe/Moscow": "Moscow|Russian",
    "Asia/Kolkata": "India", "Asia/Shanghai": "China|Beijing", "Asia/Tokyo": "Tokyo|Japan", "Asia/Seoul": "Korea",
    "Australia/Sydney": "AUS Eastern|Australian Eastern", "UTC": "Coordinated Universal|Greenwich Mean|Universal|Zulu",
}  # fmt: skip
"""As Windows and people call them, before "Time"."""
_ZONE_OF = {name.lower(): zone for zone, names in _REGIONS.items() for name in names.split("|")}
_CITY = r"(?:Africa|America|Antarctica|Asia|Atlantic|Australia|Europe|Indian|Pacific|Etc|US|Canada|Brazil)/[-+/\w]+"
_SPELLED = r"(?:(?:[A-Z][A-Za-z]*\.?) ){1,3}Time\b"
_OFFSET = r"(?:UTC|GMT)? ?([-+−]) ?([01]?\d)(?::?([0-5]\d))?(?::00)?"
_NAME_AFTER_TIME = re.compile(rf"[(\[]?({_CITY}|(?![AP]M |UTC |GMT ){_SPELLED})[)\]]?")
_IN_PROSE = re.compile(
    rf"(?i:(?:utc|gmt) ?[-+−] ?\d\d?(?::?\d\d)?)(?![-/.\d])|{_CITY}|(?i:(?<![a-z])(?:utc|gmt|zulu)(?![a-z]))"
    rf"|(?i:\b(?:{'|'.join(re.escape(name) for name in _ZONE_OF if len(name) > 3)})(?: standard)? time\b)"
    rf"|(?<![A-Za-z])(?:{'|'.join(name for name in _HOURS if len(name) > 2)})(?![A-Za-z])"
)
_STAMP = re.compile(
    r"(?i)(\d:\d\d(\.\d+)? ?([ap]m)?|\d[ T_]\d\d([-_.]?\d\d){2}"
    r"|(generated|created|printed|exported|downloaded|made).*\d)"
    r"[ _(]*$"
)
_ALSO_WORDS = {"WEST", "WET", "EAT", "CAT", "ART", "PET", "COT", "WIT", "WAT", "ICT", "IST", "BRT", "EST"}


def zone_meant(text: str, local: tzinfo | None = None) -> tzinfo | None:
    """`local` is the zone of the towers, which settles what a name with several meanings means."""
    text = text.strip()[:80]
    if not text:
        return None
    if (hours := (_HOURS | _seasons(local)).get(text.upper())) is not None and text.isalpha():
        return timezone(timedelta(hours=hours))
    if (match := re.fullmatch(_OFFSET, text, re.IGNORECASE)) and not re.fullmatch(r"[-+](\d{1,3}|[1-9]\d+)", text):
        return _fixed((int(match[2]) + int(match[3] or 0) / 60) * (1 if match[1] == "+" else -1))
    if re.fullmatch(r"[-+]?\d{1,8}(\.\d+)?", text):
        return _from_number(float(text), local)
    region = re.sub(r"(?i)^\([^)]*\) *|( standard| daylight| summer)? time\b.*", "", text).lower()
    with suppress(HyTaskerError):
        if region in _ZONE_OF or re.fullmatch(_CITY, text, re.IGNORECASE):
            return zone_called(_ZONE_OF.get(region, text))
    if not (inner := re.match(r"\(((?:UTC|GMT)[^()]*)\) *(.*)", text)):
        return None
    # Windows lists a zone by its winter offset and some of its cities.
    fixed = zone_meant(inner[1])
    if not inner[2] or "Universal" in inner[2] or fixed is None:
        return fixed
    cities = {city.strip().replace(" ", "_") for city in inner[2].split(",")}
    named = (zone_called(name) for name in zone_names() if name.rpartition("/")[2] in cities)
    return local if _winter(local) == _winter(fixed) else next(named, fixed)


def zone_of_a_column(text: str, local: tzinfo) -> tzinfo | None:
    """Above a whole column, people write EST for the clocks of New York, in summer too."""
    name = text.strip().upper()
    return (
        local if name.isalpha() and name in _seasons(local) and name not in ("GMT", "UTC") else zone_meant(text, local)
    )


def hours_of(zone: tzinfo) -> set[float]:
    """From UTC, in winter and in summer."""
    return set(_seasons(zone).values())


def without_zone_name(text: str) -> tuple[str, str]:
    """Take a name such as Europe/Paris or Pacific Standard Time out of what follows a clock."""
    match = _NAME_AFTER_TIME.search(text[:100])
    return (f"{text[: match.start()]}{text[match.end() :]}", match[1]) if match else (text, "")


def zone_mentioned(text: str) -> str:
    """The zone that a header or a title gives to its times. That of when the file was made says nothing of them."""
    text = re.sub(r"(?i)(?<![a-z])(utc|gmt)_?(?:(?:plus|p)?_?|(minus_?|m))(1?\d)\b", _with_sign, text)
    for match in _IN_PROSE.finditer(re.sub(r"\(Z\)|_[zZ]$", " UTC", text)):
        before = match.string[: match.start()].rpartition("\n")[2]
        is_word = match[0] in _ALSO_WORDS and not re.search(r"(?i)(time|zone|date|hora|heure)\w*\W{0,3}(in )?$", before)
        if not is_word and not _STAMP.search(before):
            return match[0]
    return ""


def _with_sign(match: re.Match[str]) -> str:
    return f"{match[1]}{'-' if match[2] else '+'}{match[3]}"


def _winter(zone: tzinfo | None) -> float | None:
    return min(_seasons(zone).values(), default=None)


def _seasons(zone: tzinfo | None) -> dict[str, float]:
    """What a zone calls its winter and its summer time, with their hours from UTC."""
    seasons = (datetime(2024, month, 1, tzinfo=zone) for month in (1, 7) if zone)
    return {season.tzname() or "": (season.utcoffset() or timedelta()) / timedelta(hours=1) for season in seasons}


def _from_number(offset: float, local: tzinfo | None) -> tzinfo | None:
    """Hours, minutes, seconds or milliseconds. Browsers count them the other way round, which the towers show."""
    hours = next((offset / unit for unit in (1, 60, 3600, 3_600_000) if abs(offset / unit) <= 14), 0.1)
    user_lists = _seasons(local).values()
    return None if hours * 4 % 1 else _fixed(-hours if hours not in user_lists and -hours in user_lists else hours)


def _fixed(hours: float) -> tzinfo:
    return timezone(timedelta(hours=hours)) if hours else UTC
