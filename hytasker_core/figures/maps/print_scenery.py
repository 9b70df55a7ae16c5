"""Water, parks and streets under a printed map."""

from collections.abc import Callable

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from hytasker_core.base.arrays import Floats
from hytasker_core.figures.palette import SCENERY_PAINT
from hytasker_core.geo.scenery import Layer, Scenery

_POINTS_PER_PIXEL = 0.55
"""A printed panel is smaller than its map on a screen, and should look the same."""
_UNSEEN_POINTS = 0.12
"""Detail finer than this only makes the file large."""


def draw_scenery(axes: Axes, scenery: Scenery, in_km: Callable[[Floats], Floats], km_per_point: float) -> None:
    metres_per_pixel = 1000 * km_per_point * _POINTS_PER_PIXEL
    view = shapely.box(*np.array([axes.get_xlim(), axes.get_ylim()]).T.ravel())
    axes.set_facecolor(SCENERY_PAINT[Layer.LAND].light)
    for layer in Layer:
        paint, lines = SCENERY_PAINT[layer], scenery.layers.get(layer)
        if lines and metres_per_pixel <= paint.until_metres_per_pixel:
            shapes = shapely.linestrings(in_km(lines.points), indices=lines.line_of_point)
            seen = shapes[shapely.intersects(view, shapely.envelope(shapes))]
            path = _path(shapely.simplify(seen, _UNSEEN_POINTS * km_per_point, preserve_topology=False))
            patch = PathPatch(path, color=paint.light, fill=layer.is_area, zorder=0, snap=False)
            patch.set(linewidth=_POINTS_PER_PIXEL * paint.pixels(metres_per_pixel), capstyle="round", joinstyle="round")
            axes.add_artist(patch)


def _path(shapes: np.ndarray) -> Path:
    points, line = shapely.get_coordinates(shapes, return_index=True)
    return Path(points, np.where(np.diff(line, prepend=-1), Path.MOVETO, Path.LINETO))
