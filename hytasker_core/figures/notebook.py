"""Results as a notebook shows them.

Maps and charts are pictures and styles are inline, so they need no network, and survive where scripts are stripped:
in a notebook that is not trusted, or on a repository's web page.
"""

import base64
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING

import pandas as pd

from hytasker_core.base.text import counted, shortened
from hytasker_core.experiments.gain import GainMap, has_a_gain
from hytasker_core.experiments.sweep import Sweep
from hytasker_core.figures.charts.comparison import bar_charts
from hytasker_core.figures.charts.data import calls_figure
from hytasker_core.figures.charts.gain_map import gain_map_figure
from hytasker_core.figures.charts.sweep import gaps_figure
from hytasker_core.figures.export import COUNT_NOTE
from hytasker_core.figures.maps.svg import as_html
from hytasker_core.figures.scenes.outcomes import comparison_scenes, usual_layers
from hytasker_core.figures.scenes.plan import day_scene, plan_scene
from hytasker_core.figures.scenes.scene import Scene
from hytasker_core.figures.scenes.towers import towers_scene
from hytasker_core.methods.table import label_of, title_of
from hytasker_core.model.dataset import Dataset
from hytasker_core.model.settings import FIELDS
from hytasker_core.planning.day import CampaignDay
from hytasker_core.planning.plan import Plan
from hytasker_core.reports import claims
from hytasker_core.reports import day as day_sheets
from hytasker_core.reports import plan as plan_sheets
from hytasker_core.reports.caption import caption, what_limits
from hytasker_core.reports.effects import map_key, sweep_headline
from hytasker_core.reports.made_up import TRUST, rehearsal_note, trust_in
from hytasker_core.reports.outcomes import method_table, verdict
from hytasker_core.reports.payout import payout_sheet
from hytasker_core.reports.preplanned import plan_proof, preplanned_routes
from hytasker_core.simulation.comparison import PlayedComparison

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_DPI, _WIDTH_PIXELS = 170, 720
_MOST_MAPS, _MOST_ROWS, _LONGEST_CELL = 8, 12, 90


def dataset_html(dataset: Dataset) -> str:
    sizes = {"towers": dataset.towers, "people": dataset.user_ids, "calls": dataset.calls, "days": dataset.days}
    counts = {name: f"{len(things):,}" for name, things in sizes.items()}  # type: ignore[arg-type]
    counts |= {"from": str(dataset.days[0]), "to": str(dataset.days[-1])}
    return _page(
        dataset.title,
        _maps([towers_scene(dataset)], "Map of the towers, by their number of calls"),
        _picture(lambda: calls_figure(dataset), "Calls by day and by hour"),
        _table("", pd.DataFrame([counts])),
        _small([TRUST * dataset.is_made_up]),
    )


def comparison_html(comparison: PlayedComparison) -> str:
    campaign, mapped = comparison.campaign, list(comparison.outcomes)[:_MOST_MAPS]
    rest = len(comparison.outcomes) - len(mapped)
    table = method_table(comparison).rename(index=title_of).drop(columns=["offline_seconds", "online_seconds"])
    return _page(
        verdict(comparison),
        _maps(comparison_scenes(comparison, mapped, usual_layers(campaign)), "Maps of who did which task"),
        bar_charts(comparison),
        _table("", table.reset_index(), len(table)),
        _small([f"There is no room for {counted(rest, 'more map')}." * bool(rest), *what_limits(comparison)]),
        _small([COUNT_NOTE, caption(comparison), trust_in(campaign), *campaign.notes]),
    )


def sweep_html(sweep: Sweep, results: pd.DataFrame) -> str:
    def by_value(title: str, table: pd.DataFrame) -> str:
        return _table(title, table.rename(index=str).rename_axis(FIELDS[sweep.setting].label).reset_index(), len(table))

    return _page(
        sweep_headline(sweep, results),
        _picture(lambda: gaps_figure(sweep, results), "Charts of the tasks completed"),
        by_value("Tasks completed", claims.means_table(results).rename(columns=label_of)),
        by_value("Gaps in tasks, on the same scenarios", claims.pairs_table(results)),
        _small([claims.sweep_caption(sweep, results), TRUST * sweep.base.dataset.is_made_up]),
    )


def two_way_sweep_html(sweep: Sweep, results: pd.DataFrame) -> str:
    means = claims.means_table(results).rename(columns=label_of).rename_axis([sweep.setting, sweep.by])
    picture = ""
    if has_a_gain(set(results["method"])):
        gain_map = GainMap.of(sweep, results)
        picture = _picture(lambda: gain_map_figure(gain_map, map_key(gain_map)), "Map of when mixing pays")
    return _page(
        sweep_headline(sweep, results),
        picture,
        _table("Tasks completed", means.reset_index(), len(means)),
        _small([claims.sweep_caption(sweep, results), TRUST * sweep.base.dataset.is_made_up]),
    )


def plan_html(plan: Plan) -> str:
    campaign = plan.campaign
    return _page(
        plan_sheets.plan_summary(plan),
        _maps([plan_scene(plan)], "Map of the plan"),
        _table("Routes", preplanned_routes(plan)),
        "" if campaign.has_made_up_people else _table("Recruits", plan_sheets.recruit_list(plan)),
        _table(plan_sheets.unreachable_title(plan), plan_sheets.unreachable_list(plan)),
        _small([plan_sheets.where_to_recruit(plan) * campaign.has_made_up_people, plan_proof(plan)]),
        _small([COUNT_NOTE * campaign.has_calls, plan_sheets.plan_caption(plan), trust_in(campaign)]),
    )


def day_html(day: CampaignDay, notes: Sequence[str]) -> str:
    return _page(
        day_sheets.day_summary(day),
        _small(notes),
        _maps([day_scene(day)], "Map of the day"),
        _table("Owed, if every route that stands is finished", payout_sheet(day)),
        _table("Left out", day_sheets.left_out_sheet(day)),
        _small([day_sheets.round_proof(day), plan_sheets.plan_caption(day.plan), rehearsal_note(day.campaign)]),
    )


def _page(headline: str, *parts: str) -> str:
    # The classes keep MathJax from reading two amounts of dollars as a formula.
    return (
        f'<div class="tex2jax_ignore mathjax_ignore" style="max-width:{_WIDTH_PIXELS}px">'
        f'<p style="font-size:1.2em;font-weight:600;margin:.4em 0">{as_html(headline)}</p>{"".join(parts)}</div>'
    )


def _maps(scenes: Sequence[Scene], words: str) -> str:
    from hytasker_core.figures.maps.print_map import print_map  # Matplotlib is slow to import.

    return _picture(lambda: print_map(scenes, ""), words)


def _picture(draw: Callable[[], "Figure"], words: str) -> str:
    from hytasker_core.figures.printing import printed

    content = base64.b64encode(printed(draw, "png", _DPI)).decode()
    return f'<img alt="{words}" style="display:block;width:100%;margin:.5em 0" src="data:image/png;base64,{content}">'


def _table(title: str, table: pd.DataFrame, most: int = _MOST_ROWS) -> str:
    if table.empty:
        return ""
    shown = table.loc[:, (table != "").any()].head(most)
    shown = shown.map(lambda cell: shortened(cell, _LONGEST_CELL) if isinstance(cell, str) else cell)
    more = f" (the first {most} of {len(table):,})" * (len(table) > most)
    heading = title and f'<p style="font-weight:600;margin:.8em 0 .2em">{title}{more}</p>'
    cells = shown.to_html(index=False, border=0, na_rep="", float_format="{:,.2f}".format)
    return f'{heading}<div style="overflow-x:auto">{cells}</div>'


def _small(sentences: Iterable[str]) -> str:
    text = " ".join(filter(None, sentences))
    return text and f'<p style="font-size:.9em;opacity:.75;margin:.5em 0">{as_html(text)}</p>'
