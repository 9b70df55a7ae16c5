"""Reduce a shape, in any of the forms that GIS programs write, to its places. A damaged shape has none.

Each point of a shape is a place. Its lines and areas together are one more, which lies on the largest of them.
"""

import math
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

_MAX_LEVELS = 100
"""Limits the nesting in well-known text. Shapely's readers recurse into collections until the process crashes."""
_MAX_BYTES = 10_000
"""Limits the nesting in well-known binary, where each level takes at least nine bytes."""
_DECIMALS = 8


class Place(NamedTuple):
    """A place in a shape. In degrees, x is the longitude."""

    x: float
    y: float
    is_point: bool
    """False if it only stands for a line or an area."""
    srid: int
    """The number of the projection that PostGIS adds to well-known binary, or 0."""


def places_in(written: Mapping[str, Any] | str | bytes) -> list[Place]:
    """The places of a shape in GeoJSON (whose numbers may be strings), well-known text or well-known binary."""
    import shapely.geometry  # Slow to import, and most places are points.

    parse_errors = (shapely.errors.ShapelyError, ValueError, TypeError, LookupError, AttributeError, RuntimeError)
    with suppress(*parse_errors), np.errstate(all="ignore"):
        if isinstance(written, Mapping):
            shape = shapely.geometry.shape(written)
        elif isinstance(written, str) and len(re.findall("COLLECTION|CURVE", written.upper())) <= _MAX_LEVELS:
            shape = shapely.from_wkt(written)
        elif isinstance(written, bytes) and len(written) < _MAX_BYTES:
            shape = shapely.from_wkb(written)
        else:
            return []
        srid = shapely.get_srid(shape)
        parts = list(_parts(shape))
        points = [part for part in parts if part.geom_type == "Point"]
        places = [Place(point.x, point.y, is_point=True, srid=srid) for point in points]
        if extents := [shapely.make_valid(part) for part in parts if part.geom_type != "Point"]:
            pieces = [piece for extent in extents for piece in _parts(extent)]
            largest = max(pieces, key=lambda piece: (piece.area, piece.length))
            # Map programs label a line or an area with a point, and the two are one place.
            if not shapely.intersects(largest.envelope, points).any():
                middle = _middle(largest)
                places.append(Place(round(middle.x, _DECIMALS), round(middle.y, _DECIMALS), is_point=False, srid=srid))
        return [place for place in places if math.isfinite(place.x + place.y)]
    return []


def _parts(shape: Any) -> Iterator[Any]:
    """The single points, lines and areas of a shape."""
    if hasattr(shape, "geoms"):
        for member in shape.geoms:
            yield from _parts(member)
    elif not shape.is_empty:
        yield shape


def _middle(part: Any) -> Any:
    """A point halfway along a line, or in an area. The centroid of a bend or of a ring lies outside it."""
    if part.geom_type == "LineString":
        return part.interpolate(0.5, normalized=True)
    if part.contains(part.centroid):
        return part.centroid
    return part.representative_point()
