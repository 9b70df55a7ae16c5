"""Read what a map in a browser has painted."""

import io

import numpy as np
from matplotlib.colors import to_rgb
from matplotlib.image import imread

from hytasker_core.figures.palette import SCENERY_PAINT
from hytasker_core.geo.scenery import Layer


def river_at(container, theme="light"):
    """How far from a map's left edge the river shows, in pixels."""
    picture = imread(io.BytesIO(container.screenshot()))[..., :3]
    _, columns = np.nonzero(np.abs(picture - to_rgb(getattr(SCENERY_PAINT[Layer.WATER], theme))).max(axis=2) < 0.003)
    return np.median(columns) if len(columns) > 2000 else None
