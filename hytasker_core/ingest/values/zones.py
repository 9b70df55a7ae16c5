"""Find time zones by name or by place, and convert between UTC and local wall-clock time."""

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

_QUARTER_HOUR_SECONDS = 900
_UTC_OFFSET = re.compile(r"(?:utc|gmt)?([-+])(0?[0-9]|1[0-4])(?::?([0-5][0-9]))?")  # utc+5:30 or -0400
_MIN_HABITABLE_LATITUDE = -60
_MAX_HABITABLE_LATITUDE = 80


@cache
def zone_names() -> tuple[str, ...]:
    """The names of all time zones, sorted."""
    return tuple(sorted(available_timezones() - {"localtime", "Factory"}))


def zone_called(name: str) -> tzinfo:
    """The zone for a name such as Africa/Abidjan or an offset such as UTC+5:30, ignoring case. Others are refused."""
    with suppress(KeyError, ValueError, OSError):  # Listing all names is slow, so the exact one is tried first.
        return ZoneInfo(name)
    plain_name = name.strip().replace(" ", "_").lower()
    if match := _UTC_OFFSET.fullmatch(plain_name):
        return zone_at_offset(*match.groups())
    for known_name in zone_names():
        if plain_name == known_name.lower():
            return ZoneInfo(known_name)
    raise HyTaskerError(
        f"There is no time zone called {shortened(name)!r}. Give a name such as Africa/Abidjan, or UTC+1."
    )


def zone_at_offset(sign: str, hours: str, minutes: str | None) -> tzinfo:
    """The zone for the parts of an offset from UTC, such as +05:30. Raises `ValueError` for a day or more."""
    offset = timedelta(hours=int(hours), minutes=int(minutes or 0))
    if sign == "+":
        return timezone(offset)
    return timezone(-offset)


def zones_at(lat: Floats, lon: Floats) -> list[str]:
    """The name of the time zone at each place. Longitudes may also run from 0 to 360."""
    names = []
    for latitude, longitude in zip(lat, lon, strict=True):
        signed_longitude = (longitude + 180) % 360 - 180
        names.append(tzfpy.get_tz(signed_longitude, latitude) or "Etc/UTC")
    return names


def is_at_sea(zone: str) -> bool:
    """Whether a zone's name is an Etc/ name, which is what `zones_at` gives on the open sea."""
    return zone.startswith("Etc/")


def share_on_land(lat: Floats, lon: Floats) -> float:
    """The share of places where people could live: neither at sea nor on polar ice."""
    is_habitable = (lat > _MIN_HABITABLE_LATITUDE) & (lat < _MAX_HABITABLE_LATITUDE) & (np.abs(lon) <= 360)
    count_on_land = sum(not is_at_sea(zone) for zone in zones_at(lat[is_habitable], lon[is_habitable]))
    return count_on_land / max(len(lat), 1)


def to_local_clock(utc_seconds: Ints, zone: tzinfo) -> Ints:
    """Convert seconds since 1970 from UTC to a zone's clock."""
    return utc_seconds + _utc_offsets(utc_seconds, lambda second: datetime.fromtimestamp(second, zone))


def from_local_clock(seconds: Ints, zone: tzinfo) -> Ints:
    """Convert seconds since 1970 from a zone's clock to UTC. A time that clocks showed twice means the earlier one."""
    return seconds - _utc_offsets(seconds, lambda second: datetime.fromtimestamp(second, UTC).replace(tzinfo=zone))


def _utc_offsets(seconds: Ints, to_datetime: Callable[[int], datetime]) -> Ints:
    """Each time's offset from UTC, in seconds. Clocks change on the quarter hour, so each quarter is looked up once."""
    codes, quarters = pd.factorize(seconds // _QUARTER_HOUR_SECONDS)
    moments = (to_datetime(int(quarter) * _QUARTER_HOUR_SECONDS) for quarter in quarters)
    offsets = [(moment.utcoffset() or timedelta()).total_seconds() for moment in moments]
    return np.array(offsets, np.int64)[codes]
