"""Settings are checked against their ranges, and survive being written as text."""

from datetime import time

import pytest

from hytasker_core import HyTaskerError
from hytasker_core.base.fields import Number
from hytasker_core.model.money import money_text
from hytasker_core.model.settings import FIELDS, Settings, as_plain

NUMBERS = {name: kind for name, kind in FIELDS.items() if isinstance(kind, Number)}


@pytest.mark.parametrize("name", NUMBERS)
def test_a_number_out_of_range_is_refused_with_its_range_and_value(name):
    kind = NUMBERS[name]
    for value in (-1, kind.most + 1, float("nan"), float("inf"), "many", None, True, [1], 10**400):
        with pytest.raises(HyTaskerError) as refusal:
            Settings(**{name: value})
        assert kind.label in str(refusal.value)
        assert kind.range in str(refusal.value)
        assert str(value)[:20] in str(refusal.value)


@pytest.mark.parametrize(
    "settings",
    [
        {"tasks": 2.5},
        {"budget": 10.005},
        {"day_start": "25:00"},
        {"day_start": "08:00+01:00"},
        {"day_start": "18:00"},
        {"dispatch_time": "18:01"},
        {"min_task_limit": 6},
        {"test_day": "yesterday"},
        {"weekdays_only": "perhaps"},
        {"currency": "a very long name"},
    ],
)
def test_other_bad_settings_are_refused(settings):
    with pytest.raises(HyTaskerError):
        Settings(**settings)


def test_text_is_read_and_written_back():
    settings = Settings(budget="99.50", day_start="7:30", test_day="2024-03-04", weekdays_only="True")
    assert (settings.budget, settings.day_start, settings.weekdays_only) == (99.5, time(7, 30), True)
    assert Settings(**as_plain(settings)) == settings


def test_money_text():
    assert [money_text(120_000, "$"), money_text(750, "XOF"), money_text(5, "")] == ["$1,200", "7.50 XOF", "0.05"]
