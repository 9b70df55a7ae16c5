"""Describe a comparison well enough to repeat it."""

from collections.abc import Collection
from functools import partial

from hytasker_core.base.text import counted
from hytasker_core.methods.table import label_of
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.outcome import Outcome
from hytasker_core.model.settings import DEFAULTS, FIELDS, Settings
from hytasker_core.reports.distances import measured_in, what_streets_change
from hytasker_core.simulation.comparison import PlayedComparison

_TOLD_ELSEWHERE = ("budget", "tasks", "workers", "gamma", "mu", "seed", "test_day", "currency", "travel", "distance")


def caption(comparison: PlayedComparison) -> str:
    campaign, settings = comparison.campaign, comparison.campaign.settings
    parts = [
        f"budget {campaign.money(campaign.budget_cents)}",
        counted(len(campaign.tasks), "task"),
        f"{len(campaign.opportunistic):,} people to recruit and {len(campaign.participatory):,} to send",
        f"γ {settings.gamma:g}",
        f"μ {settings.mu:g}",
        *unusual_settings(settings),
        *measured_in(campaign),
        f"seed {settings.seed}",
    ]
    history = counted(len(comparison.history_days), "day")
    return f"{comparison.data_name}, {comparison.test_day} after {history} of history: {', '.join(parts)}."


def unusual_settings(settings: Settings, besides: Collection[str] = ()) -> list[str]:
    """The lesser settings that differ from the paper's."""
    return [
        f"{kind.label[0].lower()}{kind.label[1:]} {kind.write(getattr(settings, name))}"
        for name, kind in FIELDS.items()
        if name not in (*_TOLD_ELSEWHERE, *besides) and getattr(settings, name) != getattr(DEFAULTS, name)
    ]


def street_effect(comparison: PlayedComparison) -> str:
    """Told for the best of the methods that send anybody anywhere."""
    sending = [one for one in comparison.outcomes.values() if any(route.length_cm for route in one.dispatch.routes)]
    if best := max(sending, key=partial(_merit, comparison.campaign), default=None):
        return what_streets_change(comparison.campaign, best.dispatch.routes, f"{label_of(best.method)}'s")
    return what_streets_change(comparison.campaign)


def what_limits(comparison: PlayedComparison) -> list[str]:
    """Say whether more money or a better method could help, as far as that is known."""
    campaign, outcomes = comparison.campaign, comparison.outcomes.values()
    best = max(outcomes, key=partial(_merit, campaign))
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


def _merit(campaign: Campaign, outcome: Outcome) -> tuple[float, int]:
    return outcome.worth(campaign.tasks), -outcome.spent_cents
