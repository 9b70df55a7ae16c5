"""Reduce a shape, in any of the forms that GIS programs write, to one x and y."""

import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any, TypeAlias

import numpy as np

Position: TypeAlias = tuple[float, float]

GEOMETRIES = frozenset(
    {"Point", "MultiPoint", "LineString", "MultiLineString", "Polygon", "MultiPolygon", "GeometryCollection"}
)
_MOST_LEVELS = 100
"""Shapely's readers follow nested collections until the process dies."""


def middle_of_geojson(geometry: Mapping[str, Any]) -> Position | None:
    if geometry.get("type") == "Point":
        with suppress(TypeError, ValueError, LookupError):
            return float(geometry["coordinates"][0]), float(geometry["coordinates"][1])
        return None
    return _middle(lambda shapely: shapely.geometry.shape(geometry))


def middle_of_text(text: str) -> Position | None:
    """From well-known text."""
    if text.upper().count("COLLECTION") + text.upper().count("CURVE") > _MOST_LEVELS:
        return None
    return _middle(lambda shapely: shapely.from_wkt(text))


def middle_of_hex(text: str) -> Position | None:
    """From well-known binary. Each level of nesting takes at least nine bytes."""
    return _middle(lambda shapely: shapely.from_wkb(text)) if len(text) < 200 * _MOST_LEVELS else None


def _middle(read: Callable[[Any], Any]) -> Position | None:
    import shapely.geometry  # Slow to import, and most places are points.

    faults = (shapely.errors.ShapelyError, ValueError, TypeError, LookupError, AttributeError, RuntimeError)
    with suppress(*faults), np.errstate(all="ignore"):
        middle = read(shapely).centroid
        return (round(middle.x, 8), round(middle.y, 8)) if math.isfinite(middle.x + middle.y) else None
    return None
