"""Write the sample city: `python -m hytasker_core.city.synthetic`.

It is a made-up Abidjan at the paper's size. The constants follow figures that
entrants of the D4D challenge published, and `tests/city` holds it to them.
"""

import numpy as np
import pandas as pd

from hytasker_core.base.arrays import Floats, Ints
from hytasker_core.base.output import write_files
from hytasker_core.base.paths import SAMPLE_CALLS, SAMPLE_TOWERS
from hytasker_core.city.places import KM_PER_DEGREE

CENTRE = (5.325, -4.02)
_TOWERS, _USERS = 100, 1_000
_DAYS = pd.bdate_range("2011-12-05", periods=10)
_RADIUS_KM, _CLOSEST_KM = 5.2, 0.25
_LOG_DAILY_CALLS = (1.24, 1.26)
_LOG_HAUNTS = (1.45, 1.3)
_HAUNT_DECAY = 1.6
_TRIP_KM = 2.0
_HOURLY_SHARE = np.array([
    0.9, 0.3, 0.2, 0.2, 0.2, 0.4, 1.9, 4.0, 5.5, 6.6, 6.4, 6.2,
    6.3, 5.8, 5.4, 5.3, 5.7, 5.9, 6.4, 7.1, 7.1, 5.7, 4.0, 2.4,
])  # fmt: skip
_OFFICE_HOURS = range(8, 18)
_WORKPLACE_PULL = 1.7


def generate(seed: int = 0, times: int = 1) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Give the tower table and the call table, for a city `times` as large at the same density."""
    random = np.random.default_rng(seed)
    km = _place_towers(random, times)
    towers = pd.DataFrame(
        {
            "tower_id": [f"T{number:03}" for number in range(1, len(km) + 1)],
            "lat": (CENTRE[0] + km[:, 1] / KM_PER_DEGREE).round(5),
            "lon": (CENTRE[1] + km[:, 0] / KM_PER_DEGREE / np.cos(np.radians(CENTRE[0]))).round(5),
        }
    )
    people = []
    for number in range(1, _USERS * times + 1):
        when, where = _calls_of_one_user(random, _haunts(random, km))
        tower_ids = towers["tower_id"].to_numpy()[where]
        people.append(pd.DataFrame({"user_id": f"u{number:04}", "timestamp": when, "tower_id": tower_ids}))
    return towers, pd.concat(people).sort_values(["timestamp", "user_id"], ignore_index=True)


def _place_towers(random: np.random.Generator, times: int) -> Floats:
    """East and north of the centre in km, thinning outwards."""
    placed: list[Floats] = []
    while len(placed) < _TOWERS * times:
        angle = random.uniform(0, 2 * np.pi)
        spot = _RADIUS_KM * times**0.5 * random.random() ** 0.8 * np.array([np.cos(angle), np.sin(angle)])
        if all(np.hypot(*(spot - other)) > _CLOSEST_KM for other in placed):
            placed.append(spot)
    return np.array(placed)


def _haunts(random: np.random.Generator, km: Floats) -> Ints:
    """A home anywhere, a workplace that leans to the centre, then places near either."""
    home = random.integers(len(km))
    from_home = np.hypot(*(km - km[home]).T)
    pull = np.exp(-(np.hypot(*km.T) + from_home / 2) / _TRIP_KM) * (from_home > 0)
    work = random.choice(len(km), p=pull / pull.sum())
    pull = np.exp(-np.minimum(from_home, np.hypot(*(km - km[work]).T)) / (_TRIP_KM / 2))
    pull[[home, work]] = 0
    count = int(np.clip(round(random.lognormal(*_LOG_HAUNTS)), 1, 40))
    others = random.choice(len(km), size=max(count - 2, 0), replace=False, p=pull / pull.sum())
    return np.concatenate([[home, work], others])[:count]


def _calls_of_one_user(random: np.random.Generator, haunts: Ints) -> tuple[pd.DatetimeIndex, Ints]:
    count = max(1, random.poisson(random.lognormal(*_LOG_DAILY_CALLS) * len(_DAYS)))
    hour = random.choice(24, size=count, p=_HOURLY_SHARE / _HOURLY_SHARE.sum())
    weight = np.tile(np.arange(1.0, len(haunts) + 1) ** -_HAUNT_DECAY, (count, 1))
    weight[:, 1:2] *= np.where(np.isin(hour, _OFFICE_HOURS), _WORKPLACE_PULL, 0.4)[:, None]
    reach = weight.cumsum(axis=1)
    where = (reach < random.random((count, 1)) * reach[:, -1:]).sum(axis=1)
    seconds = pd.to_timedelta(hour * 3600 + random.integers(3600, size=count), unit="s")
    return _DAYS[random.integers(len(_DAYS), size=count)] + seconds, haunts[where]


def as_csv(table: pd.DataFrame) -> bytes:
    return table.to_csv(index=False, lineterminator="\n").encode()


if __name__ == "__main__":
    write_files(dict(zip((SAMPLE_TOWERS, SAMPLE_CALLS), map(as_csv, generate()), strict=True)))
