"""One line on a comparison: whether mixing paid, and every method's score."""

from hytasker_core.base.text import counted, listed, sentence
from hytasker_core.methods.table import HYBRIDS, METHODS, PURE_METHODS, label_of, mixing_method
from hytasker_core.model.outcome import Outcome, Status
from hytasker_core.reports.outcomes import verdict
from hytasker_core.simulation.comparison import PlayedComparison

SLIGHT_SHARE = 0.05
"""A gap of up to this share of the tasks often changes sides with the seed."""
_PURE_NAMES = {"opp": "recruits alone", "par": "sent workers alone"}
_MOST_NAMED = len(METHODS)
"""Only a class with many methods of its own has more."""


def headline(comparison: PlayedComparison) -> str:
    """Where tasks have a worth, that is the score."""
    if len(comparison.outcomes) == 1:
        return verdict(comparison)
    tasks = comparison.campaign.tasks
    ranked = sorted(comparison.outcomes.values(), key=lambda outcome: -outcome.worth(tasks))
    hybrid = _hybrid_to_judge(comparison)
    if hybrid is not None:  # It comes first, even if the other hybrid had more luck.
        ranked.sort(key=lambda outcome: outcome is not hybrid)
    first, *others = [one for rank, one in enumerate(ranked) if rank < _MOST_NAMED or one.method in PURE_METHODS]

    if tasks.has_worth:
        scores = [f"{_name(first)} did tasks worth {first.worth(tasks):,.10g} of {tasks.worth.sum():,.10g}"]
    else:
        scores = [f"{_name(first)} did {first.completed:,} of {counted(len(tasks), 'task')}"]
    scores += [f"{_name(outcome)} {outcome.worth(tasks):,.10g}" for outcome in others]
    if unnamed := len(ranked) - len(scores):
        scores.append(counted(unnamed, "other method"))
    ranking = listed(scores, len(scores))
    if hybrid is not None:
        return f"{_judgement(comparison, hybrid)}: {ranking}."
    # A user's name for their method keeps its case.
    return sentence(ranking) if first.method in METHODS else f"{ranking}."


def is_pure(outcome: Outcome) -> bool:
    """Even the method that only sends must recruit those who are pinned."""
    return outcome.method == "opp" or (outcome.method == "par" and not outcome.recruits)


def _name(outcome: Outcome) -> str:
    if is_pure(outcome):
        return _PURE_NAMES[outcome.method]
    if outcome.method in METHODS:
        return label_of(outcome.method).replace(", ", " with ")  # A comma would read as the start of the next name.
    return outcome.method


def _hybrid_to_judge(comparison: PlayedComparison) -> Outcome | None:
    """None unless one of the paper's hybrids ran beside both pure methods."""
    outcomes = comparison.outcomes
    method = mixing_method(outcomes)
    if method not in HYBRIDS or not all(pure in outcomes and is_pure(outcomes[pure]) for pure in PURE_METHODS):
        return None
    return outcomes[method]


def _judgement(comparison: PlayedComparison, hybrid: Outcome) -> str:
    if not (hybrid.count(Status.OPPORTUNISTIC) and hybrid.count(Status.PARTICIPATORY)):
        return "Nothing was mixed"
    tasks = comparison.campaign.tasks
    pure = [comparison.outcomes[method] for method in PURE_METHODS]
    better = max(pure, key=lambda outcome: (outcome.worth(tasks), -outcome.spent_cents))
    gain = hybrid.worth(tasks) - better.worth(tasks)
    if gain > SLIGHT_SHARE * tasks.worth.sum():
        return "Mixing pays"
    if gain > 0:
        return "Mixing gains little"
    saved_cents = better.spent_cents - hybrid.spent_cents
    if gain == 0 and saved_cents > SLIGHT_SHARE * comparison.campaign.budget_cents:
        return "Mixing only saves money"
    return "Mixing gains no task"
