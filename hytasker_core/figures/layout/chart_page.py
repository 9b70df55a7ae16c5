"""Lay out a chart on its page: panels side by side, and under them one legend. Lengths are in inches."""

from typing import Any

from matplotlib.axes import Axes

from hytasker_core.figures.layout.legend import FittedLegend
from hytasker_core.figures.layout.page import Page, Rect
from hytasker_core.figures.layout.text import fitted, wrapped
from hytasker_core.figures.picture import SLIDE_HEIGHT, ChartPicture
from hytasker_core.figures.printing import FAINT_INK

_PAPER_POINTS = 10
_SLIDE_POINTS = 12
_USUAL_FOOT_HEIGHT = 0.5
_LEGEND_GAP = 0.08
_MAX_SLIDE_LEGEND_HEIGHT = 0.9
_MAX_PAPER_LEGEND_HEIGHT = 4
_LINE_KEY_LENGTH = 2
"""Long enough to show a line's dashes, as a multiple of the size of the letters."""


def draw_chart(page: Page, chart: ChartPicture) -> None:
    """Have a chart draw itself, and fit its panels, legend and label on the page."""
    points = _PAPER_POINTS
    max_legend_height: float = _MAX_PAPER_LEGEND_HEIGHT
    if page.is_slide:
        points = _SLIDE_POINTS
        max_legend_height = _MAX_SLIDE_LEGEND_HEIGHT
    # Until the layout is made, the panels have about their final size, by which a chart can choose its letters.
    height = chart.paper_inches
    if page.is_slide:
        height = SLIDE_HEIGHT - page.head_height - _USUAL_FOOT_HEIGHT
    whole_width = {"left": 0, "right": 1, "bottom": 0, "top": height / page.figure.get_figheight(), "wspace": 0}
    panels = list(page.figure.subplots(1, chart.panel_count, squeeze=False)[0])
    page.figure.subplots_adjust(**whole_width)
    for axes in panels:
        _style_panel(axes, points)
    chart.draw(panels)
    for axes in panels:
        _fit_title(axes, page.body_width / len(panels), points + 1)

    legend = FittedLegend(_legend_keys(panels), page.body_width, max_legend_height, points, key_length=_LINE_KEY_LENGTH)
    label = wrapped(chart.label, page.body_width, points - 3)
    foot_height = label.height + legend.height + _LEGEND_GAP
    body = page.open_body(chart.paper_inches + foot_height)
    label.write(page.figure, body.right, body.bottom + label.height, "right", FAINT_INK)
    legend.draw(page.figure, body.left + body.width / 2, body.bottom + label.height + legend.height / 2)
    room = Rect(body.left, body.bottom + foot_height, body.width, body.height - foot_height)
    page.figure.set_layout_engine("constrained", rect=page.shares(room), wspace=0.05)


def _style_panel(axes: Axes, points: float) -> None:
    """Give a panel its sizes of letters, faint horizontal grid lines, and no frame at the top or right."""
    axes.tick_params(labelsize=points - 1)
    axes.xaxis.label.set_fontsize(points)
    axes.yaxis.label.set_fontsize(points)
    axes.spines[["top", "right"]].set_visible(False)
    axes.set_axisbelow(True)
    axes.grid(axis="y", alpha=0.3)


def _fit_title(axes: Axes, column_width: float, points: float) -> None:
    """Move a panel's title to the left, in bold, and wrap it to the panel's width."""
    title = fitted(axes.get_title(), 0.8 * column_width, 0.45, points, "bold")
    axes.set_title("")
    axes.set_title("\n".join(title.lines), loc="left", fontsize=title.points, weight="bold")


def _legend_keys(panels: list[Axes]) -> list[tuple[str, Any]]:
    """Give each label once, with the first artist that has it."""
    keys: dict[str, Any] = {}
    for axes in panels:
        for artist, label in zip(*axes.get_legend_handles_labels(), strict=True):
            keys.setdefault(label, artist)
    return list(keys.items())
