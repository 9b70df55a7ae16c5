"""Choose the *test day*, on which a campaign is played, and its *history*: the earlier days that methods learn from."""

from datetime import date
from itertools import islice

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.text import counted
from hytasker_core.model.dataset import Dataset
from hytasker_core.model.days import active_days, is_partial, last_full_day
from hytasker_core.model.settings import Settings


def usable_days(dataset: Dataset, settings: Settings) -> list[date]:
    """The days with a call in the sensing hours, in order, less the weekends if the settings leave them out."""
    return active_days(dataset, settings.day_start, settings.day_end, weekdays_only=settings.weekdays_only)


def choose_test_day(dataset: Dataset, settings: Settings) -> date:
    """The test day that the settings name, or else the last day whose record does not look cut off.

    Raises `HyTaskerError` if none is named and there are fewer than two usable days.
    """
    if settings.test_day:
        return settings.test_day
    days = usable_days(dataset, settings)
    if len(days) < 2:
        raise HyTaskerError(
            f"{dataset.name} has {counted(len(days), _day_noun(settings))} with calls {_hours_text(settings)}, "
            "and a comparison needs two: one to learn from and one to play. "
            "Widen the sensing hours or load more days."
        )
    return last_full_day(dataset, days, settings.day_start, settings.day_end)


def history_before(day: date, dataset: Dataset, settings: Settings) -> tuple[date, ...]:
    """The last `history_days` or fewer usable days before `day`, in order. Raises `HyTaskerError` if none exist."""
    earlier_days = [other for other in usable_days(dataset, settings) if other < day]
    if not earlier_days:
        raise HyTaskerError(
            f"{dataset.name} has no {_day_noun(settings)} before {day} with calls {_hours_text(settings)}, "
            "so there is nothing to learn from. Choose a later day or widen the sensing hours."
        )
    return tuple(earlier_days[-settings.history_days :])


def full_days(dataset: Dataset, settings: Settings, least_history: int, most: int) -> list[date]:
    """Up to `most` days that could serve as test days, the latest first.

    Each has at least `least_history` usable days before it, does not look cut off, and is no later than the test day
    that the settings name.
    """
    last_day = settings.test_day or date.max
    days = [day for day in usable_days(dataset, settings)[least_history:] if day <= last_day]
    full = (day for day in reversed(days) if not is_partial(dataset, day, settings.day_start, settings.day_end))
    return list(islice(full, most))


def _day_noun(settings: Settings) -> str:
    if settings.weekdays_only:
        return "weekday"
    return "day"


def _hours_text(settings: Settings) -> str:
    return f"between {settings.day_start:%H:%M} and {settings.day_end:%H:%M}"
