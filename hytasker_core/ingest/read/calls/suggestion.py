"""Suggest an area for data that is too wide, too fine or too long for one campaign."""

from dataclasses import replace
from datetime import date

import numpy as np

from hytasker_core.base.arrays import Ints
from hytasker_core.base.text import counted
from hytasker_core.geo.area import Area, cells_of
from hytasker_core.geo.globe import km_apart
from hytasker_core.geo.places import Towers
from hytasker_core.model.dataset import Dataset, day_number

_TOWERS, _TOO_MANY_TOWERS = 100, 300
_RADIUS_KM, _TOO_WIDE_KM = 10.0, 100
_DAYS, _LONG_GAP_DAYS = 10, 7
_CELL_SIZES_KM = (0.25, 0.5, 1.0)
_COVERED_SHARE = 0.75
_MOST_CENTRES = 200


def why_narrow(dataset: Dataset) -> str:
    """Why the data plainly needs an area, or nothing if it serves as it is."""
    towers = dataset.towers
    if len(towers) > _TOO_MANY_TOWERS:
        return f"Calls are spread over {counted(len(towers), 'place')}, so a task would seldom be at a visited one."
    across = 2 * np.quantile(towers.km_from(float(np.median(towers.lat)), float(np.median(towers.lon))), 0.9)
    if across > _TOO_WIDE_KM and len(towers) > _TOWERS / 4:
        return f"The towers span about {across:,.0f} km, more than workers can travel."
    return ""


def suggested_area(dataset: Dataset) -> Area:
    """The busiest ten days, and about 100 towers around the busiest spot, merged as little as will do."""
    towers = dataset.towers
    first, last = _busiest_days(dataset)
    day = dataset.calls.day
    calls = np.bincount(
        dataset.calls.tower[(day >= day_number(first)) & (day <= day_number(last))], minlength=len(towers)
    )
    centre = _busiest_spot(towers, calls)
    near = Area(centre=centre, radius_km=_RADIUS_KM).holds(towers)
    merge_km = None
    for km in _CELL_SIZES_KM:
        cell = cells_of(towers, merge_km) if merge_km else np.arange(len(towers))
        if np.sort(np.bincount(cell[near], calls[near]))[-_TOWERS:].sum() < _COVERED_SHARE * calls[near].sum():
            merge_km = km
    area = Area(centre=centre, radius_km=_RADIUS_KM, merge_km=merge_km, busiest=_TOWERS)
    return area if (first, last) == (dataset.days[0], dataset.days[-1]) else replace(area, from_day=first, to_day=last)


def _busiest_days(dataset: Dataset) -> tuple[date, date]:
    """Ten days with calls, or as many as follow one another with no long gap."""
    days, counts = np.unique(dataset.calls.day, return_counts=True)
    last = np.arange(len(days))
    after_gap = np.diff(days, prepend=days[0]) > _LONG_GAP_DAYS
    first = np.maximum(last - _DAYS + 1, np.maximum.accumulate(np.where(after_gap, last, 0)))
    before = np.concatenate([[0], np.cumsum(counts)])
    best = int(np.argmax((before[last + 1] - before[first]) * (last > first)))
    return (dataset.days[first[best]], dataset.days[best]) if best else (dataset.days[0], dataset.days[-1])


def _busiest_spot(towers: Towers, calls: Ints) -> tuple[float, float]:
    """The tower with the most calls near it, tried among the busiest tower of each part of the map."""
    order = np.argsort(-calls, kind="stable")
    cell = cells_of(towers, _RADIUS_KM / 5)
    leaders = order[np.unique(cell[order], return_index=True)[1]]
    tried = leaders[np.argsort(-np.bincount(cell, calls), kind="stable")[:_MOST_CENTRES]]
    active = np.flatnonzero(calls)
    lat, lon = towers.lat, towers.standard_lon
    pull = [
        calls[active] @ np.maximum(1 - km_apart(lat[active], lon[active], lat[at], lon[at]) / _RADIUS_KM, 0)
        for at in tried
    ]
    best = tried[np.argmax(pull)]
    return round(float(lat[best]), 3), round(float(lon[best]), 3)
