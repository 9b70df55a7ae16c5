"""Lay out a chart on its page: panels side by side, and under them one legend. Lengths are in inches."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.layout_engine import ConstrainedLayoutEngine

from hytasker_core.figures.layout.legend import FittedLegend
from hytasker_core.figures.layout.page import Page, Rect
from hytasker_core.figures.layout.text import fitted, wrapped
from hytasker_core.figures.picture import SLIDE_HEIGHT, ChartPicture
from hytasker_core.figures.printing import FAINT_INK
from hytasker_core.reports.phrases import joined

_PAPER_POINTS = 10
_SLIDE_POINTS = 12
_USUAL_FOOT_HEIGHT = 0.5
_MAX_TITLE_HEIGHT = 0.42
_LEGEND_GAP = 0.08
_MAX_SLIDE_LEGEND_HEIGHT = 0.9
_MAX_PAPER_LEGEND_HEIGHT = 4
_LINE_KEY_LENGTH = 2
"""Long enough to show a line's dashes, as a multiple of the size of the letters."""


def draw_chart(page: Page, chart: ChartPicture) -> None:
    """Have a chart draw itself, and fit its panels, legend and label on the page."""
    points = _PAPER_POINTS
    small_print = chart.label
    max_legend_height: float = _MAX_PAPER_LEGEND_HEIGHT
    if page.is_slide:
        points = _SLIDE_POINTS
        max_legend_height = _MAX_SLIDE_LEGEND_HEIGHT
        small_print = joined(" ", [chart.slide_key, chart.label])
    height = chart.paper_inches
    if page.is_slide:
        height = SLIDE_HEIGHT - page.head_height - _USUAL_FOOT_HEIGHT
    # Until the layout is made, the panels have about their final size, by which a chart can choose its letters.
    page.figure.subplots_adjust(left=0, right=1, bottom=0, top=height / page.figure.get_figheight(), wspace=0)
    panels = list(page.figure.subplots(1, chart.panel_count, squeeze=False)[0])
    for axes in panels:
        _style_panel(axes, points)
    chart.draw(panels)

    legend = FittedLegend(_legend_keys(panels), page.body_width, max_legend_height, points, key_length=_LINE_KEY_LENGTH)
    label = wrapped(small_print, page.body_width, points - 2.5)
    foot_height = label.height + legend.height + _LEGEND_GAP
    body = page.open_body(chart.paper_inches + foot_height)
    label.write(page.figure, body.right, body.bottom + label.height, "right", FAINT_INK)
    legend.draw(page.figure, body.left + body.width / 2, body.bottom + label.height + legend.height / 2)
    room = Rect(body.left, body.bottom + foot_height, body.width, body.height - foot_height)
    layout = ConstrainedLayoutEngine(rect=page.shares(room), wspace=0.05)
    layout.execute(page.figure)  # Only this tells how wide the panels are.
    for axes in panels:
        _fit_title(axes, points + 1)
        _fit_axis_labels(axes, points)
    layout.execute(page.figure)


def _style_panel(axes: Axes, points: float) -> None:
    """Give a panel its sizes of letters, faint horizontal grid lines, and no frame at the top or right."""
    axes.tick_params(labelsize=points - 1)
    axes.xaxis.label.set_fontsize(points)
    axes.yaxis.label.set_fontsize(points)
    axes.spines[["top", "right"]].set_visible(False)
    axes.set_axisbelow(True)
    axes.grid(axis="y", alpha=0.3)


def _fit_title(axes: Axes, points: float) -> None:
    """Move a panel's title to the left, in bold, and wrap it to the panel's width."""
    width, _ = panel_inches(axes)
    title = fitted(axes.get_title(), width, _MAX_TITLE_HEIGHT, points, "bold")
    axes.set_title("")
    axes.set_title("\n".join(title.lines), loc="left", fontsize=title.points, weight="bold")


def _fit_axis_labels(axes: Axes, points: float) -> None:
    for axis, length in zip((axes.xaxis, axes.yaxis), panel_inches(axes), strict=True):
        label = fitted(axis.label.get_text(), length, _MAX_TITLE_HEIGHT, points)
        axis.label.set(text="\n".join(label.lines), size=label.points)


def panel_inches(axes: Axes) -> tuple[float, float]:
    """Give a panel's width and height. While a chart draws, they still include the room for its ticks and titles."""
    width, height = axes.bbox.size / axes.figure.dpi
    return width, height


def _legend_keys(panels: list[Axes]) -> list[tuple[str, Any]]:
    """Give each label once, with the first artist that has it."""
    keys: dict[str, Any] = {}
    for axes in panels:
        for artist, label in zip(*axes.get_legend_handles_labels(), strict=True):
            keys.setdefault(label, artist)
    return list(keys.items())
