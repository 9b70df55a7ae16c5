"""Suggest an `Area` for calls that are too wide, too fine or too long for one campaign.

An area keeps some days, the towers within a radius, and the busiest of those, after merging near towers into cells.
"""

from dataclasses import replace
from datetime import date

import numpy as np

from hytasker_core.base.arrays import Bools, Ints
from hytasker_core.base.text import counted
from hytasker_core.geo.area import Area, cells_of
from hytasker_core.geo.globe import km_apart
from hytasker_core.geo.places import Towers
from hytasker_core.model.dataset import Dataset, day_number

_SUGGESTED_TOWERS = 100
_SUGGESTED_RADIUS_KM = 10.0
_SUGGESTED_DAYS = 10
_TOO_MANY_TOWERS = 300
_TOO_WIDE_KM = 100
_LONG_GAP_DAYS = 7
_CELL_SIZES_KM = (0.25, 0.5, 1.0)
_COVERED_SHARE = 0.75
"""Towers are merged until the busiest cells hold this share of the calls."""
_MAX_CENTRES_TO_TRY = 200


def reason_to_narrow(dataset: Dataset) -> str:
    """A sentence on why the data plainly needs an area, or an empty string if it does not."""
    towers = dataset.towers
    if len(towers) > _TOO_MANY_TOWERS:
        return f"Calls are spread over {counted(len(towers), 'place')}, so a task would seldom be at a visited one."
    km_from_middle = towers.km_from(float(np.median(towers.lat)), float(np.median(towers.lon)))
    width_km = 2 * np.quantile(km_from_middle, 0.9)
    if width_km > _TOO_WIDE_KM and len(towers) > _SUGGESTED_TOWERS / 4:
        return f"The towers span about {width_km:,.0f} km, more than workers can travel."
    return ""


def suggested_area(dataset: Dataset) -> Area:
    """The busiest ten days, and about 100 towers around the busiest spot, merged as little as possible."""
    towers = dataset.towers
    first_day, last_day = _busiest_days(dataset)
    day_of_call = dataset.calls.day
    is_in_days = (day_of_call >= day_number(first_day)) & (day_of_call <= day_number(last_day))
    calls_at_tower = np.bincount(dataset.calls.tower[is_in_days], minlength=len(towers))
    circle = Area(centre=_busiest_spot(towers, calls_at_tower), radius_km=_SUGGESTED_RADIUS_KM)
    merge_km = _least_merge_km(towers, calls_at_tower, circle.holds(towers))
    area = replace(circle, merge_km=merge_km, busiest=_SUGGESTED_TOWERS)
    if first_day == dataset.days[0] and last_day == dataset.days[-1]:
        return area
    return replace(area, from_day=first_day, to_day=last_day)


def _least_merge_km(towers: Towers, calls_at_tower: Ints, is_inside: Bools) -> float | None:
    """The smallest cell size whose busiest cells hold enough calls, or else the largest. None if none need merging."""
    calls_inside = calls_at_tower[is_inside]
    cell_of_tower: Ints = np.arange(len(towers))
    merge_km = None
    for next_km in _CELL_SIZES_KM:
        calls_in_cell = np.bincount(cell_of_tower[is_inside], calls_inside)
        if np.sort(calls_in_cell)[-_SUGGESTED_TOWERS:].sum() >= _COVERED_SHARE * calls_inside.sum():
            break
        merge_km = next_km
        cell_of_tower = cells_of(towers, merge_km)
    return merge_km


def _busiest_days(dataset: Dataset) -> tuple[date, date]:
    """The first and last day of the busiest window. A window has up to ten days with calls, and no long gap."""
    days, calls_on_day = np.unique(dataset.calls.day, return_counts=True)
    # Each day ends one window. `first` and `last` are positions in `days`.
    last = np.arange(len(days))
    follows_a_gap = np.diff(days, prepend=days[0]) > _LONG_GAP_DAYS
    first_since_a_gap = np.maximum.accumulate(np.where(follows_a_gap, last, 0))
    first = np.maximum(last - _SUGGESTED_DAYS + 1, first_since_a_gap)
    calls_before = np.concatenate([[0], np.cumsum(calls_on_day)])
    calls_in_window = np.where(last > first, calls_before[last + 1] - calls_before[first], 0)
    best = int(np.argmax(calls_in_window))
    if best == 0:  # No window has two days.
        return dataset.days[0], dataset.days[-1]
    return dataset.days[first[best]], dataset.days[best]


def _busiest_spot(towers: Towers, calls_at_tower: Ints) -> tuple[float, float]:
    """The position of the tower with the most calls near it. Only the busiest tower of each grid cell is tried."""
    by_calls = np.argsort(-calls_at_tower, kind="stable")
    cell_of_tower = cells_of(towers, _SUGGESTED_RADIUS_KM / 5)
    busiest_in_cell = by_calls[np.unique(cell_of_tower[by_calls], return_index=True)[1]]
    busy_cells = np.argsort(-np.bincount(cell_of_tower, calls_at_tower), kind="stable")[:_MAX_CENTRES_TO_TRY]
    centres = busiest_in_cell[busy_cells]
    active = np.flatnonzero(calls_at_tower)
    lat = towers.lat
    lon = towers.standard_lon
    calls_nearby = []
    for centre in centres:
        km = km_apart(lat[active], lon[active], lat[centre], lon[centre])
        calls_nearby.append(calls_at_tower[active] @ np.maximum(1 - km / _SUGGESTED_RADIUS_KM, 0))
    best = centres[np.argmax(calls_nearby)]
    return round(float(lat[best]), 3), round(float(lon[best]), 3)
