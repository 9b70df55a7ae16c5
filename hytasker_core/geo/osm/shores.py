"""Water from its shores, which an extract may have cut anywhere. In doubt, ground is land."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from hytasker_core.base.arrays import Bools, Floats
from hytasker_core.geo.plane import Shape, Shapes

_BESIDE_METRES = 0.05
_AGREED = 0.9
_BUILT_UP_METRES_PER_KM2 = 1500
"""Towns have 10,000 to 20,000 m of street on a square km. Water has the odd bridge that is not tagged as one."""
_LEAST_STREET_METRES = 200
_OVERSHOOT_METRES = 5


@dataclass(frozen=True, eq=False)
class Shores:
    frame: Shape
    """The rectangle that is drawn."""
    streets: Shapes
    """Lines that stand on land."""

    def water(self, coastlines: Shapes, lakes: Iterable[Shapes]) -> Shape:
        parts = [self._sea(coastlines)] if len(coastlines) else []
        return shapely.union_all([face for faces in (*parts, *map(self._inland, lakes)) for face in faces])

    def _sea(self, coastlines: Shapes) -> Shapes:
        """OpenStreetMap draws a coastline with the land on its left."""
        coast = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(coastlines), directed=True))
        faces = self._faces(coast, directed=True)
        left, right, metres = _both_sides(coast)
        on_left, on_right = (_metres_within(faces, side, metres) for side in (left, right))
        return faces[(on_right > _AGREED * (on_left + on_right)) & ~self._is_built_up(faces)]

    def _inland(self, outlines: Shapes) -> Shapes:
        """The water within the rings of one lake or river."""
        lines = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(outlines)))
        if shapely.is_closed(lines).all():
            return np.array([filled(lines)])
        # A bank has no direction. So water is what has no streets, where the other side of the bank has them.
        faces = self._faces(lines, directed=False)
        left, right, metres = _both_sides(lines)
        is_land = self._is_built_up(faces)
        land = shapely.union_all(faces[is_land])
        shapely.prepare(land)
        facing_land = np.append(left[shapely.contains(land, right)], right[shapely.contains(land, left)])
        weights = np.append(metres[shapely.contains(land, right)], metres[shapely.contains(land, left)])
        return faces[~is_land & (_metres_within(faces, facing_land, weights) > 0)]

    def _faces(self, lines: Shapes, *, directed: bool) -> Shapes:
        """The parts into which the lines cut the frame, once their loose ends are tied up."""
        edges = shapely.union_all(
            [*lines, *self._ties(lines[~shapely.is_closed(lines)], directed), self.frame.exterior]
        )
        faces = shapely.get_parts(shapely.polygonize([edges]))
        return faces[shapely.contains(self.frame, shapely.point_on_surface(faces))]

    def _ties(self, lines: Shapes, directed: bool) -> list[Shape]:
        """Tie each loose end to the nearest other one or to the frame, shortest first, and not across streets."""
        ends = np.append(shapely.get_point(lines, 0), shapely.get_point(lines, -1))
        is_last = np.arange(len(ends)) >= len(lines)
        loose = set(np.flatnonzero(shapely.contains(self.frame, ends)).tolist())
        offers = [(2 * tie.length, tie, {end}) for end in loose for tie in self._to_frame(ends[end])]
        offers += [
            (ends[a].distance(ends[b]), shapely.LineString([ends[a], ends[b]]), {a, b})
            for a in loose
            for b in sorted(loose, key=lambda other: ends[a].distance(ends[other]))[1:9]
            if not directed or is_last[a] != is_last[b]
        ]
        shores = shapely.STRtree(lines)
        ties = []
        for _, tie, tied in sorted(offers, key=lambda offer: (self._crossings(offer[1], shores), offer[0])):
            if tied <= loose:
                ties.append(tie)
                loose -= tied
        return ties

    def _to_frame(self, end: Shape) -> list[Shape]:
        (west, south, east, north), over = self.frame.bounds, _OVERSHOOT_METRES
        beyond = [(west - over, end.y), (east + over, end.y), (end.x, south - over), (end.x, north + over)]
        return [shapely.LineString([end, spot]) for spot in beyond]

    def _crossings(self, tie: Shape, shores: shapely.STRtree) -> int:
        """A pier's road or two may be crossed."""
        return len(self._street_tree.query(tie, "crosses")) // 3 + len(shores.query(tie, "crosses"))

    @cached_property
    def _street_tree(self) -> shapely.STRtree:
        return shapely.STRtree(self.streets)

    @cached_property
    def _street_samples(self) -> tuple[Shapes, Floats]:
        spots, _, metres = _both_sides(shapely.segmentize(self.streets[shapely.length(self.streets) > 0], 100))
        return spots, metres

    def _is_built_up(self, faces: Shapes) -> Bools:
        metres = _metres_within(faces, *self._street_samples)
        most = self._street_samples[1].sum() / 4
        dense = np.maximum(_BUILT_UP_METRES_PER_KM2 * shapely.area(faces) / 1e6, _LEAST_STREET_METRES)
        return metres > np.minimum(dense, most)


def filled(rings: Shapes) -> Shape:
    """The area within an odd number of the rings, so that an island in a lake is a hole."""
    rings = rings[shapely.get_num_coordinates(rings) > 2]
    areas = [
        shapely.make_valid(shapely.Polygon(ring.coords), method="structure", keep_collapsed=False) for ring in rings
    ]
    area = shapely.Polygon()
    for other in areas:
        area = shapely.symmetric_difference(area, other)
    return area


def _both_sides(lines: Shapes) -> tuple[Shapes, Shapes, Floats]:
    """For each segment: a point just left of its middle, one just right of it, and its length."""
    points, line = shapely.get_coordinates(lines, return_index=True)
    steps = np.diff(points, axis=0)
    is_segment = (np.diff(line) == 0) & steps.any(axis=1)
    steps, middles = steps[is_segment], (points[:-1] + steps / 2)[is_segment]
    metres = np.hypot(*steps.T)
    leftwards = steps[:, ::-1] * (-1, 1) * _BESIDE_METRES / metres[:, None]
    return shapely.points(middles + leftwards), shapely.points(middles - leftwards), metres


def _metres_within(faces: Shapes, spots: Shapes, metres: Floats) -> Floats:
    face, spot = shapely.STRtree(spots).query(faces, "contains")
    return np.bincount(face, metres[spot], len(faces)).astype(float)
