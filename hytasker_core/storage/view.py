"""What the Compare page shows of a scenario. Its names and defaults are part of the link format."""

from dataclasses import dataclass
from enum import StrEnum

from hytasker_core.methods.table import PAPER_METHODS


class Layer(StrEnum):
    """What a map of a comparison can show beside its tasks."""

    PEOPLE_TO_RECRUIT = "opportunistic"
    PEOPLE_TO_SEND = "participatory"
    AREAS = "areas"
    """Each tower's area, tinted by who did its tasks. It takes the place of the people's shading."""
    RECRUITS = "recruits"
    ROUTES = "routes"
    TOWERS = "towers"
    """Those with no task."""


EXAMPLE_LAYERS = (Layer.PEOPLE_TO_RECRUIT, Layer.PEOPLE_TO_SEND, Layer.RECRUITS, Layer.ROUTES)
"""Those of the paper's figure."""


@dataclass(frozen=True)
class View:
    methods: tuple[str, ...] = PAPER_METHODS
    unmapped: tuple[str, ...] = ()
    """Those of the methods that have a score and bars, but no map."""
    layers: tuple[str, ...] = ()
    difference: tuple[str, ...] = ()
    basemap: bool = True
    present: bool = False
    ceiling: bool = False
