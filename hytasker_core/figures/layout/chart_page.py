"""Lay out a chart on its page: panels side by side, and under them one legend. Lengths are in inches."""

from collections.abc import Callable
from itertools import pairwise
from typing import Any

from matplotlib.axes import Axes
from matplotlib.layout_engine import ConstrainedLayoutEngine

from hytasker_core.figures.layout.legend import FittedLegend
from hytasker_core.figures.layout.page import Page, Rect
from hytasker_core.figures.layout.sizes import SLIDE_HEIGHT
from hytasker_core.figures.layout.text import TextBlock, fitted, wrapped
from hytasker_core.figures.printing import FAINT_INK
from hytasker_core.reports.phrases import joined

_PAPER_POINTS = 10
_SLIDE_POINTS = 12
_USUAL_FOOT_HEIGHT = 0.5
_MAX_TITLE_HEIGHT = 0.42
_LEGEND_GAP = 0.08
_TOP_GAP = 0.04
_MAX_SLIDE_LEGEND_HEIGHT = 0.9
_MAX_PAPER_LEGEND_HEIGHT = 4
_SLANTED_LINE_HEIGHTS = 1.4
"""The room that a slanted label needs along its axis, as a multiple of its height."""
_LINE_KEY_LENGTH = 2
"""Long enough to show a line's dashes, as a multiple of the size of the letters."""


def draw_chart(
    page: Page, draw: Callable[[list[Axes]], None], panel_count: int, paper_inches: float, slide_key: str, label: str
) -> None:
    """Have a chart draw itself, and fit it on the page. `ChartPicture` describes the arguments."""
    points = _PAPER_POINTS
    key = ""
    max_legend_height: float = _MAX_PAPER_LEGEND_HEIGHT
    if page.is_slide:
        points = _SLIDE_POINTS
        max_legend_height = _MAX_SLIDE_LEGEND_HEIGHT
        key = slide_key
    height = paper_inches
    if page.is_slide:
        height = SLIDE_HEIGHT - page.head_height - _USUAL_FOOT_HEIGHT
    # Until the layout is made, the panels have about their final size, by which a chart can choose its letters.
    page.figure.subplots_adjust(left=0, right=1, bottom=0, top=height / page.figure.get_figheight(), wspace=0)
    panels = list(page.figure.subplots(1, panel_count, squeeze=False)[0])
    for axes in panels:
        _style_panel(axes, points)
    draw(panels)

    legend = FittedLegend(_legend_keys(panels), page.body_width, max_legend_height, points, key_length=_LINE_KEY_LENGTH)
    small_print = _small_print(key, label, page.body_width, points - 2.5)
    foot_height = small_print.height + legend.height + _LEGEND_GAP
    body = page.open_body(paper_inches + foot_height)
    small_print.write(page.figure, body.right, body.bottom + small_print.height, "right", FAINT_INK)
    legend.draw(page.figure, body.left + body.width / 2, body.bottom + small_print.height + legend.height / 2, "center")
    room = Rect(body.left, body.bottom + foot_height, body.width, body.height - foot_height - _TOP_GAP)
    layout = ConstrainedLayoutEngine(rect=page.shares(room), wspace=0.05)
    layout.execute(page.figure)  # Only this tells how wide the panels are.
    for axes in panels:
        _fit_title(axes, points + 1)
        _fit_axis_labels(axes, points)
        _slant_crowded_ticks(axes)
    layout.execute(page.figure)


def _small_print(key: str, label: str, width: float, points: float) -> TextBlock:
    """Set the two on one line, or else one under the other."""
    together = wrapped(joined(" ", [key, label]), width, points)
    if len(together.lines) <= 1:
        return together
    return TextBlock(wrapped(key, width, points).lines + wrapped(label, width, points).lines, points)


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


def _slant_crowded_ticks(axes: Axes) -> None:
    """Turn the labels under a panel if any two would touch, and turn them upright if there are very many."""
    labels = [label for label in axes.get_xticklabels() if label.get_text()]
    boxes = [label.get_window_extent().padded(1) for label in labels]
    if not any(first.overlaps(second) for first, second in pairwise(boxes)):
        return
    line_pixels = max(box.height for box in boxes)
    room_pixels = axes.bbox.width / len(boxes)
    for label in labels:
        if room_pixels > _SLANTED_LINE_HEIGHTS * line_pixels:
            label.set(rotation=45, ha="right", rotation_mode="anchor")
        else:
            points = label.get_fontproperties().get_size_in_points()
            label.set(rotation=90, size=points * min(room_pixels / line_pixels, 1))


def panel_inches(axes: Axes) -> tuple[float, float]:
    """Give a panel's width and height. While a chart draws, they still include the room for its ticks and titles."""
    return axes.bbox.width / axes.figure.dpi, axes.bbox.height / axes.figure.dpi


def _legend_keys(panels: list[Axes]) -> list[tuple[str, Any]]:
    """Give each label once, with the first artist that has it."""
    keys: dict[str, Any] = {}
    for axes in panels:
        for artist, label in zip(*axes.get_legend_handles_labels(), strict=True):
            keys.setdefault(label, artist)
    return list(keys.items())
