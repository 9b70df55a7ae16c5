"""Draw one scene, which says what a map shows, on matplotlib's axes.

Positions are rows of x and y, in km east and north of the map's centre. A `view` is what the axes show: a row for the
lower left corner, and one for the upper right. A point is the printer's unit of length, 1/72 inch.
"""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from hytasker_core.base.arrays import Floats
from hytasker_core.figures.maps.print_scenery import draw_scenery
from hytasker_core.figures.maps.print_symbols import draw_marks, draw_symbols
from hytasker_core.figures.maps.scale_bar import scale_bar_length
from hytasker_core.figures.palette import PRINT_INK, TOWER
from hytasker_core.figures.scenes.scene import Scene
from hytasker_core.geo.places import KM_PER_DEGREE
from hytasker_core.geo.scenery import Layer

_POINTS_PER_INCH = 72
_MARGIN_SHARE = 0.06
"""The share of the panel that is left free on each side of the places."""
_ROOM_AROUND_PLACES_INCHES = 0.12
_MIN_SYMBOL_POINTS = 4.5
_MAX_SYMBOL_POINTS = 12
_ARROW_POINTS = 2.6
_BETWEEN_ARROWS_POINTS = 30


def size_km(scene: Scene) -> Floats:
    """Give the width and height of the ground that a scene covers."""
    south, west, north, east = scene.bounds
    return KM_PER_DEGREE * np.array([(east - west) * scene.places.lon_scale, north - south])


def draw_scene(axes: Axes, scene: Scene, panel_inches: Floats) -> None:
    """Draw the streets, tinted patches, towers, routes and marks, given the panel's width and height."""
    south, west, north, east = scene.bounds
    centre_lon_lat = ((west + east) / 2, (south + north) / 2)

    def to_km(lat_lon: Floats) -> Floats:
        return KM_PER_DEGREE * (lat_lon[:, ::-1] - centre_lon_lat) * (scene.places.lon_scale, 1)

    places = to_km(np.column_stack([scene.places.lat, scene.places.lon]))
    routes = [to_km(line.points) for line in scene.lines]
    km_per_inch = float((size_km(scene) / (panel_inches * (1 - 2 * _MARGIN_SHARE))).max())
    km_per_point = km_per_inch / _POINTS_PER_INCH
    view = np.outer((-0.5, 0.5), panel_inches * km_per_inch)
    if scene.scenery and scene.scenery.layers.get(Layer.LAND):
        land = to_km(scene.scenery.layers[Layer.LAND].points)
        view = _cropped_view(view, land, places, routes, _ROOM_AROUND_PLACES_INCHES * km_per_inch)
    axes.set(xlim=view[:, 0], ylim=view[:, 1], xticks=[], yticks=[])
    axes.spines[:].set(color="#B8BCC4", linewidth=0.6, zorder=1)

    symbol_points = _symbol_width_points(scene, km_per_point)
    if scene.scenery:
        draw_scenery(axes, scene.scenery, to_km, km_per_point)
    for patch in scene.patches:
        outline = Path.make_compound_path(*(Path(to_km(ring), closed=True) for ring in patch.rings))
        axes.add_artist(PathPatch(outline, facecolor=patch.colour, alpha=patch.opacity, linewidth=0, zorder=0.5))
    draw_symbols(axes, TOWER, places[scene.dotted_places], np.array([symbol_points]))
    for line, route in zip(scene.lines, routes, strict=True):
        _draw_route(axes, route, line.symbol.colour, km_per_point)
    draw_marks(axes, scene, places, view, symbol_points, km_per_point)
    _draw_scale_bar(axes, view, places, km_per_point)


def _symbol_width_points(scene: Scene, km_per_point: float) -> float:
    """Give the symbols' width, which grows with the square root of the median printed spacing between places."""
    spacing_points = scene.spacing_degrees * KM_PER_DEGREE / km_per_point
    return float(np.clip(2.2 * math.sqrt(spacing_points), _MIN_SYMBOL_POINTS, _MAX_SYMBOL_POINTS))


def _cropped_view(view: Floats, land: Floats, places: Floats, routes: Sequence[Floats], room_km: float) -> Floats:
    """Cut off the empty part of the view, beyond the street file's land, the places and the routes."""
    is_off_land = (places != places.clip(land.min(axis=0), land.max(axis=0))).any(axis=1)
    places_off_land = places[is_off_land]
    vertical_room = np.array([0, room_km])  # Keeps all symbols clear of the heading and the credit.
    shown = np.vstack(
        [
            land,
            places_off_land - room_km,
            places_off_land + room_km,
            places + vertical_room,
            places - vertical_room,
            *routes,
        ]
    )
    return view.clip(shown.min(axis=0), shown.max(axis=0))


def _draw_route(axes: Axes, route: Floats, colour: str, km_per_point: float) -> None:
    """Draw a line with evenly spaced arrowheads along it, unless it is too short for any."""
    axes.plot(*route.T, color=colour, linewidth=1, zorder=1, solid_joinstyle="round")
    distance_points = np.append(0, np.hypot(*np.diff(route, axis=0).T).cumsum()) / km_per_point
    length_points = distance_points[-1]
    if length_points < 5 * _ARROW_POINTS:
        return

    def positions_at(distances: Floats) -> Floats:
        return np.column_stack([np.interp(distances, distance_points, coordinate) for coordinate in route.T])

    arrow_count = math.ceil(length_points / _BETWEEN_ARROWS_POINTS)
    middles = (np.arange(arrow_count) + 0.5) * length_points / arrow_count
    backs = positions_at(middles - _ARROW_POINTS / 2)
    tips = positions_at(middles + _ARROW_POINTS / 2)
    sideways = (tips - backs)[:, ::-1] * (0.8, -0.8)  # The direction of travel, turned by a right angle.
    arrowheads = list(np.stack([backs + sideways, tips, backs - sideways], axis=1))
    axes.add_collection(LineCollection(arrowheads, colors=colour, linewidths=0.9, zorder=1), autolim=False)


def _draw_scale_bar(axes: Axes, view: Floats, places: Floats, km_per_point: float) -> None:
    """Draw a bar of up to a quarter of the map's width, in the corner where it covers the fewest places."""
    view_width_km = view[1, 0] - view[0, 0]
    length_km = scale_bar_length(view_width_km / 4, tolerance=1.001)
    # Half the width and height of the box that holds the bar and its label.
    half_size = np.array([length_km / 2, 0]) + np.array([6, 11]) * km_per_point
    left, bottom = view[0] + half_size
    right, top = view[1] - half_size
    box_centres = np.array([(right, bottom), (left, bottom), (right, top), (left, top)])
    covered_places = (np.abs(places - box_centres[:, None]) < half_size).all(axis=2).sum(axis=1)
    x, y = box_centres[covered_places.argmin()] - (0, 6 * km_per_point)
    axes.plot([x - length_km / 2, x + length_km / 2], [y, y], color=PRINT_INK, linewidth=1.5, solid_capstyle="butt")
    if length_km >= 1:
        label = f"{length_km:g} km"
    else:
        label = f"{length_km * 1000:g} m"
    axes.annotate(label, (x, y), xytext=(0, 3), textcoords="offset points", ha="center", fontsize=9)
