"""Choose the test day and its history."""

from datetime import date
from itertools import islice

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.text import counted
from hytasker_core.model.dataset import Dataset
from hytasker_core.model.days import active_days, is_partial, last_full_day
from hytasker_core.model.settings import Settings


def usable_days(dataset: Dataset, settings: Settings) -> list[date]:
    return active_days(dataset, settings.day_start, settings.day_end, weekdays_only=settings.weekdays_only)


def choose_test_day(dataset: Dataset, settings: Settings) -> date:
    if settings.test_day:
        return settings.test_day
    days = usable_days(dataset, settings)
    if len(days) < 2:
        raise HyTaskerError(
            f"{dataset.name} has {counted(len(days), _kind_of_day(settings))} with calls {_hours(settings)}, "
            "and a comparison needs two: one to learn from and one to play. "
            "Widen the sensing hours or load more days."
        )
    return last_full_day(dataset, days, settings.day_start, settings.day_end)


def history_before(day: date, dataset: Dataset, settings: Settings) -> tuple[date, ...]:
    earlier = [other for other in usable_days(dataset, settings) if other < day]
    if not earlier:
        raise HyTaskerError(
            f"{dataset.name} has no {_kind_of_day(settings)} before {day} with calls {_hours(settings)}, "
            "so there is nothing to learn from. Choose a later day or widen the sensing hours."
        )
    return tuple(earlier[-settings.history_days :])


def full_days(dataset: Dataset, settings: Settings, least_history: int, most: int) -> list[date]:
    """The latest days that could be played, latest first, none of them after the chosen test day."""
    days = [day for day in usable_days(dataset, settings)[least_history:] if day <= (settings.test_day or date.max)]
    full = (day for day in reversed(days) if not is_partial(dataset, day, settings.day_start, settings.day_end))
    return list(islice(full, most))


def _kind_of_day(settings: Settings) -> str:
    return "weekday" if settings.weekdays_only else "day"


def _hours(settings: Settings) -> str:
    return f"between {settings.day_start:%H:%M} and {settings.day_end:%H:%M}"
