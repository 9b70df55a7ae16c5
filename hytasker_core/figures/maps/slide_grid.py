"""Choose the rows and columns in which maps stand on a slide. A scene says what one map shows.

Lengths are in inches. They are estimates, since no text is measured here.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from hytasker_core.figures.layout.sizes import SLIDE_HEIGHT, SLIDE_WIDTH
from hytasker_core.figures.scenes.scene import Scene
from hytasker_core.geo.box import Box

_GAP = 0.08
_HEADLINE_HEIGHT = 0.7
_LEGEND_HEIGHT = 0.55
_HEADING_HEIGHT = 0.45
_ONE_LINE_HEADING_HEIGHT = 0.3
_ONE_LINE_HEADING_FROM_WIDTH = 3.8
_MAX_MAPS_WITH_ONE_SPARE_CELL = 8


class Grid(NamedTuple):
    """Maps fill it row by row. The legend stands in any cells that are left over."""

    rows: int
    columns: int


def slide_grid(scenes: Sequence[Scene], window: Box | None = None) -> Grid:
    """Give the grid in which the ground is drawn largest: that of `window`, or else all of the first scene's."""
    width_km, height_km = (window or Box(*scenes[0].bounds)).sides_km

    def km_per_inch(grid: Grid) -> float:
        width, height = _panel_size(grid, len(scenes))
        return max(width_km / width, height_km / height)

    return min(_grids(len(scenes)), key=km_per_inch)


def _grids(map_count: int) -> list[Grid]:
    """List the grids that leave no hole, and in which headings take less room than maps."""
    grids = [Grid(1, map_count)]
    for rows in range(2, map_count + 1):
        grid = Grid(rows, math.ceil(map_count / rows))
        spare_cells = grid.rows * grid.columns - map_count
        has_hole = spare_cells >= grid.columns or (spare_cells > 1 and map_count <= _MAX_MAPS_WITH_ONE_SPARE_CELL)
        _, height = _panel_size(grid, map_count)
        if not has_hole and height > 2 * _ONE_LINE_HEADING_HEIGHT:
            grids.append(grid)
    return grids


def _panel_size(grid: Grid, map_count: int) -> tuple[float, float]:
    width = SLIDE_WIDTH / grid.columns - _GAP
    height = SLIDE_HEIGHT - _HEADLINE_HEIGHT
    if grid.rows * grid.columns == map_count:
        height -= _LEGEND_HEIGHT
    if width >= _ONE_LINE_HEADING_FROM_WIDTH:
        return width, height / grid.rows - _ONE_LINE_HEADING_HEIGHT
    return width, height / grid.rows - _HEADING_HEIGHT
