"""The chart of tasks done against the split of the budget, which is the HyTasker paper's whole argument.

A split spends part of the budget on recruits, and keeps the rest for sending workers out. A `splits` table is indexed
by the number of recruits. Its columns are their pay (`cents`), the tasks expected from earlier days (`estimate`), and
the tasks done on the test day (`real`).

On a page it is plain SVG, since a browser takes longer to start plotly than to draw the maps beside it.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from hytasker_core.figures.maps.svg import escape_html
from hytasker_core.figures.palette import GREEN, GREY, PRINT_INK
from hytasker_core.figures.picture import ChartPicture, Picture, made_up_label
from hytasker_core.model.campaign import Campaign
from hytasker_core.reports.splits import chosen_split, splits_summary

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_TITLE = "Tasks done, by how the money is split"
_CHOICE_LABEL = "HyTasker's choice"
# The size of the SVG, and the edges of the plot within it.
_WIDTH = 280
_HEIGHT = 136
_LEFT = 26
_RIGHT = 274
_TOP = 22
_BOTTOM = 104
_CHOICE_LABEL_HALF_WIDTH = 46
_MIN_SPAN_TASKS = 10
"""The smallest range of the y axis, so that a flat result looks flat."""


def _task_range(splits: pd.DataFrame) -> tuple[int, int]:
    """Give the bottom and top of the y axis, at multiples of five."""
    tasks = splits[["estimate", "real"]].to_numpy()
    high = int(np.ceil(tasks.max() / 5) * 5)
    low = max(min(int(tasks.min() // 5 * 5), high - _MIN_SPAN_TASKS), 0)
    return low, max(high, low + _MIN_SPAN_TASKS)


def _end_labels(campaign: Campaign, splits: pd.DataFrame) -> tuple[str, str]:
    """Label the first and the last split.

    They need not spend 0% and 100% on recruits: the user may insist on some recruits, or there may be too few to hire.
    """
    first_cents = splits["cents"].iloc[0]
    last_cents = splits["cents"].iloc[-1]
    left_label = "all on sending"
    right_label = "all on recruits"
    if first_cents:
        left_label = f"{campaign.money(first_cents)} on recruits"
    if last_cents != campaign.budget_cents:
        right_label = f"{campaign.money(last_cents)} on recruits"
    return left_label, right_label


def splits_html(campaign: Campaign, splits: pd.DataFrame) -> str:
    """Write the chart as a small SVG under its title."""
    low, high = _task_range(splits)
    chosen = chosen_split(splits)
    x = pd.Series(np.linspace(_LEFT, _RIGHT, len(splits)), splits.index)
    y = _BOTTOM + (splits[["estimate", "real"]] - low) / (high - low) * (_TOP - _BOTTOM)
    chosen_x = x[chosen]
    choice_label_x = min(max(chosen_x, _LEFT + _CHOICE_LABEL_HALF_WIDTH), _RIGHT - _CHOICE_LABEL_HALF_WIDTH)
    left_label, right_label = _end_labels(campaign, splits)
    elements = [
        f'<path d="M{_LEFT} {_TOP}V{_BOTTOM}H{_RIGHT}" fill="none" stroke="{GREY}"/>',
        _svg_text(str(high), _LEFT - 4, _TOP + 4, "end"),
        _svg_text(str(low), _LEFT - 4, _BOTTOM + 2, "end"),
        _svg_text(left_label, _LEFT, _BOTTOM + 14, "start"),
        _svg_text(right_label, _RIGHT, _BOTTOM + 14, "end"),
        _svg_line(x, y["real"], GREY, width=1.3),
        _svg_line(x, y["estimate"], GREEN, width=3),
        f'<path d="M{chosen_x:.1f} {_TOP - 6}V{_BOTTOM}" stroke="currentColor" stroke-dasharray="2 3"/>',
        f'<circle cx="{chosen_x:.1f}" cy="{y["estimate"][chosen]:.1f}" r="4" fill="currentColor"/>',
        _svg_text(_CHOICE_LABEL, choice_label_x, _TOP - 10, "middle"),
        _svg_text("━ expected", _LEFT, _HEIGHT - 3, "start", GREEN),
        _svg_text("─ on the day", _LEFT + 76, _HEIGHT - 3, "start", GREY),
    ]
    return (
        f'<div class="splits"><b>{_TITLE}</b><svg viewBox="0 0 {_WIDTH} {_HEIGHT}" font-size="12" role="img">'
        f"<title>{escape_html(splits_summary(campaign, splits))}</title>{''.join(elements)}</svg></div>"
    )


def _svg_line(xs: pd.Series, ys: pd.Series, colour: str, width: float) -> str:
    points = " ".join(f"{x:.1f},{y:.1f}" for x, y in zip(xs, ys, strict=True))
    return f'<polyline points="{points}" fill="none" stroke-linejoin="round" stroke="{colour}" stroke-width="{width}"/>'


def _svg_text(text: str, x: float, y: float, anchor: str, colour: str = "currentColor") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" fill="{colour}">{escape_html(text)}</text>'


@dataclass(frozen=True, kw_only=True, eq=False)
class _SplitsPicture(ChartPicture):
    campaign: Campaign
    splits: pd.DataFrame

    @property
    def alt_text(self) -> str:
        return f"Line chart: {_TITLE}. {self.key}"

    @property
    def key(self) -> str:
        return splits_summary(self.campaign, self.splits)

    def draw(self, panels: list["Axes"]) -> None:
        (axes,) = panels
        chosen = chosen_split(self.splits)
        chosen_tasks = self.splits["estimate"][chosen]
        axes.plot(self.splits["real"], color=GREY, label="On the day", clip_on=False)
        axes.plot(self.splits["estimate"], color=GREEN, linewidth=3, label="Expected from earlier days", clip_on=False)
        axes.plot([chosen], [chosen_tasks], "o", color=PRINT_INK, markersize=9, label=_CHOICE_LABEL, clip_on=False)
        left_label, right_label = _end_labels(self.campaign, self.splits)
        axes.set(ylim=_task_range(self.splits), ylabel="Tasks done")
        axes.set_xlabel(f"Recruits: from {left_label} to {right_label}")
        axes.locator_params(integer=True, min_n_ticks=1)


def splits_picture(campaign: Campaign, splits: pd.DataFrame, caption: str = "") -> Picture:
    """Give the chart as a picture to save. `caption` has the settings."""
    label = made_up_label(campaign.has_made_up_people)
    return _SplitsPicture(campaign=campaign, splits=splits, title=_TITLE, caption=caption, label=label)
