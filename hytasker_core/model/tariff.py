"""What a route costs and how long it may be."""

from typing import NamedTuple

import numpy as np

from hytasker_core.base.arrays import Ints
from hytasker_core.geo.travel import CM_PER_KM, NO_WAY
from hytasker_core.model.dataset import seconds_of
from hytasker_core.model.money import cents
from hytasker_core.model.settings import Settings
from hytasker_core.model.user_lists import MOST_ON_A_SHORT_ROUTE

ANY_LENGTH = NO_WAY // 2


class Tariff(NamedTuple):
    """The one owner of pay and its rounding. A tuple, so that the searches can take it and compile its methods."""

    cents_per_km: int
    cents_per_task: int
    longest_cm: Ints
    """By number of tasks, the longest short route that ends in time; -1 if none does."""

    @classmethod
    def of(cls, settings: Settings, speed_kmh: float) -> "Tariff":
        minutes = (seconds_of(settings.day_end) - seconds_of(settings.dispatch_time)) / 60
        to_travel = np.round(minutes - settings.minutes_per_task * np.arange(MOST_ON_A_SHORT_ROUTE + 1), 6)
        longest = to_travel / 60 * speed_kmh * CM_PER_KM if speed_kmh else ANY_LENGTH
        longest_cm = np.where(to_travel < 0, -1, longest).astype(np.int64)
        return cls(cents(settings.reward_per_km), cents(settings.task_fee), longest_cm)

    def pay_cents(self, length_cm: int, tasks: int) -> int:
        """Rounded up, so that the exact pay is within the budget too."""
        return -(-int(length_cm) * self.cents_per_km // CM_PER_KM) + tasks * self.cents_per_task

    def pays_cents(self, lengths_cm: Ints, tasks: int) -> Ints:
        """`pay_cents` for many lengths. Whole km are split off, so that no product overflows."""
        km, cm = np.divmod(np.minimum(lengths_cm, NO_WAY), CM_PER_KM)
        return km * self.cents_per_km - (-cm * self.cents_per_km // CM_PER_KM) + tasks * self.cents_per_task

    def untimed(self) -> "Tariff":
        return self._replace(longest_cm=np.full_like(self.longest_cm, ANY_LENGTH))

    def longest_for(self, tasks: int, money_cents: int) -> int:
        """The longest route of this many tasks that the money and the time allow; -1 if there is none."""
        for_travel = money_cents - tasks * self.cents_per_task
        if for_travel < 0:
            return -1
        if self.cents_per_km == 0:
            return self.longest_cm[tasks]
        return min(self.longest_cm[tasks], for_travel * CM_PER_KM // self.cents_per_km)

    def in_time(self, length_cm: int, tasks: int) -> bool:
        return bool(length_cm <= self.longest_cm[tasks])
