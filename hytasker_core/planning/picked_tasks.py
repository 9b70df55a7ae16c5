"""Add and remove tasks on a map: by a click, or spread over an area."""

import numpy as np
import shapely

from hytasker_core.base.arrays import Floats
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.geo.globe import km_apart
from hytasker_core.geo.places import Towers, standard_lon
from hytasker_core.geo.plane import Plane
from hytasker_core.geo.streets.roads import Passage
from hytasker_core.geo.streets.streets import Streets
from hytasker_core.geo.travel import Mode
from hytasker_core.ingest.read.lists.placing import tower_and_spot
from hytasker_core.model.dataset import Dataset
from hytasker_core.model.user_lists import MOST_TASKS, ListedTask, Spot

_STEP_METRES = 15
_MOST_CANDIDATES = 20_000
_EVENING_ROUNDS = 8


def with_tasks_at(tasks: tuple[ListedTask, ...], towers: Towers, spots: list[Spot]) -> tuple[ListedTask, ...]:
    if len(tasks) + len(spots) > MOST_TASKS:
        raise HyTaskerError(f"A campaign holds at most {MOST_TASKS:,} tasks. Remove some first.")
    placed = (tower_and_spot(towers, round(lat, 6), round(float(standard_lon(np.array(lon))), 6)) for lat, lon in spots)
    return (*tasks, *(ListedTask(tower, spot=spot) for tower, spot in placed))


def without_task_at(tasks: tuple[ListedTask, ...], towers: Towers, lat: float, lon: float) -> tuple[ListedTask, ...]:
    """The nearest one goes; of several at one spot, the last."""
    if not tasks:
        return tasks
    north, east = np.array([_spot_of(task, towers) for task in tasks]).T
    km = km_apart(north, east, lat, lon)
    last = len(tasks) - 1 - int(km[::-1].argmin())
    return tasks[:last] + tasks[last + 1 :]


def _spot_of(task: ListedTask, towers: Towers) -> Spot:
    return task.spot or (float(towers.lat[at := towers.index[task.tower or ""]]), float(towers.lon[at]))


def spread_over(dataset: Dataset, box: tuple[float, float, float, float], count: int, mode: Mode) -> list[Spot]:
    """Spots that lie evenly in a box of south, west, north and east, on its streets if there are any."""
    from scipy.spatial import KDTree

    south, west, north, east = box
    west += 360 * round((dataset.streets.places.lon.mean() - west) / 360) if dataset.streets else 0
    corners = np.array([(south, west), (north, west + (east - west) % 360)])
    plane = Plane(*corners.mean(axis=0))
    low, high = plane.flat(corners)
    if dataset.streets:
        points = _along_streets(dataset.streets, mode, plane, shapely.box(*low, *high))
    else:
        points = np.stack(np.meshgrid(*np.linspace(low, high, 120).T), axis=-1).reshape(-1, 2)
    if len(points) < count:
        raise HyTaskerError(
            f"That area has room for {len(points):,} tasks on streets that are open {mode.phrase}, not for {count:,}. "
            "Draw a larger one, or ask for fewer."
        )
    chosen = _far_apart(points, count)
    tree = KDTree(points)
    for _ in range(_EVENING_ROUNDS):  # Draws the spots in from the edge, to the middle of what each stands for.
        owner = KDTree(points[chosen]).query(points)[1]
        middles = np.column_stack([np.bincount(owner, axis, count) for axis in points.T]) / np.bincount(owner)[:, None]
        moved = tree.query(middles)[1]
        chosen = np.where(owner[moved] == np.arange(count), moved, chosen)
    lat, lon = plane.degrees(points[chosen]).T
    return [(float(lat[at]), float(lon[at])) for at in np.lexsort((lon, -lat))]


def _along_streets(streets: Streets, mode: Mode, plane: Plane, box: shapely.Polygon) -> Floats:
    """Only public streets that are part of the town's network, and on which one can stop."""
    roads = streets.roads[mode]
    is_public = roads.passage & (Passage.PRIVATE | Passage.LAST_RESORT | Passage.NO_STOPPING) == 0
    shapes = plane.shapes(roads.lines)[is_public & roads.is_in_network]
    inside = shapely.intersection(shapes[shapely.intersects(box, shapes)], box)
    points = np.unique(shapely.get_coordinates(shapely.segmentize(inside, _STEP_METRES)).round(2), axis=0)
    return points[:: -(-len(points) // _MOST_CANDIDATES) or 1]


def _far_apart(points: Floats, count: int) -> np.ndarray:
    chosen, gap = [], np.hypot(*(points - points.mean(axis=0)).T)
    for _ in range(count):
        chosen.append(int(gap.argmax()))
        apart = np.hypot(*(points - points[chosen[-1]]).T)
        gap = apart if len(chosen) == 1 else np.minimum(gap, apart)
    return np.array(chosen)
