"""The two bar charts of a comparison of methods: who did the tasks, and where the budget went.

On a page they are plain HTML, since a browser takes longer to start plotly than to draw the maps above them. The
styles are inline, since a notebook shows them too. The ceiling is the most tasks that any method could complete.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from hytasker_core.figures.charts.style import FAINT_GREY
from hytasker_core.figures.maps.svg import escape_html
from hytasker_core.figures.palette import BLACK, BLUE, GREY, ORANGE, WHITE
from hytasker_core.figures.picture import ChartPicture, Picture, made_up_label
from hytasker_core.methods.table import title_of
from hytasker_core.model.outcome import Status
from hytasker_core.reports.caption import caption
from hytasker_core.simulation.comparison import PlayedComparison

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Every bar has three segments: for recruits, for sent workers, and for what is left over.
_SEGMENT_COLOURS = (BLUE, ORANGE, FAINT_GREY)
_SEGMENT_TEXT_COLOURS = (WHITE, BLACK, "transparent")
_DIGIT_SHARE = 0.025
"""The share of a bar's width that one digit needs."""
_PRINT_SEGMENTS = (
    ("Recruits", BLUE, WHITE),
    ("Sent workers", ORANGE, BLACK),
    ("Not done, or not spent", "#E2E3E5", ""),
)
"""For each segment of a saved chart: its label in the one legend of both charts, its colour, and that of its number."""
_PRINT_DIGIT_SHARE = 0.0045
"""The share of a saved bar's width that one digit needs, for each point of its size."""
_PAPER_ROW_INCHES = 0.42
_TITLE_INCHES = 0.5
_MIN_ROWS = 3
"""One bar or two are no thicker than this many would be."""
_NAME_SHARE_OF_ROW = 0.85
_NAME_INCHES = 2.1
_POINTS_PER_ROW_INCH = 50
"""Keeps numbers within the height of their bars, where there are many."""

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


class _Chart(NamedTuple):
    """A bar for each method."""

    title: str
    labels: Sequence[str]
    """The names of the segments of every bar."""
    bars: Sequence[_Bar]
    ceiling: int | None = None

    @property
    def ceiling_label(self) -> str:
        return f"The most possible: {self.ceiling:,}"


def bar_charts(comparison: PlayedComparison) -> str:
    """Give the HTML of both charts, which are side by side where there is room."""
    style = "display:flex;flex-wrap:wrap;gap:1rem 2.5rem;margin-bottom:1rem"
    return f'<div style="{style}">{_chart_html(_tasks_chart(comparison))}{_chart_html(_budget_chart(comparison))}</div>'


def _tasks_chart(comparison: PlayedComparison) -> _Chart:
    bars = [
        _Bar(method, [outcome.count(status) for status in Status], f"{outcome.completed:,}")
        for method, outcome in comparison.outcomes.items()
    ]
    labels = ("By recruits", "By sent workers", "Not done")
    return _Chart("Tasks done, by kind of worker", labels, bars, comparison.ceiling)


def _budget_chart(comparison: PlayedComparison) -> _Chart:
    campaign = comparison.campaign
    bars = []
    for method, outcome in comparison.outcomes.items():
        unspent_cents = campaign.budget_cents - outcome.spent_cents
        segments = [outcome.recruiting_cents / 100, outcome.dispatch.pay_cents / 100, unspent_cents / 100]
        bars.append(_Bar(method, segments, campaign.money(outcome.spent_cents)))
    return _Chart("Where the budget went", ("Recruits", "Routes", "Not spent"), bars)


def _chart_html(chart: _Chart) -> str:
    """Write a chart with its legend."""
    rows = ""
    for bar in chart.bars:
        rows += f"<span>{escape_html(title_of(bar.method))}</span>"
        rows += _bar_html(chart.labels, bar.segments, chart.ceiling)
        rows += f"<b>{escape_html(bar.total_text)}</b>"
    legend = ""
    for label, colour in zip(chart.labels, _SEGMENT_COLOURS, strict=True):
        legend += _legend_entry(label, colour, width=".8em")
    if chart.ceiling is not None:
        legend += _legend_entry(chart.ceiling_label, GREY, width="2px")
    return (
        f'<div class="bars" style="flex:1 1 20rem"><b>{escape_html(chart.title)}</b><div style="font-size:.875em">'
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


@dataclass(frozen=True, kw_only=True, eq=False)
class _BarsPicture(ChartPicture):
    tasks: _Chart
    budget: _Chart

    @property
    def panel_count(self) -> int:
        return 2

    @property
    def _row_count(self) -> int:
        return max(len(self.tasks.bars), _MIN_ROWS)

    @property
    def paper_inches(self) -> float:
        return _TITLE_INCHES + _PAPER_ROW_INCHES * self._row_count

    @property
    def alt_text(self) -> str:
        rows = [
            f"{title_of(tasks.method)}: {tasks.total_text} for {budget.total_text}"
            for tasks, budget in zip(self.tasks.bars, self.budget.bars, strict=True)
        ]
        return f"Bar charts of the tasks done and the money spent. {'; '.join(rows)}."

    def draw(self, panels: list["Axes"]) -> None:
        from hytasker_core.figures.layout.chart_page import panel_inches  # Matplotlib is slow to import.

        tasks_axes, budget_axes = panels
        _, height_inches = panel_inches(tasks_axes)
        row_inches = (height_inches - _TITLE_INCHES) / self._row_count
        page_points = tasks_axes.xaxis.label.get_fontproperties().get_size_in_points()
        points = min(page_points, _POINTS_PER_ROW_INCH * row_inches)
        _draw_bars(tasks_axes, self.tasks, points)
        tasks_axes.set_title("Tasks done")
        _draw_bars(budget_axes, self.budget, points)
        budget_axes.set_title("Money spent")
        _write_names(tasks_axes, [title_of(bar.method) for bar in self.tasks.bars], row_inches, points)


def bars_picture(comparison: PlayedComparison) -> Picture:
    """Give both charts as a picture to save."""
    return _BarsPicture(
        tasks=_tasks_chart(comparison),
        budget=_budget_chart(comparison),
        title="Who did the tasks, and where the money went",
        caption=caption(comparison),
        label=made_up_label(comparison.campaign.has_made_up_people),
    )


def _draw_bars(axes: "Axes", chart: _Chart, points: float) -> None:
    """Draw a chart's bars, each with its total after it, and with each segment's value where that fits."""
    length = max(sum(bar.segments) for bar in chart.bars) or 1
    for row, bar in enumerate(chart.bars):
        start = 0.0
        for value, (label, colour, text_colour) in zip(bar.segments, _PRINT_SEGMENTS, strict=True):
            axes.barh(row, value, left=start, height=0.7, color=colour, label=label)
            text = f"{value:,.0f}"
            if text_colour and value / length >= _PRINT_DIGIT_SHARE * points * (len(text) + 0.5):
                axes.text(
                    start + value / 2, row, text, ha="center", va="center_baseline", color=text_colour, size=points
                )
            start += value
        total = axes.annotate(bar.total_text, (length, row), (5, 0), textcoords="offset points")
        total.set(va="center_baseline", size=points, weight="bold")
    if chart.ceiling is not None:
        axes.axvline(chart.ceiling, color=GREY, linewidth=1.5, label=chart.ceiling_label, clip_on=False)
    axes.set(xlim=(0, length), ylim=(max(len(chart.bars), _MIN_ROWS) - 0.5, -0.5), xticks=[], yticks=[])
    axes.spines[:].set_visible(False)


def _write_names(axes: "Axes", names: Sequence[str], row_inches: float, points: float) -> None:
    """Write a name to the left of each bar, all in the largest size at which each fits its row."""
    from hytasker_core.figures.layout.text import fitted, wrapped  # Matplotlib is slow to import.

    points = min(fitted(name, _NAME_INCHES, _NAME_SHARE_OF_ROW * row_inches, points).points for name in names)
    for row, name in enumerate(names):
        lines = wrapped(name, _NAME_INCHES, points).lines
        label = axes.annotate("\n".join(lines), (0, row), (-6, 0), textcoords="offset points")
        label.set(ha="right", va="center", size=points)
