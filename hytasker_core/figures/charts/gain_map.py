"""The map of when mixing pays: a grid of tinted cells, as HTML for a page and as a figure for print.

A sweep plays methods at each pair of values of two settings: `setting` runs across, and `by` runs up. A cell's gain
is how many more tasks are done by mixing recruits and sent workers than by the better kind alone. A gain is clear if it
is statistically significant. Cells are numbered row by row, from the lower left.
"""

from typing import TYPE_CHECKING

from hytasker_core.experiments.gain import Gain, GainMap
from hytasker_core.figures.maps.svg import escape_html
from hytasker_core.figures.palette import GREEN, GREY, PRINT_INK, PURPLE
from hytasker_core.model.settings import FIELDS, Settings
from hytasker_core.reports.effects import axis_labels, gain_details, gain_text, pure_scores, variation_text

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MIN_GAIN_FOR_FULL_TINT = 10
"""The smallest gain, in tasks, that can get the strongest tint. So a map of small gains stays pale."""
_MIN_OPACITY = 0.1
_MAX_OPACITY = 0.85
_NOISE_OPACITY = 0.07
_ROW_INCHES = 0.55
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


def gain_map_figure(gain_map: GainMap, caption: str) -> "Figure":
    """Draw the map for print. Each cell has its gain, and under that the tasks that each kind of worker does alone."""
    from matplotlib.patches import Rectangle  # Matplotlib is slow to import.

    from hytasker_core.figures.printing import captioned_page

    sweep = gain_map.sweep
    assert sweep.by is not None
    columns = len(sweep.values)
    rows = len(sweep.by_values)
    grid_inches = max(_ROW_INCHES * min(rows, _MAX_FULL_SIZE_ROWS), 2.4)
    figure, caption_inches = captioned_page(grid_inches + 0.75, caption)
    page_inches = figure.get_figheight()
    axes = figure.add_axes((0.11, (caption_inches + 0.6) / page_inches, 0.87, grid_inches / page_inches))
    text_scale = min(1, _MAX_FULL_SIZE_COLUMNS / columns, _MAX_FULL_SIZE_ROWS / rows)
    for cell, gain in gain_map.gains.items():
        row, column = divmod(cell, columns)
        corner = (column - 0.5, row - 0.5)
        axes.add_patch(Rectangle(corner, 1, 1, facecolor=_tint(gain_map, gain), edgecolor="white", linewidth=2))
        if gain.is_clear:
            colour = PRINT_INK
            weight = "bold"
        else:
            colour = GREY
            weight = "normal"
        axes.text(column, row - 0.02, gain_text(gain), ha="center", color=colour, size=13 * text_scale, weight=weight)
        axes.text(column, row - 0.12, pure_scores(gain), ha="center", va="top", color=colour, size=8 * text_scale)
    axes.set(xlim=(-0.5, columns - 0.5), ylim=(-0.5, rows - 0.5))
    axes.set(xlabel=FIELDS[sweep.setting].label, ylabel=FIELDS[sweep.by].label)
    axes.set_xticks(range(columns), axis_labels(sweep.setting, sweep.values))
    axes.set_yticks(range(rows), axis_labels(sweep.by, sweep.by_values))
    axes.tick_params(length=0, labelsize=10 * text_scale)
    axes.spines[:].set_visible(False)
    return figure
