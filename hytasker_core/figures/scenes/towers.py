"""A dataset's towers, by how busy they are."""

from dataclasses import replace

import numpy as np

from hytasker_core.base.text import counted
from hytasker_core.figures.palette import DULL_TO_VIVID, GREY, Symbol, graded_symbols
from hytasker_core.figures.scenes.scene import Mark, Scene
from hytasker_core.geo.places import Towers
from hytasker_core.model.dataset import Dataset

_MOST_MARKS, _MOST_DOTS = 300, 4000
_STEPS = len(DULL_TO_VIVID)


def towers_scene(dataset: Dataset, *, marked: bool = True) -> Scene:
    """Towers by their number of calls. Past what a map can draw, the quietest are left out."""
    towers = dataset.towers
    calls = np.bincount(dataset.calls.tower, minlength=len(towers))
    shown = np.argsort(-calls, kind="stable")[:_MOST_DOTS]
    drawn = Towers.at([towers.ids[at] for at in shown], towers.lat[shown], towers.standard_lon[shown])
    subtitle = f"the busiest {len(shown):,} of {len(towers):,}" if len(shown) < len(towers) else ""
    bare = Scene(
        drawn,
        title="All places in the files",
        subtitle=subtitle,
        scenery=dataset.scenery,
        has_made_up_people=dataset.is_made_up,
    )
    if not marked:
        return bare
    busy = calls[shown[:_MOST_MARKS]]
    busy = busy[busy > 0]
    lows = np.unique(np.quantile(busy, np.arange(_STEPS) / _STEPS, method="lower"))
    highs = [*(lows[1:] - 1), busy.max()]
    grades = graded_symbols([""] * _STEPS, DULL_TO_VIVID, (0.65, 1.15))[-len(lows) :]
    symbols = [replace(grade, label=_span(low, high)) for grade, low, high in zip(grades, lows, highs, strict=True)]
    steps = np.searchsorted(lows, busy, side="right") - 1
    marks = tuple(
        Mark(at, ((symbols[steps[at]], 1),), (f"Tower {drawn.ids[at]}", counted(int(busy[at]), "call")), scale=0.8)
        for at in reversed(range(len(busy)))
    )
    rest = Symbol("Fewer" if calls[shown[len(busy) :]].any() else "No calls", "circle", GREY, size=0.3)
    legend = (*([rest] if len(busy) < len(shown) else []), *symbols)
    return replace(bare, marks=marks, legend=legend, title="Towers", spaced_by=np.arange(len(busy)))


def _span(low: int, high: int) -> str:
    return f"{low:,} to {high:,} calls" if high > low else counted(int(low), "call")
