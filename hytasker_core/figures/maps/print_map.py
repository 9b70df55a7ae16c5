"""Scenes as a figure for a paper: lettered panels, one legend, a scale bar and a caption."""

import math
import textwrap
from collections.abc import Sequence
from string import ascii_lowercase
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from hytasker_core.base.arrays import Floats
from hytasker_core.base.text import shortened
from hytasker_core.figures.maps.print_scenery import draw_scenery
from hytasker_core.figures.maps.spacing import nudges
from hytasker_core.figures.palette import INK, PRINT_INK, SHAPES, TOWER, Symbol
from hytasker_core.figures.printing import WIDTH_INCHES, captioned_page, legend_label
from hytasker_core.figures.scenes.scene import Scene, joint_legend
from hytasker_core.geo.places import KM_PER_DEGREE
from hytasker_core.geo.scenery import CREDIT, Layer

_GAP_INCHES, _HEADING_INCHES, _LEGEND_ROW_INCHES = 0.08, 0.52, 0.23
_HEADLINE_CHARACTERS = 56
_HEADLINE_LINE_INCHES = 0.27
_POINTS_PER_INCH = 72
_LONGEST_TITLE = 30
"""Of a panel that is half the page wide."""
_LEADER_FROM = 1.05
"""A symbol that is moved more widths than this keeps a thin line to its place."""
_SMALL_PRINT_INK = "#5A5F68"
_MARGIN, _ROOM_INCHES = 0.06, 0.12
_ARROW_POINTS, _BETWEEN_ARROWS_POINTS = 2.6, 30


def print_map(scenes: Sequence[Scene], caption: str, headline: str = "") -> Figure:
    columns = min(len(scenes), 2)
    rows = math.ceil(len(scenes) / columns)
    width = (WIDTH_INCHES - _GAP_INCHES * (columns + 1)) / columns
    size_km = _size_km(scenes[0])
    height = width * float(np.clip(size_km[1] / size_km[0], 0.55, 1.1 if columns == 2 else 0.8))
    legend = joint_legend(scenes)
    legend_inches = _LEGEND_ROW_INCHES * math.ceil(len(legend) / 2) + (0.2 if _small_print(scenes[0]) else 0.12)
    headline_lines = textwrap.wrap(headline, _HEADLINE_CHARACTERS, break_on_hyphens=False)
    panels_inches = rows * (height + _HEADING_INCHES + _GAP_INCHES)
    figure, bottom = captioned_page(
        panels_inches + legend_inches + _HEADLINE_LINE_INCHES * len(headline_lines), caption
    )
    if headline:
        corner = _GAP_INCHES, figure.get_figheight() - _GAP_INCHES
        figure.text(
            *corner, "\n".join(headline_lines), size=14, weight="bold", va="top", transform=figure.dpi_scale_trans
        )
    page = np.tile(figure.get_size_inches(), 2)

    for number, scene in enumerate(scenes):
        row, column = divmod(number, columns)
        left = _GAP_INCHES + column * (width + _GAP_INCHES)
        low = bottom + legend_inches + (rows - 1 - row) * (height + _HEADING_INCHES + _GAP_INCHES)
        axes = figure.add_axes(tuple(np.array([left, low, width, height]) / page))
        letter = f"({ascii_lowercase[number % 26]}) " if len(scenes) > 1 else ""
        _heading(axes, letter + shortened(scene.title, _LONGEST_TITLE * 2 // columns), scene.subtitle)
        _draw(axes, scene, np.array([width, height]))
        if words := _small_print(scene):  # Under the frame, where no symbol can hide it.
            note = axes.annotate(words, (1, 0), (0, -2), "axes fraction", "offset points", ha="right", va="top")
            note.set(fontsize=6, color=_SMALL_PRINT_INK)
        axes.set_aspect("equal", anchor="NW" if columns > 1 else "N")
    figure.legend(
        [_legend_key(symbol) for symbol in legend],
        [legend_label(symbol.label) for symbol in legend],
        loc="lower center",
        bbox_to_anchor=(0.5, (bottom - 0.03) / page[1]),
        ncols=2,
        frameon=False,
        fontsize=10.5,
        columnspacing=1.2,
        handletextpad=0.2,
        labelspacing=0.4,
    )
    return figure


def _small_print(scene: Scene) -> str:
    credit = CREDIT if scene.scenery and not scene.scenery.is_made_up else ""
    return " · ".join(filter(None, [scene.label, credit]))


def _size_km(scene: Scene) -> Floats:
    south, west, north, east = scene.bounds
    return KM_PER_DEGREE * np.array([(east - west) * scene.places.lon_scale, north - south])


def _heading(axes: Axes, title: str, subtitle: str) -> None:
    for text, lift, weight in ((title, 18, "bold"), (subtitle, 5, "normal")):
        axes.annotate(text, (0, 1), (1, lift), xycoords="axes fraction", textcoords="offset points", weight=weight)


def _draw(axes: Axes, scene: Scene, inches: Floats) -> None:
    """Both axes are in km from the centre, on one scale."""
    south, west, north, east = scene.bounds

    def in_km(points: Floats) -> Floats:
        return (
            KM_PER_DEGREE * (points[:, ::-1] - ((west + east) / 2, (south + north) / 2)) * (scene.places.lon_scale, 1)
        )

    km = in_km(np.column_stack([scene.places.lat, scene.places.lon]))
    km_per_inch = float((_size_km(scene) / (inches * (1 - 2 * _MARGIN))).max())
    view = np.outer((-0.5, 0.5), inches * km_per_inch)
    routes = [in_km(line.points) for line in scene.lines]
    if scene.scenery and (land := scene.scenery.layers.get(Layer.LAND)):
        view = _cropped(view, in_km(land.points), km, routes, _ROOM_INCHES * km_per_inch)
    axes.set(xlim=view[:, 0], ylim=view[:, 1], xticks=[], yticks=[])
    axes.spines[:].set(color="#B8BCC4", linewidth=0.6, zorder=1)

    km_per_point = km_per_inch / _POINTS_PER_INCH
    points = float(np.clip(2.2 * math.sqrt(scene.spacing_degrees * KM_PER_DEGREE / km_per_point), 4.5, 12))
    if scene.scenery:
        draw_scenery(axes, scene.scenery, in_km, km_per_point)
    for patch in scene.patches:
        outline = Path.make_compound_path(*(Path(in_km(ring), closed=True) for ring in patch.rings))
        axes.add_artist(PathPatch(outline, facecolor=patch.colour, alpha=patch.opacity, linewidth=0, zorder=0.5))
    _scatter(axes, TOWER, km[scene.bare_places], np.array([points]))
    for line, route in zip(scene.lines, routes, strict=True):
        _route(axes, route, line.symbol.colour, km_per_point)
    _symbols(axes, scene, km, view, points, km_per_point)
    _scale_bar(axes, view, km, km_per_point)


def _symbols(axes: Axes, scene: Scene, km: Floats, view: Floats, points: float, km_per_point: float) -> None:
    """`points` is a symbol's width. Rings hide nothing, and stay put."""
    glyphs, width = scene.glyphs, points * km_per_point
    places = km[[scene.marks[glyph.mark].place for glyph in glyphs]] / width
    is_solid = np.array([not glyph.symbol.hollow for glyph in glyphs], dtype=bool)
    boxes = np.tile(places, 2) + np.reshape([glyph.box for glyph in glyphs], (-1, 4))
    dots = km[scene.bare_places if scene.keeps_dots_clear else []] / width
    moves = np.zeros_like(places)
    obstacles = np.hstack([dots - scene.dot_radius, dots + scene.dot_radius])
    moves[is_solid] = nudges(boxes[is_solid], obstacles, view.ravel() / width)
    spots = width * (places + moves + np.reshape([glyph.centre for glyph in glyphs], (-1, 2)))
    leaders = np.stack([width * places, spots], axis=1)[np.hypot(*moves.T) > _LEADER_FROM]
    axes.add_collection(LineCollection(list(leaders), colors=_SMALL_PRINT_INK, linewidths=0.3, zorder=1), autolim=False)
    sizes = points * np.array([glyph.scale for glyph in glyphs])
    for symbol in dict.fromkeys(glyph.symbol for glyph in reversed(glyphs)):
        these = [glyph.symbol == symbol for glyph in glyphs]
        _scatter(axes, symbol, spots[these], sizes[these])
    for glyph, (x, y), size in zip(glyphs, spots, sizes, strict=True):
        if glyph.amount > 1:
            _count(axes, glyph.symbol, glyph.amount, (x, y), size)


def _cropped(view: Floats, land: Floats, places: Floats, routes: Sequence[Floats], room: float) -> Floats:
    """Leave out what would be empty, beyond the street file's frame."""
    beyond = places[(places != places.clip(land.min(axis=0), land.max(axis=0))).any(axis=1)]
    clear = np.array([0, room])  # Of the heading and the credit.
    shown = np.vstack([land, beyond - room, beyond + room, places + clear, places - clear, *routes])
    return view.clip(shown.min(axis=0), shown.max(axis=0))


def _route(axes: Axes, km: Floats, colour: str, km_per_point: float) -> None:
    """A line with arrowheads along it."""
    axes.plot(*km.T, color=colour, linewidth=1, zorder=1, solid_joinstyle="round")
    along = np.append(0, np.hypot(*np.diff(km, axis=0).T).cumsum()) / km_per_point
    if along[-1] < 5 * _ARROW_POINTS:
        return
    count = math.ceil(along[-1] / _BETWEEN_ARROWS_POINTS)
    ends = (np.arange(count) + 0.5) * along[-1] / count + np.array([[-0.5], [0.5]]) * _ARROW_POINTS
    back, tip = np.stack([np.interp(ends, along, axis) for axis in km.T], axis=-1)
    across = (tip - back)[:, ::-1] * (0.8, -0.8)
    heads = list(np.stack([back + across, tip, back - across], axis=1))
    axes.add_collection(LineCollection(heads, colors=colour, linewidths=0.9, zorder=1), autolim=False)


def _marker(symbol: Symbol) -> tuple[Path, float]:
    """The outline, and the factor that undoes matplotlib's fitting of it into a unit box."""
    outline = np.array(SHAPES[symbol.shape])
    return Path(np.vstack([outline, outline[:1]]), closed=True), symbol.size * np.abs(outline).max()


def _paint(symbol: Symbol) -> tuple[Any, str, float]:
    colour = PRINT_INK if symbol.colour == INK else symbol.colour
    if symbol.hollow:
        return to_rgba(colour, 0.08), colour, 1.2
    return to_rgba(colour, symbol.opacity), PRINT_INK, 0.4 if symbol.digits else 0


def _scatter(axes: Axes, symbol: Symbol, km: Floats, points: Floats) -> None:
    (marker, factor), (fill, edge, width) = _marker(symbol), _paint(symbol)
    axes.scatter(
        km[:, 0],
        km[:, 1],
        s=(points * factor) ** 2,
        marker=marker,
        facecolors=[fill],
        edgecolors=edge,
        linewidths=width,
        zorder=2,
        clip_on=False,
    )


def _legend_key(symbol: Symbol) -> Line2D:
    (marker, factor), (fill, edge, width) = _marker(symbol), _paint(symbol)
    return Line2D([], [], linestyle="", marker=marker, markersize=10 * factor, mfc=fill, mec=edge, mew=width)


def _count(axes: Axes, symbol: Symbol, count: int, spot: tuple[float, float], size: float) -> None:
    axes.annotate(
        str(count),
        spot,
        (0, -0.03 * size) if symbol.digits else (0.47 * size, 0.42 * size),
        textcoords="offset points",
        ha="center" if symbol.digits else "left",
        va="center_baseline",
        color=symbol.digits or PRINT_INK,
        fontsize=size * (0.75 if count < 10 and symbol.digits else 0.58),
        weight="bold",
    )


def _scale_bar(axes: Axes, view: Floats, places: Floats, km_per_point: float) -> None:
    """In the corner with the fewest places."""
    width = view[1, 0] - view[0, 0]
    power = 10 ** math.floor(math.log10(width / 4))
    length = max(step * power for step in (1, 2, 5) if step * power <= width / 4 * 1.001)
    half = np.array([length / 2, 0]) + np.array([6, 11]) * km_per_point
    (left, low), (right, high) = view + np.outer((1, -1), half)
    middles = np.array([(right, low), (left, low), (right, high), (left, high)])
    x, y = middles[(np.abs(places - middles[:, None]) < half).all(axis=2).sum(axis=1).argmin()] - (0, 6 * km_per_point)
    axes.plot([x - length / 2, x + length / 2], [y, y], color=PRINT_INK, linewidth=1.5, solid_capstyle="butt")
    label = f"{length:g} km" if length >= 1 else f"{length * 1000:g} m"
    axes.annotate(label, (x, y), (0, 3), textcoords="offset points", ha="center", fontsize=9)
