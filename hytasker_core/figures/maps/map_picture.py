"""Maps as a picture that can be saved. A scene says what one map shows."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from hytasker_core.figures.picture import Picture
from hytasker_core.figures.scenes.plan import plan_scene
from hytasker_core.figures.scenes.scene import Scene, joint_legend
from hytasker_core.geo.box import Box
from hytasker_core.planning.plans.plan import Plan
from hytasker_core.reports.mode_wording import FROM_CALLS
from hytasker_core.reports.phrases import joined
from hytasker_core.reports.plan import plan_caption, plan_summary

if TYPE_CHECKING:
    from hytasker_core.figures.layout.page import Page

COUNT_NOTE = FROM_CALLS.count_note
"""Explains a map's symbols, and the counts in them."""


@dataclass(frozen=True, kw_only=True, eq=False)
class MapPicture(Picture):
    """Maps side by side, with one legend."""

    scenes: Sequence[Scene]
    window: Box | None = None
    """The ground that every map shows, widened only to fit its panel. None is all that the scenes cover."""
    has_ground: bool = True
    """Whether streets, land and water are drawn."""

    @property
    def key(self) -> str:
        return COUNT_NOTE

    @property
    def alt_text(self) -> str:
        maps = [f"Map: {joined(', ', [scene.title, scene.subtitle])}." for scene in self.scenes]
        legend = "; ".join(symbol.label for symbol in joint_legend(self.scenes))
        return joined(" ", [*maps, legend and f"Symbols: {legend}."])

    def draw_on(self, page: "Page") -> None:
        from hytasker_core.figures.maps.print_map import draw_maps  # Matplotlib is slow to import.

        draw_maps(page, self.scenes, self.window, self.has_ground)


def plan_picture(plan: Plan) -> MapPicture:
    """A plan's map, under its summary."""
    return MapPicture(scenes=[plan_scene(plan)], title=plan_summary(plan), caption=plan_caption(plan))
