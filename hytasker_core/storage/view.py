"""What the app's Compare page shows of a comparison of methods. The names and defaults are part of the link format."""

from dataclasses import dataclass
from enum import StrEnum

from hytasker_core.methods.table import PAPER_METHODS


class Layer(StrEnum):
    """What a method's map can show beside its tasks."""

    PEOPLE_TO_RECRUIT = "opportunistic"
    """Shading where the people are who could be recruited to sense in passing."""
    PEOPLE_TO_SEND = "participatory"
    """Shading where the people are who could be sent on routes."""
    AREAS = "areas"
    """Each cell tower's area, tinted by who did its tasks. It takes the place of the people's shading."""
    RECRUITS = "recruits"
    """The people whom the method recruited."""
    ROUTES = "routes"
    """The routes of the workers whom the method sent."""
    TOWERS = "towers"
    """The cell towers that have no task."""


EXAMPLE_LAYERS = (Layer.PEOPLE_TO_RECRUIT, Layer.PEOPLE_TO_SEND, Layer.RECRUITS, Layer.ROUTES)
"""The layers that the teaching examples show, which are those of the paper's map figure."""


@dataclass(frozen=True)
class View:
    """A visitor's choices on the Compare page. Methods are named by id."""

    methods: tuple[str, ...] = PAPER_METHODS
    """The methods that are compared."""
    unmapped: tuple[str, ...] = ()
    """The compared methods that get a score and bars, but no map."""
    layers: tuple[str, ...] = ()
    """The values of the `Layer`s that are shown."""
    difference: tuple[str, ...] = ()
    """Two methods for a map of where their results differ, or an empty tuple."""
    basemap: bool = True
    """Whether a background map is drawn."""
    present: bool = False
    """Whether the page is in presentation mode."""
    ceiling: bool = False
    """Whether to show the most tasks that any method could have completed."""
    side_by_side: bool = False
    """Whether Compare and Plan show the what-ifs side by side, in place of the one scenario."""
