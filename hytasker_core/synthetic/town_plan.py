"""The plan of the sample town, in metres east and north of its market square.

A river and a few main roads cut the town into quarters. Each is halved again and again until its blocks are small
enough, and every cut becomes a street. Last, the whole plan is bent a little, so that nothing is ruler-straight.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import ArrayLike
from scipy.interpolate import CubicSpline
from shapely.ops import split

from hytasker_core.base.arrays import Floats
from hytasker_core.geo.plane import Shape

FRAME = shapely.box(-5200, -3900, 5200, 3700)
_RIVER = [(-6000, -300), (-3400, -1250), (-1900, -950), (-800, -520), (300, -620), (1200, -850), (2000, -250),
          (2800, 600), (4200, 700), (6000, 1700)]  # fmt: skip
_RIVER_METRES, _BANK_METRES = 150, 35
_HIGH_ROADS = [
    [(-700, 4200), (-450, 2300), (-120, 900), (0, 0), (-130, -600), (-380, -1500), (-300, -2600), (-800, -4400)],
    [(-5800, 900), (-3000, 380), (-1300, 180), (0, 0), (900, 260), (1700, 1000), (2700, 2200), (4200, 4200)],
    [(900, 260), (1350, -250), (1750, -800), (2300, -1700), (3600, -2500), (5800, -3000)],
]
"""The first and the last cross the river."""
_OTHER_ROADS = [
    [(-3900, 4200), (-2500, 2200), (-1300, 1000), (0, 0)],
    [(0, 0), (450, 900), (750, 1900), (1000, 4200)],
    [(-2050, -860), (-1950, 300), (-1400, 1150), (-300, 1480), (800, 1350), (1700, 850), (2080, 150)],
    [(-5800, -3000), (-2800, -2000), (-1500, -1550), (-380, -1400), (800, -1520), (2100, -1350), (3300, -600),
     (5800, -300)],
]  # fmt: skip
_FOOTBRIDGE = [(-1400, -500), (-1250, -980)]
_OLD_TOWN_METRES, _TOWN_METRES = 520, (2650, 2000)
_PARK, _WORKS = (-800, 950), (2250, -800)
"""Any spot of the park's quarter, and the middle of the industrial estate."""
_STEP_METRES = 40
_OVERSHOOT_METRES = 0.3
"""A street runs this far past the one it ends at, so that rounding never parts them."""


class Feature(NamedTuple):
    shape: Shape
    tags: dict[str, str]


def town_plan() -> list[Feature]:
    """Streets that meet share a point there."""
    random = np.random.default_rng(0)
    course = _curve(_RIVER)
    river, banks = (course.buffer(_RIVER_METRES / 2 + margin) for margin in (0, _BANK_METRES))
    outline, old_town = (
        _blob((0, -50), _TOWN_METRES, 0.07, random),
        _blob((0, 40), [_OLD_TOWN_METRES] * 2, 0.04, random),
    )
    quays = _overshooting(banks.boundary.intersection(outline))
    roads = [
        *(Feature(_curve(points), {"highway": "primary"}) for points in _HIGH_ROADS),
        *(
            Feature(line, {"highway": "secondary"})
            for shape in (*map(_curve, _OTHER_ROADS), old_town.boundary)
            for line in _overshooting(shape.difference(banks))
        ),
        *(Feature(line, {"highway": "tertiary"}) for line in quays),
    ]
    edges = shapely.union_all([*(road.shape for road in roads), banks.boundary, outline.boundary])
    faces = shapely.get_parts(shapely.polygonize([edges]))
    features = [
        *roads,
        Feature(shapely.LineString(_FOOTBRIDGE).intersection(banks.buffer(1)), {"highway": "pedestrian"}),
    ]
    for quarter in faces[shapely.contains(outline.difference(banks), shapely.point_on_surface(faces))]:
        features += _park(quarter, random) if quarter.contains(shapely.Point(_PARK)) else _blocks(quarter, random)
    features += _woods(outline.union(banks), random)
    streets = _joined([feature for feature in features if "highway" in feature.tags], river)
    areas = [Feature(river, {"natural": "water"}), *(feature for feature in features if "highway" not in feature.tags)]
    return [Feature(shapely.transform(shape, _bent), tags) for shape, tags in (*streets, *map(_finely, areas))]


def _curve(points: list[tuple[int, int]]) -> Shape:
    along = np.append(0, np.hypot(*np.diff(points, axis=0).T).cumsum())
    steps = np.union1d(np.linspace(0, along[-1], round(along[-1] / _STEP_METRES))[1:-1], along)
    return shapely.LineString(CubicSpline(along, points, bc_type="natural")(steps))


def _blob(centre: tuple[float, float], radii: ArrayLike, roughness: float, random: np.random.Generator) -> Shape:
    angle = np.linspace(0, 2 * np.pi, 90, endpoint=False)
    reach = 1 + sum(roughness * 2 / waves * np.sin(waves * angle + random.uniform(0, 7)) for waves in range(2, 8))
    return shapely.Polygon(centre + np.asarray(radii) * np.column_stack([reach * np.cos(angle), reach * np.sin(angle)]))


def _overshooting(shape: Shape) -> Iterator[Shape]:
    for line in shapely.get_parts(shapely.line_merge(shape)):
        points = shapely.get_coordinates(line)
        for end, inner in ((0, 1), (-1, -2)):
            step = points[end] - points[inner]
            points[end] += _OVERSHOOT_METRES * step / np.hypot(*step)
        yield shapely.LineString(points)


def _blocks(land: Shape, random: np.random.Generator) -> Iterator[Feature]:
    """Blocks grow larger towards the edge of town, where some are still fields."""
    middle = land.centroid
    outwards = float(np.hypot(middle.x / _TOWN_METRES[0], middle.y / _TOWN_METRES[1]))
    is_works = middle.distance(shapely.Point(_WORKS)) < 480
    if land.area < 120_000 and random.random() < 2.5 * (outwards - 0.82):
        return
    if land.area < (36_000 if is_works else 6_500 + 26_000 * outwards) * random.uniform(0.8, 1.3):
        yield Feature(land, {"landuse": "industrial"} if is_works else _use_of_block(outwards, random))
        return
    cut = _cut_across(land, random)
    kind = "tertiary" if land.area > 500_000 else "residential"
    yield from (Feature(line, {"highway": kind}) for line in _overshooting(cut.intersection(land)))
    for part in split(land, cut).geoms:
        yield from _blocks(part, random)


def _cut_across(land: Shape, random: np.random.Generator) -> Shape:
    """Mostly the short way across, and now and then lengthwise, which gives rows of long blocks."""
    corners = shapely.get_coordinates(shapely.oriented_envelope(land))
    short, long = sorted(np.diff(corners[:3], axis=0), key=lambda side: np.hypot(*side))
    if np.hypot(*short) > 0.7 * np.hypot(*long) and random.random() < 0.4:
        short, long = long, short
    through = shapely.get_coordinates(land.centroid)[0] + random.uniform(-0.08, 0.08) * long
    return shapely.LineString([through - 2 * short, through + 2 * short])


def _use_of_block(outwards: float, random: np.random.Generator) -> dict[str, str]:
    luck = random.random()
    if luck < 1.3 - 4.5 * outwards or luck < 0.02:
        return {"landuse": "retail"}
    if luck > 0.965:
        return {"leisure": "garden"}
    return {"amenity": "school"} if luck > 0.95 else {"landuse": "residential"}


def _park(land: Shape, random: np.random.Generator) -> Iterator[Feature]:
    pond = _blob((land.centroid.x, land.centroid.y), np.array([130, 80]), 0.12, random)
    walk = land.buffer(-150).buffer(80).difference(pond.buffer(25))
    yield Feature(land, {"leisure": "park"})
    yield Feature(pond, {"natural": "water"})
    yield Feature(walk.exterior, {"highway": "footway"})
    for share in np.arange(5) / 5:
        gate = shapely.shortest_line(walk.exterior.interpolate(share, normalized=True), land.exterior)
        yield from (Feature(line, {"highway": "footway"}) for line in _overshooting(gate))


def _woods(taken: Shape, random: np.random.Generator) -> Iterator[Feature]:
    for centre in (
        (-3100, 1500),
        (-2300, -2650),
        (1900, 2500),
        (3500, -1500),
        (900, -2800),
        (-4300, -300),
        (4200, 1900),
    ):
        wood = _blob(centre, random.uniform(450, 900, 2), 0.16, random).difference(taken.buffer(60))
        yield from (Feature(part, {"natural": "wood"}) for part in shapely.get_parts(wood))


def _joined(streets: list[Feature], river: Shape) -> list[Feature]:
    """Cut the streets where they meet, and keep those that can be reached from the square."""
    shapes = np.array([_finely(street).shape for street in streets])
    pieces = shapely.get_parts(shapely.union_all(shapes, grid_size=0.01))
    pieces = pieces[shapely.intersects(FRAME, pieces)]
    _, end, meeting = np.unique(shapely.get_coordinates(_ends(pieces)), axis=0, return_inverse=True, return_counts=True)
    is_loose = (meeting[end] == 1).reshape(-1, 2)
    pieces = pieces[~is_loose.all(axis=1) & ~(is_loose.any(axis=1) & (shapely.length(pieces) < 15))]
    middles = shapely.line_interpolate_point(pieces, 0.5, normalized=True)
    street = shapely.STRtree(shapes).query_nearest(middles, all_matches=False)[1]
    return [
        Feature(piece, streets[at].tags | ({"bridge": "yes"} if piece.intersects(river) else {}))
        for piece, at in zip(pieces, street, strict=True)
    ]


def _ends(lines: Shape) -> Shape:
    return np.column_stack([shapely.get_point(lines, 0), shapely.get_point(lines, -1)]).ravel()


def _finely(feature: Feature) -> Feature:
    return Feature(shapely.segmentize(feature.shape, _STEP_METRES), feature.tags)


def _bent(points: Floats) -> Floats:
    east, north = points.T
    sideways = [
        np.sin(north / 310 + east / 900) + np.sin(north / 170) / 3,
        np.sin(east / 360 + 1) + np.sin(east / 190) / 3,
    ]
    return points + 32 * np.column_stack(sideways)
