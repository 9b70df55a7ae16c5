"""The small print under a comparison: its settings, what the streets changed, and what limits the result.

A comparison plays several methods on the same tasks and workers, on one test day. An outcome is one method's result.
"The paper" is the one that published the HyTasker method.
"""

from collections.abc import Collection, Iterable

from hytasker_core.base.text import counted
from hytasker_core.methods.table import label_of
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.outcome import Outcome
from hytasker_core.model.settings import DEFAULTS, FIELDS, Settings
from hytasker_core.reports.distances import campaign_distance_phrases, what_streets_change
from hytasker_core.reports.phrases import uncapitalised
from hytasker_core.simulation.comparison import PlayedComparison

_MAIN_SETTINGS = ("budget", "tasks", "workers", "gamma", "mu", "seed", "test_day", "currency", "travel", "distance")
"""The settings that `unusual_settings` skips, since captions have their own wording for them."""


def caption(comparison: PlayedComparison) -> str:
    """Describe a comparison's data and settings well enough to repeat it.

    γ is the share of workers who can be recruited, and μ the share of the others who accept a route.
    """
    campaign = comparison.campaign
    settings = campaign.settings
    parts = [
        f"budget {campaign.money(campaign.budget_cents)}",
        counted(len(campaign.tasks), "task"),
        f"{len(campaign.opportunistic):,} people to recruit and {len(campaign.participatory):,} to send",
        f"γ {settings.gamma:g}",
        f"μ {settings.mu:g}",
        *unusual_settings(settings),
        *campaign_distance_phrases(campaign),
        f"seed {settings.seed}",
    ]
    history = counted(len(comparison.history_days), "day")
    return f"{comparison.data_name}, {comparison.test_day} after {history} of history: {', '.join(parts)}."


def unusual_settings(settings: Settings, omitted: Collection[str] = ()) -> list[str]:
    """Give a phrase with the label and value of each minor setting that differs from its default, the paper's value."""
    phrases = []
    for name, field in FIELDS.items():
        if name in _MAIN_SETTINGS or name in omitted:
            continue
        value = getattr(settings, name)
        if value != getattr(DEFAULTS, name):
            phrases.append(f"{uncapitalised(field.label)} {field.write(value)}")
    return phrases


def street_effect(comparison: PlayedComparison) -> str:
    """Say how much longer routes are on streets than on the grid, for the best method whose workers travel at all."""
    campaign = comparison.campaign
    with_travel = [outcome for outcome in comparison.outcomes.values() if _has_travel(outcome)]
    if not with_travel:
        return what_streets_change(campaign)
    best = _best_outcome(campaign, with_travel)
    return what_streets_change(campaign, best.dispatch.routes, f"{label_of(best.method)}'s")


def limit_notes(comparison: PlayedComparison) -> list[str]:
    """Say whether more money or a better method could help, as far as that is known.

    The ceiling, if it was computed, is the most tasks that any method could complete.
    """
    campaign = comparison.campaign
    best = _best_outcome(campaign, comparison.outcomes.values())
    lines = []
    if 0 < best.spent_cents < campaign.budget_cents / 2:
        lines.append("Money is not the limit here. Lower the budget to see how the methods cope.")
    if comparison.ceiling is not None:
        lines.append(
            f"Even knowing the test day, no method could complete more than {counted(comparison.ceiling, 'task')} "
            f"with this budget and these workers: a better method can win at most "
            f"{max(comparison.ceiling - best.completed, 0):,} more."
        )
    return lines


def _has_travel(outcome: Outcome) -> bool:
    return any(route.length_cm for route in outcome.dispatch.routes)


def _best_outcome(campaign: Campaign, outcomes: Iterable[Outcome]) -> Outcome:
    """Pick the outcome whose completed tasks are worth most. Ties go to the cheapest."""
    return max(outcomes, key=lambda outcome: (outcome.worth(campaign.tasks), -outcome.spent_cents))
