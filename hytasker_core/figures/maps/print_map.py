"""The page of a printed map figure: a headline, lettered panels, one legend and a caption.

Each panel draws one scene, which says what a map shows. Lengths are in inches, from the page's lower left corner.
"""

import math
import textwrap
from collections.abc import Sequence
from string import ascii_lowercase

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hytasker_core.base.text import shortened
from hytasker_core.figures.maps.print_panel import draw_scene, size_km
from hytasker_core.figures.maps.print_symbols import FAINT_INK, legend_key
from hytasker_core.figures.palette import Symbol
from hytasker_core.figures.printing import WIDTH_INCHES, captioned_page, legend_label
from hytasker_core.figures.scenes.scene import Scene, joint_legend
from hytasker_core.geo.scenery import CREDIT
from hytasker_core.reports.phrases import joined

_GAP_INCHES = 0.08
_HEADING_INCHES = 0.52
_LEGEND_ROW_INCHES = 0.23
_LEGEND_COLUMNS = 2
_HEADLINE_LINE_CHARACTERS = 56
_HEADLINE_LINE_INCHES = 0.27
_TITLE_CHARACTERS_PER_ROW = 60
"""The most characters for the titles of one row of panels, divided equally between them."""
_MIN_ASPECT = 0.55
"""A panel's height as a share of its width."""
_MAX_ASPECT_BY_COLUMNS = {1: 0.8, 2: 1.1}


def print_map(scenes: Sequence[Scene], caption: str, headline: str = "") -> Figure:
    """Draw the scenes as panels, two to a row. The first scene sets the size of every panel."""
    columns = min(len(scenes), 2)
    rows = math.ceil(len(scenes) / columns)
    panel_width = (WIDTH_INCHES - _GAP_INCHES * (columns + 1)) / columns
    width_km, height_km = size_km(scenes[0])
    panel_height = panel_width * float(np.clip(height_km / width_km, _MIN_ASPECT, _MAX_ASPECT_BY_COLUMNS[columns]))
    row_height = panel_height + _HEADING_INCHES + _GAP_INCHES
    legend = joint_legend(scenes)
    legend_height = _legend_height(legend, scenes[0])
    headline_lines = textwrap.wrap(headline, _HEADLINE_LINE_CHARACTERS, break_on_hyphens=False)
    headline_height = _HEADLINE_LINE_INCHES * len(headline_lines)

    figure, caption_height = captioned_page(rows * row_height + legend_height + headline_height, caption)
    if headline:
        _draw_headline(figure, headline_lines)
    for number, scene in enumerate(scenes):
        row, column = divmod(number, columns)
        left = _GAP_INCHES + column * (panel_width + _GAP_INCHES)
        bottom = caption_height + legend_height + (rows - 1 - row) * row_height
        shares_of_page = np.array([left, bottom, panel_width, panel_height]) / np.tile(figure.get_size_inches(), 2)
        axes = figure.add_axes(tuple(shares_of_page))
        title = shortened(scene.title, _TITLE_CHARACTERS_PER_ROW // columns)
        anchor = "N"
        if len(scenes) > 1:
            title = f"({ascii_lowercase[number % 26]}) {title}"
            anchor = "NW"
        _draw_heading(axes, title, scene.subtitle)
        draw_scene(axes, scene, np.array([panel_width, panel_height]))
        _draw_small_print(axes, scene)
        axes.set_aspect("equal", anchor=anchor)
    _draw_legend(figure, legend, caption_height)
    return figure


def _legend_height(legend: Sequence[Symbol], first_scene: Scene) -> float:
    """Give the legend's height, with room above it for the panels' small print."""
    rows_height = _LEGEND_ROW_INCHES * math.ceil(len(legend) / _LEGEND_COLUMNS)
    if _small_print(first_scene):
        return rows_height + 0.2
    return rows_height + 0.12


def _small_print(scene: Scene) -> str:
    """Say what on the map is made up, and credit real streets."""
    parts = [scene.label]
    if scene.scenery and not scene.scenery.is_made_up:
        parts.append(CREDIT)
    return joined(" · ", parts)


def _draw_headline(figure: Figure, lines: list[str]) -> None:
    top = figure.get_figheight() - _GAP_INCHES
    figure.text(_GAP_INCHES, top, "\n".join(lines), size=14, weight="bold", va="top", transform=figure.dpi_scale_trans)


def _draw_heading(axes: Axes, title: str, subtitle: str) -> None:
    top_left = (0, 1)
    axes.annotate(title, top_left, xytext=(1, 18), xycoords="axes fraction", textcoords="offset points", weight="bold")
    axes.annotate(subtitle, top_left, xytext=(1, 5), xycoords="axes fraction", textcoords="offset points")


def _draw_small_print(axes: Axes, scene: Scene) -> None:
    """Write under the frame's right corner, where no symbol can hide the text."""
    if text := _small_print(scene):
        note = axes.annotate(text, (1, 0), xytext=(0, -2), xycoords="axes fraction", textcoords="offset points")
        note.set(ha="right", va="top", fontsize=6, color=FAINT_INK)


def _draw_legend(figure: Figure, legend: Sequence[Symbol], caption_height: float) -> None:
    figure.legend(
        [legend_key(symbol) for symbol in legend],
        [legend_label(symbol.label) for symbol in legend],
        loc="lower center",
        bbox_to_anchor=(0.5, (caption_height - 0.03) / figure.get_figheight()),
        ncols=_LEGEND_COLUMNS,
        frameon=False,
        fontsize=10.5,
        columnspacing=1.2,
        handletextpad=0.2,
        labelspacing=0.4,
    )
