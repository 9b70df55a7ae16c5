"""How maps differ between the two modes of planning.

A campaign is planned either from calls, which are phone records at cell towers, or from a roster of volunteers alone.
With a roster the routes are the main thing on the map, so they stand out more, and the tasks less. A recruit (an
opportunistic worker) does the tasks that they pass anyway, while a sent (participatory) worker travels a route.
"""

from dataclasses import dataclass, replace

from hytasker_core.figures.palette import GREEN, ROUTE_START, STATUS_SYMBOLS, WHITE, Symbol
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.outcome import Status

DONE = Symbol("Done", "circle", GREEN, count_colour=WHITE)
DONE_IN_PASSING = replace(STATUS_SYMBOLS[Status.OPPORTUNISTIC], label="Done in passing")
ON_A_ROUTE = replace(STATUS_SYMBOLS[Status.PARTICIPATORY], label="On a route")
OPEN = replace(STATUS_SYMBOLS[Status.UNDONE], label="Open")


@dataclass(frozen=True)
class ModeLook:
    """The look of a campaign's maps in one mode."""

    route_start: Symbol
    symbol_size: float
    """As a multiple of the usual size."""
    colours_short_routes: bool
    """Whether each worker's route has a colour of its own even when all routes are short."""
    day_legend: tuple[Symbol, ...]
    """The symbols for tasks that the legend of the day's map always has."""
    marks_done_in_passing: bool
    """Whether the day's map has a separate symbol for the tasks that recruits did."""
    draws_daily_ways: bool
    """Whether the day's map has a line for the way that each recruit takes anyway."""


_FROM_CALLS = ModeLook(
    route_start=ROUTE_START,
    symbol_size=1,
    colours_short_routes=False,
    day_legend=(DONE_IN_PASSING, ON_A_ROUTE, OPEN),
    marks_done_in_passing=True,
    draws_daily_ways=False,
)
_FROM_ROSTER = ModeLook(
    route_start=replace(ROUTE_START, size=0.9),
    symbol_size=0.72,
    colours_short_routes=True,
    day_legend=(DONE, ON_A_ROUTE, OPEN),
    marks_done_in_passing=False,
    draws_daily_ways=True,
)


def look_for(campaign: Campaign) -> ModeLook:
    """Choose the look of the campaign's mode."""
    if campaign.has_calls:
        return _FROM_CALLS
    return _FROM_ROSTER
