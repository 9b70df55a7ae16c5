"""Made-up people who move as people do: each between a few places of their own, by day, with time to get there."""

import random
from dataclasses import dataclass
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from tests.support.made_up_calls import calls_in, imported, lines

CENTRES = {
    "America/New_York": (40.76, -73.93),
    "America/Sao_Paulo": (-23.55, -46.63),
    "Europe/Paris": (48.86, 2.35),
    "Africa/Nairobi": (-1.29, 36.82),
    "Asia/Tokyo": (35.69, 139.7),
    "Australia/Sydney": (-33.87, 151.1),
}


@dataclass(frozen=True)
class Town:
    """Towers and calls in one time zone, and ways to write them as files."""

    zone: ZoneInfo
    towers: dict
    """A latitude and a longitude for each id."""
    calls: list
    """Tuples of user, local time and tower id."""

    @property
    def truth(self):
        """The calls as `read` gives them, if they are read rightly."""
        return sorted((user, time, *self.towers[tower]) for user, time, tower in self.calls)

    def aware(self, time, zone="UTC"):
        """A local time on the clock of another zone, marked with that zone."""
        return time.replace(tzinfo=self.zone).astimezone(ZoneInfo(zone))

    def naive(self, time, zone="UTC"):
        """A local time on the clock of another zone, with no mark."""
        return self.aware(time, zone).replace(tzinfo=None)

    def text(self, header="user_id,timestamp,tower_id", write=lambda *call: call, calls=None):
        """A file of calls. `write` turns a user, a time and a tower into a row."""
        if calls is None:
            calls = self.calls
        return lines([[header], *(write(*call) for call in calls)])

    def tower_text(self, header="tower_id,lat,lon", write=lambda *tower: tower):
        """A file of towers. `write` turns an id, a latitude and a longitude into a row."""
        return lines([[header], *(write(name, *at) for name, at in self.towers.items())])

    def read(self, calls=None, towers="", **choices):
        """The calls as they are imported, and the warnings. A file that is not given is the town's clean one."""
        if towers == "":
            towers = self.tower_text()
        dataset, report = imported(calls or self.text(), towers, **choices)
        return calls_in(dataset), report.notices


def town(zone="America/New_York", seed=0, people=12, days=8, calls_a_day=4):
    """A town of 15 towers around one of the `CENTRES`, whose people each call from three of them."""
    draw = random.Random(seed)
    lat, lon = CENTRES[zone]
    towers = {
        f"T{n}": (round(lat + draw.uniform(-0.05, 0.05), 4), round(lon + draw.uniform(-0.05, 0.05), 4))
        for n in range(15)
    }
    calls = []
    for person in range(people):
        haunts = draw.sample(sorted(towers), 3)
        for day in range(days):
            for hour in draw.sample(range(7, 22), calls_a_day):
                time = datetime(2024, 3, 7 + day, hour) + timedelta(seconds=draw.randrange(1800))
                calls.append((str(101 + person), time, draw.choices(haunts, [4, 2, 1])[0]))
    return Town(ZoneInfo(zone), towers, sorted(calls, key=lambda call: call[1]))
