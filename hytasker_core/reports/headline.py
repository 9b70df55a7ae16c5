"""The headline of a comparison of methods: whether mixing paid, and every method's score.

The two pure methods use one kind of worker each: "opp" only recruits people who do tasks in passing (opportunistic),
and "par" only sends workers out (participatory). The paper's hybrids, HyTasker and BP-Hybrid, mix the two. A method's
score is the worth of the tasks that it did, which is their number unless the user gave them a worth.
"""

from hytasker_core.base.text import counted, listed, sentence
from hytasker_core.methods.table import HYBRIDS, METHODS, PURE_METHODS, label_of, mixing_method
from hytasker_core.model.outcome import Outcome, Status
from hytasker_core.model.tasks import Tasks
from hytasker_core.reports.outcomes import verdict
from hytasker_core.simulation.comparison import PlayedComparison

SLIGHT_SHARE = 0.05
"""A gap between methods of up to this share of the tasks is slight: another seed often reverses it."""
_PURE_NAMES = {"opp": "recruits alone", "par": "sent workers alone"}
_MAX_NAMED = len(METHODS)
"""How many methods a headline names. Only a comparison with many users' methods, as in a classroom, has more."""


def headline(comparison: PlayedComparison) -> str:
    """Rank the methods in one sentence, which opens with whether mixing paid if that can be judged."""
    if len(comparison.outcomes) == 1:
        return verdict(comparison)
    tasks = comparison.campaign.tasks
    ranked = sorted(comparison.outcomes.values(), key=lambda outcome: -outcome.worth(tasks))
    hybrid = _hybrid_to_judge(comparison)
    if hybrid is not None:
        # The judged hybrid comes first, even if the other one had more luck.
        ranked.remove(hybrid)
        return f"{_judge_mixing(comparison, hybrid)}: {_scores_text(tasks, [hybrid, *ranked])}."
    if ranked[0].method in METHODS:
        return sentence(_scores_text(tasks, ranked))
    return f"{_scores_text(tasks, ranked)}."  # A user's name for their method keeps its case.


def is_pure(outcome: Outcome) -> bool:
    """Whether this is a pure method's outcome, with one kind of worker. Even "par" must take any pinned recruits."""
    return outcome.method == "opp" or (outcome.method == "par" and not outcome.recruits)


def _scores_text(tasks: Tasks, ranked: list[Outcome]) -> str:
    """List the scores in this order. Past the first `_MAX_NAMED`, only the pure methods are named."""
    named = [outcome for rank, outcome in enumerate(ranked) if rank < _MAX_NAMED or outcome.method in PURE_METHODS]
    first, *others = named
    if tasks.has_worth:
        scores = [f"{_method_name(first)} did tasks worth {first.worth(tasks):,.10g} of {tasks.worth.sum():,.10g}"]
    else:
        scores = [f"{_method_name(first)} did {first.completed:,} of {counted(len(tasks), 'task')}"]
    scores += [f"{_method_name(outcome)} {outcome.worth(tasks):,.10g}" for outcome in others]
    if unnamed_count := len(ranked) - len(named):
        scores.append(counted(unnamed_count, "other method"))
    return listed(scores, len(scores))


def _method_name(outcome: Outcome) -> str:
    if is_pure(outcome):
        return _PURE_NAMES[outcome.method]
    if outcome.method in METHODS:
        return label_of(outcome.method).replace(", ", " with ")  # A comma would read as the start of the next name.
    return outcome.method


def _hybrid_to_judge(comparison: PlayedComparison) -> Outcome | None:
    """Pick the outcome that stands for mixing. None unless one of the paper's hybrids ran beside both pure methods."""
    outcomes = comparison.outcomes
    method = mixing_method(outcomes)
    has_both_pure = all(pure in outcomes and is_pure(outcomes[pure]) for pure in PURE_METHODS)
    if method not in HYBRIDS or not has_both_pure:
        return None
    return outcomes[method]


def _judge_mixing(comparison: PlayedComparison, hybrid: Outcome) -> str:
    """Say in a few words how the hybrid did against the better of the two pure methods."""
    if not (hybrid.count(Status.OPPORTUNISTIC) and hybrid.count(Status.PARTICIPATORY)):
        return "Nothing was mixed"
    tasks = comparison.campaign.tasks
    pure_outcomes = [comparison.outcomes[method] for method in PURE_METHODS]
    better_pure = max(pure_outcomes, key=lambda outcome: (outcome.worth(tasks), -outcome.spent_cents))
    gain = hybrid.worth(tasks) - better_pure.worth(tasks)
    if gain > SLIGHT_SHARE * tasks.worth.sum():
        return "Mixing pays"
    if gain > 0:
        return "Mixing gains little"
    saved_cents = better_pure.spent_cents - hybrid.spent_cents
    if gain == 0 and saved_cents > SLIGHT_SHARE * comparison.campaign.budget_cents:
        return "Mixing only saves money"
    return "Mixing gains no task"
