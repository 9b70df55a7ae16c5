"""The two bar charts of a comparison of methods: who did the tasks, and where the budget went.

They are plain HTML, since a browser takes longer to start plotly than to draw the maps above them. The styles are
inline, since a notebook shows them too. The ceiling is the most tasks that any method could complete.
"""

from collections.abc import Sequence
from typing import NamedTuple

from hytasker_core.figures.charts.style import FAINT_GREY
from hytasker_core.figures.maps.svg import escape_html
from hytasker_core.figures.palette import BLACK, BLUE, GREY, ORANGE, WHITE
from hytasker_core.methods.table import title_of
from hytasker_core.model.outcome import Status
from hytasker_core.simulation.comparison import PlayedComparison

# Every bar has three segments: for recruits, for sent workers, and for what is left over.
_SEGMENT_COLOURS = (BLUE, ORANGE, FAINT_GREY)
_SEGMENT_TEXT_COLOURS = (WHITE, BLACK, "transparent")
_DIGIT_SHARE = 0.025
"""The share of a bar's width that one digit needs."""

_ROWS_STYLE = (
    "display:grid;grid-template-columns:fit-content(45%) 1fr auto;gap:.35rem .6rem;align-items:center;margin:.5rem 0"
)
_BAR_STYLE = "display:flex;position:relative;line-height:1.5rem;min-height:1.5rem;text-align:center;white-space:nowrap"
_CEILING_STYLE = f"position:absolute;top:-.2rem;bottom:-.2rem;border-left:2px solid {GREY}"


class _Bar(NamedTuple):
    """One method's row in a chart."""

    method: str
    segments: Sequence[float]
    total_text: str


def bar_charts(comparison: PlayedComparison) -> str:
    """Give the HTML of both charts, which are side by side where there is room."""
    style = "display:flex;flex-wrap:wrap;gap:1rem 2.5rem;margin-bottom:1rem"
    return f'<div style="{style}">{_tasks_chart(comparison)}{_budget_chart(comparison)}</div>'


def _tasks_chart(comparison: PlayedComparison) -> str:
    bars = [
        _Bar(method, [outcome.count(status) for status in Status], f"{outcome.completed:,}")
        for method, outcome in comparison.outcomes.items()
    ]
    labels = ("By recruits", "By sent workers", "Not done")
    return _stacked_chart("Tasks done, by kind of worker", labels, bars, comparison.ceiling)


def _budget_chart(comparison: PlayedComparison) -> str:
    campaign = comparison.campaign
    bars = []
    for method, outcome in comparison.outcomes.items():
        unspent_cents = campaign.budget_cents - outcome.spent_cents
        segments = [outcome.recruiting_cents / 100, outcome.dispatch.pay_cents / 100, unspent_cents / 100]
        bars.append(_Bar(method, segments, campaign.money(outcome.spent_cents)))
    return _stacked_chart("Where the budget went", ("Recruits", "Routes", "Not spent"), bars)


def _stacked_chart(title: str, labels: Sequence[str], bars: Sequence[_Bar], ceiling: int | None = None) -> str:
    """Write a chart with its legend. `labels` name the segments of every bar."""
    rows = ""
    for bar in bars:
        rows += f"<span>{escape_html(title_of(bar.method))}</span>"
        rows += _bar_html(labels, bar.segments, ceiling)
        rows += f"<b>{escape_html(bar.total_text)}</b>"
    legend = ""
    for label, colour in zip(labels, _SEGMENT_COLOURS, strict=True):
        legend += _legend_entry(label, colour, width=".8em")
    if ceiling is not None:
        legend += _legend_entry(f"The most possible: {ceiling:,}", GREY, width="2px")
    return (
        f'<div class="bars" style="flex:1 1 20rem"><b>{escape_html(title)}</b><div style="font-size:.875em">'
        f'<div style="{_ROWS_STYLE}">{rows}</div>'
        f'<div style="display:flex;flex-wrap:wrap;gap:.2em 1.3em">{legend}</div></div></div>'
    )


def _legend_entry(label: str, colour: str, width: str) -> str:
    swatch = f'<i style="display:inline-block;height:.8em;width:{width};background:{colour}"></i>'
    return f"<span>{swatch} {escape_html(label)}</span>"


def _bar_html(labels: Sequence[str], segments: Sequence[float], ceiling: int | None) -> str:
    """Write a bar, with each segment's value where it fits, and a line at the ceiling if there is one."""
    total = sum(segments)
    pieces = []
    for label, value, colour, text_colour in zip(
        labels, segments, _SEGMENT_COLOURS, _SEGMENT_TEXT_COLOURS, strict=True
    ):
        if value <= 0:
            continue
        share = value / total
        text = f"{value:,.0f}"
        if share < _DIGIT_SHARE * (len(text) + 0.5):
            text = ""
        style = f"width:{share:.2%};background:{colour};color:{text_colour}"
        pieces.append(f'<span title="{label}: {round(value, 2):,.10g}" style="{style}">{text}</span>')
    if ceiling is not None and total:
        pieces.append(f'<i style="{_CEILING_STYLE};left:{ceiling / total:.2%}"></i>')
    return f'<div class="bar" style="{_BAR_STYLE}">{"".join(pieces)}</div>'
