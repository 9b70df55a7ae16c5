"""How distances were measured, and what the streets changed."""

from collections.abc import Sequence

import numpy as np

from hytasker_core.geo.travel import CM_PER_KM, NO_WAY, Distance, GridTravel, Mode, Travel
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.decisions import Route, pay_of

_ONE_IN_TEN = 0.9


def measured(distance: Distance, mode: str, *, has_streets: bool) -> list[str]:
    """Words for a caption. The grid goes without saying, unless the map shows streets."""
    words = {
        Distance.GRID: "distances on the grid" * has_streets,
        Distance.STRAIGHT: "distances in a straight line",
        Distance.STREETS: f"distances along the streets {Mode(mode).phrase}",
    }
    return list(filter(None, [words[distance]]))


def measured_in(campaign: Campaign) -> list[str]:
    if campaign.other_travel:
        return ["distances along the streets, as each worker travels"]
    is_worth_saying = bool(campaign.scenery) or not campaign.has_calls
    return measured(campaign.travel.distance, campaign.settings.travel, has_streets=is_worth_saying)


def what_streets_change(campaign: Campaign, routes: Sequence[Route] = (), whose: str = "the") -> str:
    """For these routes, or without any for all towers. Empty unless distances follow streets."""
    if campaign.travel.distance is not Distance.STREETS or campaign.other_travel or not campaign.has_calls:
        return ""
    grid = GridTravel(campaign.places)
    on_grid = [int(grid.legs_cm(campaign.stops(route.worker, route.tasks)).sum()) for route in routes]
    if not any(on_grid):
        return ways_against_grid(campaign.travel, campaign.settings.travel)
    length = sum(route.length_cm for route in routes)
    grid_pay = sum(campaign.tariff.pay_cents(cm, len(route.tasks)) for cm, route in zip(on_grid, routes, strict=True))
    return (
        f"{Mode(campaign.settings.travel).phrase.capitalize()}, {whose} routes are {_against(length / sum(on_grid))} "
        f"on the paper's grid: {length / CM_PER_KM:,.1f} km for {campaign.money(pay_of(routes))}, "
        f"against {sum(on_grid) / CM_PER_KM:,.1f} km for {campaign.money(grid_pay)}."
    )


def ways_against_grid(travel: Travel, mode: str) -> str:
    if travel.distance is not Distance.STREETS:
        return ""
    every = np.arange(len(travel.places))
    ours, grid = travel.distances_cm(every, every), GridTravel(travel.places).distances_cm(every, every)
    compared = (ours < NO_WAY) & (grid > 0)
    if not compared.any():
        return ""
    usual, worst = np.quantile(ours[compared] / grid[compared], [0.5, _ONE_IN_TEN])
    longest = f", and one in ten is at least {worst - 1:.0%} longer" if worst > 1.01 else ""
    way = f"{Mode(mode).phrase.capitalize()}, the usual way between two {travel.places.noun}s"
    return f"{way} is {_against(usual)} on the paper's grid{longest}."


def _against(ratio: float) -> str:
    percent = round(100 * (ratio - 1))
    return f"{abs(percent):,}% {'longer' if percent > 0 else 'shorter'} than" if percent else "as long as"
