"""Tasks against the split of the budget, which is the paper's whole argument. The table is that of `Lesson.splits`.

On a page it is plain SVG, since a browser takes longer to start plotly than to draw the maps beside it.
"""

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from hytasker_core.figures.maps.svg import as_html
from hytasker_core.figures.palette import GREEN, GREY, PRINT_INK
from hytasker_core.model.campaign import Campaign
from hytasker_core.reports.splits import chosen_split, splits_story

if TYPE_CHECKING:
    from matplotlib.figure import Figure

TITLE = "Tasks done, by how the money is split"
_ON_THE_DAY = "on the day"
_EXPECTED = "expected"
_CHOICE = "HyTasker's choice"
_WIDTH = 280
_HEIGHT = 136
_LEFT = 26
_RIGHT = 274
_TOP = 22
_BOTTOM = 104
_LEAST_SPAN = 10
"""In tasks. A flat result should look flat."""


def _task_range(splits: pd.DataFrame) -> tuple[int, int]:
    """The ends of the axis, at multiples of five."""
    tasks = splits[["estimate", "real"]].to_numpy()
    high = int(np.ceil(tasks.max() / 5) * 5)
    low = max(min(int(tasks.min() // 5 * 5), high - _LEAST_SPAN), 0)
    return low, max(high, low + _LEAST_SPAN)


def _ends(campaign: Campaign, splits: pd.DataFrame) -> tuple[str, str]:
    """What the first and the last split mean. Pins and a lack of people keep them from the budget's ends."""
    first = splits["cents"].iloc[0]
    last = splits["cents"].iloc[-1]
    return (
        f"{campaign.money(first)} on recruits" if first else "all on sending",
        "all on recruits" if last == campaign.budget_cents else f"{campaign.money(last)} on recruits",
    )


def splits_html(campaign: Campaign, splits: pd.DataFrame) -> str:
    low, high = _task_range(splits)
    chosen = chosen_split(splits)
    x = pd.Series(np.linspace(_LEFT, _RIGHT, len(splits)), splits.index)
    y = _BOTTOM + (splits[["estimate", "real"]] - low) / (high - low) * (_TOP - _BOTTOM)

    def line(column: str, style: str) -> str:
        points = " ".join(f"{across:.1f},{up:.1f}" for across, up in zip(x, y[column], strict=True))
        return f'<polyline points="{points}" fill="none" stroke-linejoin="round" {style}/>'

    def text(words: object, across: float, up: float, anchor: str, colour: str = "currentColor") -> str:
        return (
            f'<text x="{across:.1f}" y="{up:.1f}" text-anchor="{anchor}" fill="{colour}">{as_html(str(words))}</text>'
        )

    left_end, right_end = _ends(campaign, splits)
    parts = [
        f'<path d="M{_LEFT} {_TOP}V{_BOTTOM}H{_RIGHT}" fill="none" stroke="{GREY}"/>',
        text(high, _LEFT - 4, _TOP + 4, "end"),
        text(low, _LEFT - 4, _BOTTOM + 2, "end"),
        text(left_end, _LEFT, _BOTTOM + 14, "start"),
        text(right_end, _RIGHT, _BOTTOM + 14, "end"),
        line("real", f'stroke="{GREY}" stroke-width="1.3"'),
        line("estimate", f'stroke="{GREEN}" stroke-width="3"'),
        f'<path d="M{x[chosen]:.1f} {_TOP - 6}V{_BOTTOM}" stroke="currentColor" stroke-dasharray="2 3"/>',
        f'<circle cx="{x[chosen]:.1f}" cy="{y["estimate"][chosen]:.1f}" r="4" fill="currentColor"/>',
        text(_CHOICE, min(max(x[chosen], _LEFT + 46), _RIGHT - 46), _TOP - 10, "middle"),
        text(f"━ {_EXPECTED}", _LEFT, _HEIGHT - 3, "start", GREEN),
        text(f"─ {_ON_THE_DAY}", _LEFT + 76, _HEIGHT - 3, "start", GREY),
    ]
    return (
        f'<div class="splits"><b>{TITLE}</b><svg viewBox="0 0 {_WIDTH} {_HEIGHT}" font-size="12" role="img">'
        f"<title>{as_html(splits_story(campaign, splits))}</title>{''.join(parts)}</svg></div>"
    )


def splits_file(campaign: Campaign, splits: pd.DataFrame, caption: str, file_format: str) -> bytes:
    from hytasker_core.figures.printing import printed  # Matplotlib is slow to import.

    return printed(lambda: _figure(campaign, splits, caption), file_format)


def _figure(campaign: Campaign, splits: pd.DataFrame, caption: str) -> "Figure":
    from hytasker_core.figures.printing import captioned_page, plain_panel

    figure, caption_inches = captioned_page(3.9, caption and f"{splits_story(campaign, splits)} {caption}")
    height = figure.get_figheight()
    axes = figure.add_axes((0.1, (caption_inches + 0.6) / height, 0.87, 2.9 / height))
    chosen = chosen_split(splits)
    axes.plot(splits["real"], color=GREY, label=_ON_THE_DAY.capitalize())
    axes.plot(splits["estimate"], color=GREEN, linewidth=3, label="Expected from earlier days")
    axes.plot([chosen], [splits["estimate"][chosen]], "o", color=PRINT_INK, markersize=9, label=_CHOICE, clip_on=False)
    plain_panel(axes, TITLE)
    left_end, right_end = _ends(campaign, splits)
    axes.set(ylim=_task_range(splits), ylabel="Tasks done", xlabel=f"Recruits: from {left_end} to {right_end}")
    axes.locator_params(integer=True, min_n_ticks=1)
    axes.legend(frameon=False)
    return figure
