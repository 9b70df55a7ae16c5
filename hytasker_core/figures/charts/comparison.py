"""The two bar charts of a comparison.

They are plain HTML, since a browser takes longer to start plotly than to draw the maps above them. The styles are
inline, since a notebook shows them too.
"""

from collections.abc import Sequence

from hytasker_core.figures.charts.style import FAINT
from hytasker_core.figures.maps.svg import as_html
from hytasker_core.figures.palette import BLUE, GREY, ORANGE
from hytasker_core.methods.table import title_of
from hytasker_core.model.outcome import Status
from hytasker_core.simulation.comparison import PlayedComparison

_PAINTS = ((BLUE, "#FFFFFF"), (ORANGE, "#000000"), (FAINT, "transparent"))
_ROOM_FOR_A_DIGIT = 0.025
"""As a share of the bar."""

_ROWS_STYLE = (
    "display:grid;grid-template-columns:fit-content(45%) 1fr auto;gap:.35rem .6rem;align-items:center;margin:.5rem 0"
)
_BAR_STYLE = "display:flex;position:relative;line-height:1.5rem;min-height:1.5rem;text-align:center;white-space:nowrap"
_CEILING_STYLE = f"position:absolute;top:-.2rem;bottom:-.2rem;border-left:2px solid {GREY}"

_Row = tuple[str, Sequence[float], str]
"""A method's id, the parts of its bar, and its total in words."""


def bar_charts(comparison: PlayedComparison) -> str:
    """Side by side, where there is room."""
    style = "display:flex;flex-wrap:wrap;gap:1rem 2.5rem;margin-bottom:1rem"
    return f'<div style="{style}">{_tasks_chart(comparison)}{_budget_chart(comparison)}</div>'


def _tasks_chart(comparison: PlayedComparison) -> str:
    rows = [
        (method, [outcome.count(status) for status in Status], f"{outcome.completed:,}")
        for method, outcome in comparison.outcomes.items()
    ]
    parts = ("By recruits", "By sent workers", "Not done")
    return _stacked("Tasks done, by kind of worker", parts, rows, comparison.ceiling)


def _budget_chart(comparison: PlayedComparison) -> str:
    campaign, rows = comparison.campaign, []
    for method, outcome in comparison.outcomes.items():
        cents = outcome.recruiting_cents, outcome.dispatch.pay_cents, campaign.budget_cents - outcome.spent_cents
        rows.append((method, [part / 100 for part in cents], campaign.money(outcome.spent_cents)))
    return _stacked("Where the budget went", ("Recruits", "Routes", "Not spent"), rows)


def _stacked(title: str, parts: Sequence[str], rows: Sequence[_Row], ceiling: int | None = None) -> str:
    cells = "".join(
        f"<span>{as_html(title_of(method))}</span>{_bar(parts, values, ceiling)}<b>{as_html(total)}</b>"
        for method, values, total in rows
    )
    key = [(part, f"width:.8em;background:{colour}") for part, (colour, _) in zip(parts, _PAINTS, strict=True)]
    key += [] if ceiling is None else [(f"The most possible: {ceiling:,}", f"width:2px;background:{GREY}")]
    legend = "".join(
        f'<span><i style="display:inline-block;height:.8em;{paint}"></i> {as_html(label)}</span>'
        for label, paint in key
    )
    return (
        f'<div class="bars" style="flex:1 1 20rem"><b>{as_html(title)}</b><div style="font-size:.875em">'
        f'<div style="{_ROWS_STYLE}">{cells}</div>'
        f'<div style="display:flex;flex-wrap:wrap;gap:.2em 1.3em">{legend}</div></div></div>'
    )


def _bar(parts: Sequence[str], values: Sequence[float], ceiling: int | None) -> str:
    whole, pieces = sum(values), []
    for part, value, (colour, ink) in zip(parts, values, _PAINTS, strict=True):
        if value > 0:
            share, number = value / whole, f"{value:,.0f}"
            shown = number if share >= _ROOM_FOR_A_DIGIT * (len(number) + 0.5) else ""
            style = f"width:{share:.2%};background:{colour};color:{ink}"
            pieces.append(f'<span title="{part}: {round(value, 2):,.10g}" style="{style}">{shown}</span>')
    if ceiling is not None and whole:
        pieces.append(f'<i style="{_CEILING_STYLE};left:{ceiling / whole:.2%}"></i>')
    return f'<div class="bar" style="{_BAR_STYLE}">{"".join(pieces)}</div>'
