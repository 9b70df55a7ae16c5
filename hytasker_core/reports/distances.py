"""Say how distances were measured, and what following the streets changed.

Distances are measured along streets, in a straight line, or on the grid. The grid is the HyTasker paper's measure: the
distance north or south plus that east or west. A `mode` is a way to travel, such as walking.
"""

from collections.abc import Sequence

import numpy as np

from hytasker_core.geo.travel import CM_PER_KM, NO_WAY, Distance, GridTravel, Mode, Travel
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.decisions import Route, pay_of
from hytasker_core.reports.mode_wording import wording_for

_WORST_TENTH_QUANTILE = 0.9
_MIN_NOTABLE_RATIO = 1.01


def distance_phrases(distance: Distance, mode: str, *, names_grid: bool) -> list[str]:
    """Give a caption's phrase on distances, in a list. For the grid, the list is empty unless `names_grid` is set."""
    if distance is Distance.STREETS:
        return [f"distances along the streets {Mode(mode).phrase}"]
    if distance is Distance.STRAIGHT:
        return ["distances in a straight line"]
    if names_grid:
        return ["distances on the grid"]
    return []


def campaign_distance_phrases(campaign: Campaign) -> list[str]:
    """Give the phrase on distances for a campaign's caption, in a list that may be empty."""
    if campaign.other_travel:
        return ["distances along the streets, as each worker travels"]
    # Where the map shows streets, a reader would take the distances to follow them.
    names_grid = bool(campaign.scenery) or wording_for(campaign).always_names_grid
    return distance_phrases(campaign.travel.distance, campaign.settings.travel, names_grid=names_grid)


def what_streets_change(campaign: Campaign, routes: Sequence[Route] = (), whose: str = "the") -> str:
    """Compare street and grid distances for these routes or, if none has any length, between all pairs of places.

    `whose` is the word before "routes", such as "HyTasker's". The text is empty unless the campaign is planned from
    calls, as the paper's are, and all workers follow the streets by the same mode.
    """
    if campaign.travel.distance is not Distance.STREETS or campaign.other_travel or not campaign.has_calls:
        return ""
    grid = GridTravel(campaign.places)
    grid_cm = 0
    grid_cents = 0
    for route in routes:
        route_cm = int(grid.legs_cm(campaign.stops(route.worker, route.tasks)).sum())
        grid_cm += route_cm
        grid_cents += campaign.tariff.pay_cents(route_cm, len(route.tasks))
    if not grid_cm:
        return street_detour_text(campaign.travel, campaign.settings.travel)
    street_cm = sum(route.length_cm for route in routes)
    return (
        f"{Mode(campaign.settings.travel).phrase.capitalize()}, {whose} routes are {_ratio_text(street_cm / grid_cm)} "
        f"on the paper's grid: {street_cm / CM_PER_KM:,.1f} km for {campaign.money(pay_of(routes))}, "
        f"against {grid_cm / CM_PER_KM:,.1f} km for {campaign.money(grid_cents)}."
    )


def street_detour_text(travel: Travel, mode: str) -> str:
    """Say how much longer the ways between all places are on streets than on the grid. Empty with no streets."""
    if travel.distance is not Distance.STREETS:
        return ""
    places = np.arange(len(travel.places))
    street_cm = travel.distances_cm(places, places)
    grid_cm = GridTravel(travel.places).distances_cm(places, places)
    is_comparable = (street_cm < NO_WAY) & (grid_cm > 0)
    if not is_comparable.any():
        return ""
    ratios = street_cm[is_comparable] / grid_cm[is_comparable]
    median_ratio, high_ratio = np.quantile(ratios, [0.5, _WORST_TENTH_QUANTILE])
    text = (
        f"{Mode(mode).phrase.capitalize()}, the usual way between two {travel.places.noun}s "
        f"is {_ratio_text(median_ratio)} on the paper's grid"
    )
    if high_ratio > _MIN_NOTABLE_RATIO:
        text += f", and one in ten is at least {high_ratio - 1:.0%} longer"
    return f"{text}."


def _ratio_text(ratio: float) -> str:
    """Word a ratio of two lengths, as in "12% longer than"."""
    percent = round(100 * (ratio - 1))
    if percent > 0:
        return f"{percent:,}% longer than"
    if percent < 0:
        return f"{-percent:,}% shorter than"
    return "as long as"
