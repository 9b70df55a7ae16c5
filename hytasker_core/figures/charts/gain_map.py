"""The map of when mixing pays: a grid of tinted cells, as HTML for a page and as a figure for print.

A sweep plays methods at each pair of values of two settings: `setting` runs across, and `by` runs up. A cell's gain
is how many more tasks are done by mixing recruits and sent workers than by the better kind alone. A gain is clear if it
is statistically significant. Cells are numbered row by row, from the lower left.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from hytasker_core.experiments.gain import Gain, GainMap
from hytasker_core.figures.maps.svg import escape_html
from hytasker_core.figures.palette import GREEN, GREY, PRINT_INK, PURPLE
from hytasker_core.figures.picture import ChartPicture
from hytasker_core.model.settings import FIELDS, Settings
from hytasker_core.reports.effects import (
    axis_labels,
    gain_details,
    gain_map_legend_text,
    gain_map_short_key,
    gain_text,
    pure_scores,
    variation_text,
)

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MIN_GAIN_FOR_FULL_TINT = 10
"""The smallest gain, in tasks, that can get the strongest tint. So a map of small gains stays pale."""
_MIN_OPACITY = 0.1
_MAX_OPACITY = 0.85
_NOISE_OPACITY = 0.07
_NOISE_INK = "#6B7079"
_MAX_TEXT_SCALE = 1.3
_TICKS_INCHES = 0.6
"""The room under the cells, for the values and their label."""
_ROW_INCHES = 0.55
_MIN_FULL_SIZE_ROW_INCHES = 0.42
# With more cells than these, a printed figure's cells and their text shrink.
_MAX_FULL_SIZE_ROWS = 12
_MAX_FULL_SIZE_COLUMNS = 8


def _tint(gain_map: GainMap, gain: Gain | None) -> str:
    """Colour a cell: green for a clear gain, purple for a clear loss, and else grey."""
    if gain is None or not gain.is_clear:
        return _with_opacity(GREY, _NOISE_OPACITY)
    strength = abs(gain.estimate.mean) / max(gain_map.largest, _MIN_GAIN_FOR_FULL_TINT)
    opacity = _MIN_OPACITY + (_MAX_OPACITY - _MIN_OPACITY) * strength
    if gain.estimate.mean > 0:
        return _with_opacity(GREEN, opacity)
    return _with_opacity(PURPLE, opacity)


def _with_opacity(hex_colour: str, opacity: float) -> str:
    return f"{hex_colour}{round(255 * opacity):02X}"


def gain_map_html(gain_map: GainMap, here: Settings) -> str:
    """Write the map, and flag the cell that is nearest to the user's current settings, `here`.

    Each cell is a button with its number in `data-cell`. The page's style sheet lays them out.
    """
    sweep = gain_map.sweep
    assert sweep.by is not None
    labels_from_top = reversed(axis_labels(sweep.by, sweep.by_values))
    grid_items = []
    for label, cells in zip(labels_from_top, gain_map.rows, strict=True):
        grid_items.append(f'<span class="up">{escape_html(label)}</span>')
        grid_items += [_cell_html(gain_map, cell, here) for cell in cells]
    grid_items.append("<span></span>")  # The corner between the two axes' labels.
    grid_items += [f"<span>{escape_html(label)}</span>" for label in axis_labels(sweep.setting, sweep.values)]
    return (
        f'<div class="gain-map"><b class="up">{escape_html(FIELDS[sweep.by].label)}</b>'
        f'<div style="--columns:{len(sweep.values)};--rows:{len(sweep.by_values)}">{"".join(grid_items)}</div>'
        f"<span></span><b>{escape_html(FIELDS[sweep.setting].label)}</b></div>"
    )


def _cell_html(gain_map: GainMap, cell: int, here: Settings) -> str:
    gain = gain_map.gains.get(cell)  # None until the cell has been played.
    tooltip = variation_text(gain_map.sweep.variations[cell])
    classes = []
    content = ""
    if gain:
        tooltip += f": {gain_details(gain)}"
        content = f"<b>{escape_html(gain_text(gain))}</b><small>{escape_html(pure_scores(gain))}</small>"
        classes.append("clear" if gain.is_clear else "noise")
    if cell == gain_map.nearest_to(here):
        classes.append("here")
        if gain_map.is_at(cell, here):
            content += "<i>You are here</i>"
        else:
            content += "<i>Nearest to you</i>"
    return (
        f'<button data-cell="{cell}" class="{" ".join(classes)}" title="{escape_html(tooltip)}" '
        f'style="background:{_tint(gain_map, gain)}">{content}</button>'
    )


@dataclass(frozen=True, kw_only=True, eq=False)
class GainMapPicture(ChartPicture):
    """The map to save. Each cell has its gain, and under that the tasks that each kind of worker does alone."""

    gain_map: GainMap

    @property
    def key(self) -> str:
        return gain_map_legend_text(self.gain_map)

    @property
    def slide_key(self) -> str:
        return gain_map_short_key(self.gain_map)

    @property
    def alt_text(self) -> str:
        return f"Grid of when mixing pays. {self.key}"

    @property
    def paper_inches(self) -> float:
        rows = len(self.gain_map.sweep.by_values)
        return max(_ROW_INCHES * min(rows, _MAX_FULL_SIZE_ROWS), 2.4) + _TICKS_INCHES

    def draw(self, panels: list["Axes"]) -> None:
        from matplotlib.patches import Rectangle  # Matplotlib is slow to import.

        from hytasker_core.figures.layout.chart_page import panel_inches

        (axes,) = panels
        sweep = self.gain_map.sweep
        assert sweep.by is not None
        columns = len(sweep.values)
        rows = len(sweep.by_values)
        _, height_inches = panel_inches(axes)
        row_inches = (height_inches - _TICKS_INCHES) / rows
        text_scale = min(_MAX_TEXT_SCALE, _MAX_FULL_SIZE_COLUMNS / columns, row_inches / _MIN_FULL_SIZE_ROW_INCHES)
        for cell, gain in self.gain_map.gains.items():
            row, column = divmod(cell, columns)
            tint = _tint(self.gain_map, gain)
            axes.add_patch(Rectangle((column - 0.5, row - 0.5), 1, 1, facecolor=tint, edgecolor="white", linewidth=2))
            _write_cell(axes, gain, (column, row), text_scale)
        axes.set(xlim=(-0.5, columns - 0.5), ylim=(-0.5, rows - 0.5))
        axes.set(xlabel=FIELDS[sweep.setting].label, ylabel=FIELDS[sweep.by].label)
        axes.set_xticks(range(columns), axis_labels(sweep.setting, sweep.values))
        axes.set_yticks(range(rows), axis_labels(sweep.by, sweep.by_values))
        axes.tick_params(length=0, labelsize=min(11, 12 * text_scale))
        axes.spines[:].set_visible(False)
        axes.grid(visible=False)


def _write_cell(axes: "Axes", gain: Gain, centre: tuple[int, int], text_scale: float) -> None:
    if gain.is_clear:
        colour = PRINT_INK
        weight = "bold"
    else:
        colour = _NOISE_INK
        weight = "normal"
    style: dict[str, Any] = {"textcoords": "offset points", "ha": "center", "color": colour, "in_layout": False}
    axes.annotate(gain_text(gain), centre, (0, 0), size=13 * text_scale, weight=weight, **style)
    axes.annotate(pure_scores(gain), centre, (0, -10 * text_scale), size=8 * text_scale, **style)
