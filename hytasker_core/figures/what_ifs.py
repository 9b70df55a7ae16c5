"""What-ifs side by side as pictures to save, and their figures as HTML.

A result is what comes of one what-if. The first is the baseline, which the others are set against.
"""

import textwrap
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import pandas as pd

from hytasker_core.figures.maps.map_picture import MapPicture
from hytasker_core.figures.maps.svg import escape_html
from hytasker_core.figures.palette import BLUE, GREY
from hytasker_core.figures.picture import ChartPicture, Picture, made_up_label
from hytasker_core.figures.scenes.what_ifs import change_scenes, what_if_scenes
from hytasker_core.reports.what_ifs import (
    COST_ROW,
    SPEND_ROW,
    TASKS_ROW,
    changes_title,
    cost_text,
    figures_title,
    score_text,
    side_by_side_caption,
    side_by_side_headline,
    spend_text,
    tasks_text,
)
from hytasker_core.what_ifs.alternatives import Result

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_NAME_LINE_CHARACTERS = 15
_ROOM_FOR_LABELS = 1.9
"""The length of a panel's axis, as a multiple of its longest bar."""


@dataclass(frozen=True)
class WhatIfPictures:
    """All that is shown of some results side by side."""

    maps: MapPicture
    changes: MapPicture | None
    """The tasks gained and lost against the baseline. None if no other result is in its town."""
    figures: Picture


def what_if_pictures(results: Sequence[Result], layers: Collection[str]) -> WhatIfPictures:
    """Make the pictures of two or more results. `layers` name the extras on the map of a played day."""
    caption = side_by_side_caption(results)
    scenes = what_if_scenes(results, layers)
    changes = None
    if changed_scenes := change_scenes(results, scenes):
        changes = MapPicture(scenes=changed_scenes, title=changes_title(results), caption=caption)
    label = made_up_label(any(result.campaign.has_made_up_people for result in results))
    return WhatIfPictures(
        maps=MapPicture(scenes=scenes, title=side_by_side_headline(results), caption=caption),
        changes=changes,
        figures=_FiguresPicture(results=results, title=figures_title(results), caption=caption, label=label),
    )


def figures_html(figures: pd.Series) -> str:
    """Write one result's column of `side_by_side_table` as a small table."""
    rows = [
        f"<tr><th>{escape_html(str(label))}</th><td>{escape_html(text or '–')}</td></tr>"
        for label, text in figures.items()
    ]
    return f'<table class="figures">{"".join(rows)}</table>'


@dataclass(frozen=True, kw_only=True, eq=False)
class _FiguresPicture(ChartPicture):
    """Bars of the tasks done, the spend and the cost per task."""

    results: Sequence[Result]

    @property
    def panel_count(self) -> int:
        return 3

    @property
    def paper_inches(self) -> float:
        return 0.6 + 0.55 * len(self.results)

    @property
    def alt_text(self) -> str:
        return " ".join(f"{result.name}: {score_text(result)}." for result in self.results)

    def draw(self, panels: list["Axes"]) -> None:
        tasks_axes, spend_axes, cost_axes = panels
        results = self.results
        _draw_bars(tasks_axes, TASKS_ROW, [(result.tasks_done, tasks_text(result)) for result in results])
        _draw_bars(spend_axes, SPEND_ROW, [(result.spent_cents, spend_text(result)) for result in results])
        _draw_bars(cost_axes, COST_ROW, [(result.cents_per_task or 0, cost_text(result)) for result in results])
        names = [textwrap.fill(result.name, _NAME_LINE_CHARACTERS) for result in results]
        tasks_axes.set_yticks(range(len(names)), names)


def _draw_bars(axes: "Axes", title: str, bars: Sequence[tuple[float, str]]) -> None:
    """Draw a bar for each length and label, from the top down. The first, the baseline's, is grey."""
    lengths = [length for length, _ in bars]
    colours = [GREY] + [BLUE] * (len(bars) - 1)
    drawn = axes.barh(range(len(bars)), lengths, height=0.6, color=colours)
    axes.bar_label(drawn, [label for _, label in bars], padding=3, weight="bold", in_layout=False)
    axes.set(title=title, xticks=[], yticks=[], xlim=(0, _ROOM_FOR_LABELS * max(lengths) or 1))
    axes.invert_yaxis()
    axes.grid(visible=False)
    axes.tick_params(length=0)
    axes.spines["bottom"].set_visible(False)
