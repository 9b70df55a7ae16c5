"""The areas of an extract, which are drawn as one way or as a relation of several."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Literal, TypeVar

import numpy as np
import shapely

from hytasker_core.geo.osm.extract import Extract, Tags
from hytasker_core.geo.osm.shores import filled
from hytasker_core.geo.plane import Shapes

_Kind = TypeVar("_Kind")


def areas_of(
    extract: Extract, kind_of: Callable[[Tags], _Kind | Literal[False] | None], *, ways: bool = True
) -> list[tuple[_Kind, list[int]]]:
    """Each area that is of a kind, and the lines that outline it. Without `ways`, only the relations."""
    lines_of = defaultdict(list)
    for line, way in enumerate(extract.way.tolist()):
        lines_of[way].append(line)
    areas, outlining = [], defaultdict(list)
    for relation in extract.relations:
        if kind := kind_of(relation.tags):
            members = sorted({member.id for member in relation.members if member.kind == "w"})
            areas.append((kind, [line for way in members for line in lines_of.get(way, ())]))
            for way in members:
                outlining[way].append(kind)
    kinds = extract.by_tags(kind_of) if ways else ()
    for way, lines in lines_of.items() if ways else ():
        if (kind := kinds[lines[0]]) and kind not in outlining.get(way, ()):
            areas.append((kind, lines))
    return [(kind, lines) for kind, lines in areas if lines]


def land_areas(shapes: Shapes, outlines: Sequence[list[int]]) -> Shapes:
    """The area within each list of lines. One that is cut off is closed with a straight line."""
    areas = shapes[[lines[0] for lines in outlines]]
    is_one_ring = shapely.is_ring(areas) & (shapely.get_num_points(areas) > 3)
    is_one_ring &= np.array([len(lines) == 1 for lines in outlines], dtype=bool)
    points, ring = shapely.get_coordinates(areas[is_one_ring], return_index=True)
    areas[is_one_ring] = shapely.polygons(shapely.linearrings(points, indices=ring))
    for at in np.flatnonzero(~is_one_ring).tolist():
        areas[at] = filled(shapely.get_parts(shapely.line_merge(shapely.multilinestrings(shapes[outlines[at]]))))
    return areas
