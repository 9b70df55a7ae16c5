"""The values that the app suggests for a sweep of a setting, given a visitor's present settings.

Each function returns text with commas between the values, as the visitor would type it.
"""

import math
from contextlib import suppress
from dataclasses import replace
from datetime import time
from typing import Any

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.fields import Number
from hytasker_core.experiments.sweep import PRESETS, Preset, read_values
from hytasker_core.model.dataset import clock_of, seconds_of
from hytasker_core.model.settings import FIELDS, Settings

_MIN_BUDGET_TO_SCALE = 1
_MAX_BUDGET_TO_SCALE = 1e7
"""Outside these two bounds, multiples of a budget could round to the same cent or leave the setting's range."""

_MAP_BUDGETS = (100, 200, 300, 500, 800)
_MAP_MIDDLE_BUDGET = 320
_MAX_POWER_OF_TEN = 5
"""Any higher would take the map's budgets past the largest that is allowed."""
_MAP_GAMMAS = "0.3, 0.6, 0.8, 0.9, 0.95"
"""Shares of people who sense in passing. The values lie closer near 1, where results change fast."""


def preset_values(preset: Preset, settings: Settings) -> str:
    """The values for one of the paper's sweeps. If the present budget is outside their range, multiples of it."""
    if preset.setting != "budget":
        return preset.values
    paper_budgets = read_values(preset.setting, preset.values)
    is_in_preset_range = paper_budgets[0] <= settings.budget <= paper_budgets[-1]
    if is_in_preset_range or not _MIN_BUDGET_TO_SCALE <= settings.budget <= _MAX_BUDGET_TO_SCALE:
        return preset.values
    return ", ".join(f"{round(settings.budget * factor, 2):.10g}" for factor in (0.25, 0.5, 1, 1.5, 2))


def gain_map_values(settings: Settings, setting: str) -> str:
    """The values for one axis of the map that shows when mixing recruits and sent workers pays."""
    if setting == "gamma":
        return _MAP_GAMMAS
    if setting == "budget":
        # Scale the five budgets by the power of ten that brings their middle nearest to the present budget.
        power = round(math.log10(max(settings.budget, 1) / _MAP_MIDDLE_BUDGET))
        scale = 10 ** min(power, _MAX_POWER_OF_TEN)
        return ", ".join(f"{budget * scale:.10g}" for budget in _MAP_BUDGETS)
    if setting in PRESETS:
        return PRESETS[setting].values
    return values_around(settings, setting)


def values_around(settings: Settings, setting: str) -> str:
    """Up to five values near the present one, for any setting that is a number or a time of day."""
    field = FIELDS[setting]
    present_value = getattr(settings, setting)
    candidates: list[Any]
    if isinstance(field, Number):
        candidates = _numbers_around(present_value, field)
    else:
        candidates = _times_around(present_value)
    texts = []
    for candidate in dict.fromkeys(candidates):
        with suppress(HyTaskerError):  # A value that does not go with the other settings is left out.
            change: dict[str, Any] = {setting: candidate}
            checked_value = getattr(replace(settings, **change), setting)
            texts.append(str(field.write(checked_value)))
    return ",".join(dict.fromkeys(texts))


def _numbers_around(number: float, field: Number) -> list[float]:
    """From zero to twice the number, within the setting's range. Around 10 if the number is zero."""
    middle = number or 10
    decimals = field.decimals
    if decimals is None:
        decimals = 2
    multiples = [round(middle * factor, decimals) for factor in (0, 0.5, 1, 1.5, 2)]
    return [min(max(multiple, field.least), field.most) for multiple in multiples]


def _times_around(clock: time) -> list[time]:
    """From four hours earlier to one hour later, in whole minutes, and not before midnight."""
    times = []
    for hours in (-4, -2, -1, 0, 1):
        second = max(seconds_of(clock) + hours * 3600, 0)
        times.append(clock_of(second // 60 * 60))
    return times
