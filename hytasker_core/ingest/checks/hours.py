"""Check that calls fall in the hours in which people are about. If they do not, their time zone may be wrong."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import tzinfo
from typing import NamedTuple

import numpy as np

from hytasker_core.base.arrays import Floats, Ints
from hytasker_core.base.issues import Issue, Notice, Remedy
from hytasker_core.ingest.checks.whereabouts import Relocation
from hytasker_core.ingest.choices import Choices
from hytasker_core.ingest.values.zones import from_local_clock, to_local_clock
from hytasker_core.model.dataset import SECONDS_PER_DAY

_LOG_ACTIVITY = np.log([0.3, 0.15, 0.08, 0.06, 0.08, 0.2, 0.6, 0.9, *[1] * 13, 0.8, 0.65, 0.45])
"""A rough guess of how busy any town is at each hour from midnight, as the log of a ratio to daytime."""
_ENOUGH_CALLS = 50
_NIGHT = slice(1, 6)
_MAX_NIGHT_SHARE = 0.3
_MORNING = slice(6, 10)
_MIN_MORNING_SHARE = 0.02
_CLEAR_GAIN = 0.15
"""The rise in the calls' mean log activity at which another time zone is worth a question."""
_GAIN_WITH_AN_EMPTY_MORNING = 0.06


@dataclass(frozen=True, eq=False)
class LocalTimes:
    """A sample of the calls' times on the town's clock, and how they came about."""

    seconds: Ints
    """Since 1970."""
    label: str
    """How messages name the column of times."""
    zone: tzinfo
    was_converted: bool
    """Whether most were written in UTC or another zone. If not, the times are as written."""
    relocations: Sequence[Relocation]
    """Other places on the globe where the calls may have been made."""


class _OtherZone(NamedTuple):
    """An answer about the time zone, and the local times that it would give."""

    answer: Remedy
    seconds: Ints


def hour_issues(file: str, times: LocalTimes, choices: Choices) -> list[Notice]:
    """At most one issue: that the times have lost their AM and PM, or that their hours are odd."""
    if len(times.seconds) < _ENOUGH_CALLS:
        return []
    shares = _hourly_shares(times.seconds)
    if _is_on_a_twelve_hour_clock(shares) and not times.was_converted:
        finding = (
            f"In {file}, {times.label} is always between 01:00 and 13:00. It may have lost its AM and PM, or be in "
            "another time zone. Export it on a 24-hour clock; if it is UTC, say so"
        )
        return [Issue("twelve-hour-clock", finding, Remedy.setting("", times_in_utc=True), ".")]
    if times.was_converted:
        is_answered = bool(choices.timezone)
        confirmation = Remedy.setting(f"The hours are right for {times.zone}", timezone=str(times.zone))
    else:
        is_answered = choices.times_in_utc is not None
        confirmation = Remedy.setting(f"The hours are right for {times.zone}", times_in_utc=False)
    if is_answered:
        return []

    others = _other_zones(times)
    gains = [_mean_log_activity(other.seconds) - _mean_log_activity(times.seconds) for other in others]
    if shares[_NIGHT].sum() <= _MAX_NIGHT_SHARE and max(gains) < _least_gain(shares, len(times.seconds)):
        return []
    question = (
        f"In {file}, {times.label} puts nearly all calls {_busy_hours(times.seconds)}, and "
        f"{shares[:6].sum():.0%} of them in the night, before 06:00. Which time zone is it in?"
    )
    answers = [
        Remedy(other.answer.options, f"{other.answer.label}, which puts them {_busy_hours(other.seconds)}")
        for other, gain in zip(others, gains, strict=True)
        if gain > 0 or len(others) == 1
    ]
    return [Issue("odd-hours", question, answers=[*answers, confirmation])]


def _is_on_a_twelve_hour_clock(shares: Floats) -> bool:
    return bool(not shares[0] and not shares[13:].any() and shares[1:6].any() and shares[6:13].any())


def _least_gain(shares: Floats, calls: int) -> float:
    """The gain that is worth a question, with an allowance for chance in a small sample."""
    allowance = 1 / float(np.sqrt(calls)) / 4
    if shares[_MORNING].sum() > _MIN_MORNING_SHARE:
        return _CLEAR_GAIN + allowance
    return _GAIN_WITH_AN_EMPTY_MORNING + allowance


def _other_zones(times: LocalTimes) -> list[_OtherZone]:
    if not times.was_converted:
        return [_OtherZone(Remedy.setting("In UTC", times_in_utc=True), to_local_clock(times.seconds, times.zone))]
    utc = from_local_clock(times.seconds, times.zone)
    relocated = [_OtherZone(place.answer, to_local_clock(utc, place.zone)) for place in times.relocations]
    return [_OtherZone(Remedy.setting("Local time marked as UTC", timezone="UTC"), utc), *relocated]


def _hourly_shares(seconds: Ints) -> Floats:
    """The share of the calls in each of the day's 24 hours."""
    return np.bincount(seconds % SECONDS_PER_DAY // 3600, minlength=24) / max(len(seconds), 1)


def _mean_log_activity(seconds: Ints) -> float:
    """How well the calls' hours suit a town. The best is 0."""
    return float(_hourly_shares(seconds) @ _LOG_ACTIVITY)


def _busy_hours(seconds: Ints) -> str:
    """The shortest run of hours that holds nine calls in ten. It may pass midnight."""
    cumulative = np.cumsum(np.append(0, np.tile(_hourly_shares(seconds), 2)))
    lengths = [int(np.searchsorted(cumulative[start:] - cumulative[start], 0.9)) for start in range(24)]
    start = int(np.argmin(lengths))
    return f"from {start:02}:00 to {(start + lengths[start]) % 24:02}:00"
