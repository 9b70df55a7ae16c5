"""Which time zone a place lies in, and what its clocks showed."""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

import numpy as np
import pandas as pd
import tzfpy

from hytasker_core.base.arrays import Floats, Ints
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.text import shortened

_QUARTER_HOUR = 900
"""Clocks change on the quarter hour, so one look-up serves all of it."""


@cache
def zone_names() -> tuple[str, ...]:
    return tuple(sorted(available_timezones() - {"localtime", "Factory"}))


def zone_called(name: str) -> tzinfo:
    """Take a name such as Africa/Abidjan, in any case, or an offset such as UTC+5:30."""
    with suppress(KeyError, ValueError, OSError):  # Listing all names is slow.
        return ZoneInfo(name)
    wanted = name.strip().replace(" ", "_").lower()
    if match := re.fullmatch(r"(?:utc|gmt)?([-+])(0?[0-9]|1[0-4])(?::?([0-5][0-9]))?", wanted):
        offset = timedelta(hours=int(match[2]), minutes=int(match[3] or 0))
        return timezone(offset if match[1] == "+" else -offset)
    for known in zone_names():
        if wanted == known.lower():
            return ZoneInfo(known)
    raise HyTaskerError(
        f"There is no time zone called {shortened(name)!r}. Give a name such as Africa/Abidjan, or UTC+1."
    )


def zones_at(lat: Floats, lon: Floats) -> list[str]:
    return [tzfpy.get_tz((east + 180) % 360 - 180, north) or "Etc/UTC" for north, east in zip(lat, lon, strict=True)]


def is_at_sea(zone: str) -> bool:
    return zone.startswith("Etc/")


def share_on_land(lat: Floats, lon: Floats) -> float:
    """The share of places where people could live: neither at sea nor on polar ice."""
    livable = (lat > -60) & (lat < 80) & (np.abs(lon) <= 360)
    return sum(not is_at_sea(zone) for zone in zones_at(lat[livable], lon[livable])) / max(len(lat), 1)


def on_local_clock(utc_seconds: Ints, zone: tzinfo) -> Ints:
    return utc_seconds + _offsets(utc_seconds, lambda second: datetime.fromtimestamp(second, zone))


def from_local_clock(seconds: Ints, zone: tzinfo) -> Ints:
    """An hour that the clocks showed twice counts as the first."""
    return seconds - _offsets(seconds, lambda second: datetime.fromtimestamp(second, UTC).replace(tzinfo=zone))


def _offsets(seconds: Ints, moment_at: Callable[[int], datetime]) -> Ints:
    codes, quarters = pd.factorize(seconds // _QUARTER_HOUR)
    moments = (moment_at(int(quarter) * _QUARTER_HOUR) for quarter in quarters)
    return np.array([(moment.utcoffset() or timedelta()).total_seconds() for moment in moments], np.int64)[codes]
