"""Whether the calls fall in the hours in which people are about."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import tzinfo

import numpy as np

from hytasker_core.base.arrays import Ints
from hytasker_core.base.issues import Issue, Notice, Remedy
from hytasker_core.ingest.checks.whereabouts import Elsewhere
from hytasker_core.ingest.choices import Choices
from hytasker_core.ingest.values.zones import from_local_clock, on_local_clock
from hytasker_core.model.dataset import SECONDS_PER_DAY

_AWAKE = np.log([0.3, 0.15, 0.08, 0.06, 0.08, 0.2, 0.6, 0.9, *[1] * 13, 0.8, 0.65, 0.45])
"""A rough guess of how busy any town is at each hour, against its day."""
_ENOUGH_TO_JUDGE = 50
_NIGHT, _NIGHT_SHARE = slice(1, 6), 0.3
_MORNING = slice(6, 10)
_CLEARLY_BETTER, _BETTER = 0.15, 0.06


@dataclass(frozen=True, eq=False)
class Clock:
    """Some local times of a reading, and how they came about."""

    seconds: Ints
    column: str
    zone: tzinfo
    was_converted: bool
    elsewhere: Sequence[Elsewhere]


def hour_doubts(file: str, clock: Clock, choices: Choices) -> list[Notice]:
    hours = _by_hour(clock.seconds)
    if len(clock.seconds) < _ENOUGH_TO_JUDGE:
        return []
    if not hours[0] and not hours[13:].any() and hours[1:6].any() and hours[6:13].any() and not clock.was_converted:
        return [
            Issue(
                "twelve-hour-clock",
                f"In {file}, {clock.column} is always between 01:00 and 13:00. It may have lost its "
                "AM and PM, or be in "
                "another time zone. Export it on a 24-hour clock; if it is UTC, say so",
                Remedy.setting("", times_in_utc=True),
                ".",
            )
        ]
    if choices.timezone if clock.was_converted else choices.times_in_utc is not None:
        return []
    others = _other_readings(clock)
    gains = [_fit(seconds) - _fit(clock.seconds) for _, seconds in others]
    bar = _CLEARLY_BETTER if hours[_MORNING].sum() > 0.02 else _BETTER
    if hours[_NIGHT].sum() <= _NIGHT_SHARE and max(gains) < bar + 1 / np.sqrt(len(clock.seconds)) / 4:
        return []
    as_read = {"timezone": str(clock.zone)} if clock.was_converted else {"times_in_utc": False}
    question = (
        f"In {file}, {clock.column} puts nearly all calls {_busy_hours(clock.seconds)}, and "
        f"{hours[:6].sum():.0%} of them in the night, before 06:00. Which time zone is it in?"
    )
    answers = [
        Remedy(answer.options, f"{answer.label}, which puts them {_busy_hours(seconds)}")
        for (answer, seconds), gain in zip(others, gains, strict=True)
        if gain > 0 or len(others) == 1
    ]
    return [
        Issue(
            "odd-hours",
            question,
            answers=[*answers, Remedy.setting(f"The hours are right for {clock.zone}", **as_read)],
        )
    ]


def _other_readings(clock: Clock) -> list[tuple[Remedy, Ints]]:
    if not clock.was_converted:
        return [(Remedy.setting("In UTC", times_in_utc=True), on_local_clock(clock.seconds, clock.zone))]
    utc = from_local_clock(clock.seconds, clock.zone)
    moved = [(place.answer, on_local_clock(utc, place.zone)) for place in clock.elsewhere]
    return [(Remedy.setting("Local time marked as UTC", timezone="UTC"), utc), *moved]


def _by_hour(seconds: Ints) -> np.ndarray:
    return np.bincount(seconds % SECONDS_PER_DAY // 3600, minlength=24) / max(len(seconds), 1)


def _fit(seconds: Ints) -> float:
    return float(_by_hour(seconds) @ _AWAKE)


def _busy_hours(seconds: Ints) -> str:
    """The shortest run of hours that holds nine calls in ten."""
    twice = np.cumsum(np.append(0, np.tile(_by_hour(seconds), 2)))
    lengths = [int(np.searchsorted(twice[start:] - twice[start], 0.9)) for start in range(24)]
    start = int(np.argmin(lengths))
    return f"from {start:02}:00 to {(start + lengths[start]) % 24:02}:00"
