"""Reduce a shape, in any of the forms that GIS programs write, to its centroid. A damaged shape gives None."""

import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from types import ModuleType
from typing import Any, TypeAlias

import numpy as np

Position: TypeAlias = tuple[float, float]
"""An x and a y: in degrees, the longitude comes first."""

GEOJSON_TYPES = frozenset(
    {"Point", "MultiPoint", "LineString", "MultiLineString", "Polygon", "MultiPolygon", "GeometryCollection"}
)
_MAX_LEVELS = 100
"""Limits the nesting in well-known text. Shapely's readers recurse into collections until the process crashes."""
_MAX_HEX_DIGITS = 20_000
"""Limits the nesting in well-known binary, where each level takes at least nine bytes."""
_DECIMALS = 8


def centroid_of_geojson(geometry: Mapping[str, Any]) -> Position | None:
    """The centroid of a GeoJSON geometry, whose numbers may be strings."""
    if geometry.get("type") == "Point":
        with suppress(TypeError, ValueError, LookupError):
            return float(geometry["coordinates"][0]), float(geometry["coordinates"][1])
        return None
    return _centroid(lambda shapely: shapely.geometry.shape(geometry))


def centroid_of_wkt(text: str) -> Position | None:
    """The centroid of a shape in well-known text, such as "LINESTRING (0 0, 2 2)"."""
    if text.upper().count("COLLECTION") + text.upper().count("CURVE") > _MAX_LEVELS:
        return None
    return _centroid(lambda shapely: shapely.from_wkt(text))


def centroid_of_wkb(hex_digits: str) -> Position | None:
    """The centroid of a shape in well-known binary."""
    if len(hex_digits) >= _MAX_HEX_DIGITS:
        return None
    return _centroid(lambda shapely: shapely.from_wkb(hex_digits))


def _centroid(parse_shape: Callable[[ModuleType], Any]) -> Position | None:
    """The centroid of the shape that `parse_shape` returns when it is passed the lazily imported shapely module."""
    import shapely.geometry  # Slow to import, and most places are points.

    parse_errors = (shapely.errors.ShapelyError, ValueError, TypeError, LookupError, AttributeError, RuntimeError)
    with suppress(*parse_errors), np.errstate(all="ignore"):
        centroid = parse_shape(shapely).centroid
        if math.isfinite(centroid.x + centroid.y):
            return round(centroid.x, _DECIMALS), round(centroid.y, _DECIMALS)
    return None
