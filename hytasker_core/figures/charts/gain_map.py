"""The map of when mixing pays: a table of tinted cells for a page, and the same as a print figure."""

from typing import TYPE_CHECKING

from hytasker_core.experiments.gain import Gain, GainMap
from hytasker_core.figures.maps.svg import as_html
from hytasker_core.figures.palette import GREEN, GREY, PRINT_INK, PURPLE
from hytasker_core.model.settings import FIELDS, Settings
from hytasker_core.reports.effects import axis_labels, gain_story, gain_text, pure_scores, variation_text

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_LEAST_FULL_GAIN = 10
"""A map of small gains stays pale."""
_PALEST = 0.1
_STRONGEST = 0.85
_NOISE_OPACITY = 0.07
_ROW_INCHES = 0.55


def _tint(gain_map: GainMap, gain: Gain | None) -> str:
    """As a colour with an opacity. Only what is more than luck gets a hue."""
    if gain is None or not gain.is_clear:
        return f"{GREY}{round(255 * _NOISE_OPACITY):02X}"
    strength = abs(gain.estimate.mean) / max(gain_map.largest, _LEAST_FULL_GAIN)
    opacity = _PALEST + (_STRONGEST - _PALEST) * strength
    return f"{GREEN if gain.estimate.mean > 0 else PURPLE}{round(255 * opacity):02X}"


def gain_map_html(gain_map: GainMap, here: Settings) -> str:
    """Each cell is a button that names its position in `data-cell`. The page's style sheet lays them out."""
    sweep = gain_map.sweep
    assert sweep.by is not None
    rows = []
    for label, positions in zip(axis_labels(sweep.by, sweep.by_values)[::-1], gain_map.rows, strict=True):
        rows.append(f'<span class="up">{as_html(label)}</span>')
        rows += [_cell_html(gain_map, position, here) for position in positions]
    rows.append("<span></span>")
    rows += [f"<span>{as_html(label)}</span>" for label in axis_labels(sweep.setting, sweep.values)]
    return (
        f'<div class="gain-map"><b class="up">{as_html(FIELDS[sweep.by].label)}</b>'
        f'<div style="--columns:{len(sweep.values)};--rows:{len(sweep.by_values)}">{"".join(rows)}</div>'
        f"<span></span><b>{as_html(FIELDS[sweep.setting].label)}</b></div>"
    )


def _cell_html(gain_map: GainMap, position: int, here: Settings) -> str:
    gain = gain_map.gains.get(position)
    hint = variation_text(gain_map.sweep.variations[position])
    classes = []
    content = ""
    if gain:
        hint += f": {gain_story(gain)}"
        content = f"<b>{as_html(gain_text(gain))}</b><small>{as_html(pure_scores(gain))}</small>"
        classes.append("clear" if gain.is_clear else "noise")
    if position == gain_map.nearest_to(here):
        classes.append("here")
        content += f"<i>{'You are here' if gain_map.is_at(position, here) else 'Nearest to you'}</i>"
    return (
        f'<button data-cell="{position}" class="{" ".join(classes)}" title="{as_html(hint)}" '
        f'style="background:{_tint(gain_map, gain)}">{content}</button>'
    )


def gain_map_figure(gain_map: GainMap, caption: str) -> "Figure":
    from matplotlib.patches import Rectangle  # Matplotlib is slow to import.

    from hytasker_core.figures.printing import captioned_page

    sweep = gain_map.sweep
    assert sweep.by is not None
    columns = len(sweep.values)
    rows = len(sweep.by_values)
    cells_inches = max(_ROW_INCHES * min(rows, 12), 2.4)
    figure, caption_inches = captioned_page(cells_inches + 0.75, caption)
    height = figure.get_figheight()
    axes = figure.add_axes((0.11, (caption_inches + 0.6) / height, 0.87, cells_inches / height))
    text_scale = min(1, 8 / columns, 12 / rows)
    for position, gain in gain_map.gains.items():
        row, column = divmod(position, columns)
        axes.add_patch(Rectangle((column - 0.5, row - 0.5), 1, 1, fc=_tint(gain_map, gain), ec="white", lw=2))
        ink = PRINT_INK if gain.is_clear else GREY
        weight = "bold" if gain.is_clear else "normal"
        axes.text(column, row - 0.02, gain_text(gain), ha="center", color=ink, size=13 * text_scale, weight=weight)
        axes.text(column, row - 0.12, pure_scores(gain), ha="center", va="top", color=ink, size=8 * text_scale)
    axes.set(xlim=(-0.5, columns - 0.5), ylim=(-0.5, rows - 0.5))
    axes.set(xlabel=FIELDS[sweep.setting].label, ylabel=FIELDS[sweep.by].label)
    axes.set_xticks(range(columns), axis_labels(sweep.setting, sweep.values))
    axes.set_yticks(range(rows), axis_labels(sweep.by, sweep.by_values))
    axes.tick_params(length=0, labelsize=10 * text_scale)
    axes.spines[:].set_visible(False)
    return figure
