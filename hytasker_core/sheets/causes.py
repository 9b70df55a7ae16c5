"""Whether mixing paid in a comparison, and why, told from the run's own numbers."""

from collections import Counter

import numpy as np

from hytasker_core.base.arrays import Bools
from hytasker_core.base.text import counted, listed, sentence
from hytasker_core.campaign.campaign import Campaign
from hytasker_core.experiments.crowds import Crowd
from hytasker_core.methods import METHODS, PURE_METHODS, label_of, mixing_method
from hytasker_core.play.comparison import PlayedComparison
from hytasker_core.play.outcome import Outcome, Reason, Status
from hytasker_core.sheets.outcomes import verdict

_SLIGHT_SHARE = 0.05
"""A gap of up to this share of the tasks often changes sides with the seed."""
_CLEAR_DIFFERENCE = 0.1
"""Between two shares."""
_FEWEST_TO_JUDGE = 5
_MOST_IN_A_HEADLINE = 5


def headline(comparison: PlayedComparison) -> str:
    """What mixing gained over the better pure method, and then every method's score."""
    tasks = comparison.campaign.tasks
    if tasks.has_worth or len(comparison.outcomes) == 1:
        return verdict(comparison)
    gain = _gain_text(comparison)
    ranked = sorted(comparison.outcomes.values(), key=lambda outcome: -outcome.completed)
    if gain:  # The method that the verdict is about comes first, even if the other hybrid had more luck.
        ranked.sort(key=lambda outcome: outcome.method != _hybrid_of(comparison))
    first, *others = ranked
    scores = [f"{_name(first.method)} did {first.completed:,} of {counted(len(tasks), 'task')}"]
    scores += [f"{_name(outcome.method)} {outcome.completed:,}" for outcome in others]
    ranking = listed(scores, _MOST_IN_A_HEADLINE)
    if gain:
        return f"{gain}: {ranking}."
    # A user's name for their method keeps its case.
    return sentence(ranking) if first.method in METHODS else f"{ranking}."


def _hybrid_of(comparison: PlayedComparison) -> str | None:
    """One of the paper's two, which dispatch as the pure method does. So their gain is that of mixing alone."""
    return mixing_method(method for method in comparison.outcomes if method in ("hytasker", "bp-hybrid"))


def _name(method: str) -> str:
    return {"opp": "recruits alone", "par": "sent workers alone"}.get(method, label_of(method))


def _gain_text(comparison: PlayedComparison) -> str:
    """Empty unless both pure methods ran, and a hybrid."""
    outcomes = comparison.outcomes
    mixing = _hybrid_of(comparison)
    if mixing is None or not outcomes.keys() >= set(PURE_METHODS):
        return ""
    gain = outcomes[mixing].completed - max(outcomes[method].completed for method in PURE_METHODS)
    if gain > _SLIGHT_SHARE * len(comparison.campaign.tasks):
        return "Mixing pays"
    return "Mixing gains little" if gain > 0 else "Mixing gains no task"


def causes(comparison: PlayedComparison) -> dict[str, str]:
    """By method, why it did as well as it did: for the pure ones, and for the one that stands for mixing."""
    outcomes = comparison.outcomes
    told = {}
    if "opp" in outcomes:
        told["opp"] = _of_recruits_only(comparison.campaign, outcomes["opp"])
    if "par" in outcomes:
        told["par"] = _of_sending_only(comparison, outcomes["par"])
    if mixing := mixing_method(outcomes):
        told[mixing] = _of_mixing(comparison, outcomes[mixing])
    return told


def _of_recruits_only(campaign: Campaign, outcome: Outcome) -> str:
    recruits = len(outcome.recruits)
    missed = outcome.count(Status.UNDONE)
    if not len(campaign.opportunistic):
        return "There is nobody to recruit."
    if not recruits:
        return "The budget pays for no recruit."
    if not missed:
        return f"{counted(recruits, 'recruit')} passed every task."
    hired = f"The money pays for {counted(recruits, 'recruit')}."
    if recruits == len(campaign.opportunistic):
        hired = f"Everybody was recruited ({recruits:,})."
    return f"{hired} Their ways missed {counted(missed, 'task')}."


def _of_sending_only(comparison: PlayedComparison, outcome: Outcome) -> str:
    people = int(comparison.accepts.sum())
    if not people:
        return "There is nobody to send."
    reasons = Counter(task.reason for task in outcome.tasks if task.reason)
    short_of_people = reasons[Reason.OUT_OF_REACH] + reasons[Reason.WORKERS_FULL]
    is_main_limit = short_of_people > max(reasons.total() / 2, _SLIGHT_SHARE * len(outcome.tasks))
    campaign = comparison.campaign
    who = f"{people:,} of the {len(campaign.opportunistic) + len(campaign.participatory):,} can be sent"
    unspent_cents = campaign.budget_cents - outcome.spent_cents
    sentences = [f"{who}."]
    if is_main_limit and unspent_cents > _SLIGHT_SHARE * campaign.budget_cents:
        sentences = [f"Only {who}, so {campaign.money_roughly(unspent_cents)} stays unspent."]
    elif is_main_limit:
        sentences = [f"Only {who}."]
    if reasons:
        misses = [_miss_text(reason, count) for reason, count in reasons.most_common()]
        sentences.append(f"They missed {listed(misses)}.")
    if free := len(free_tasks(campaign, outcome)):
        sentences.append(f"{counted(free, 'task')} cost nothing, because a worker stood there.")
    return " ".join(sentences)


def _miss_text(reason: Reason, tasks: int) -> str:
    words = {
        Reason.OUT_OF_REACH: "where none of them goes",
        Reason.WORKERS_FULL: "because those near were at their task limit",
        Reason.NO_MONEY: "when the money ran out",
    }
    return f"{tasks:,} {words.get(reason, f'because {reason.text}')}"


def free_tasks(campaign: Campaign, outcome: Outcome) -> list[int]:
    """The tasks that sent workers did where they stood, before they set out, and for no fee."""
    if campaign.tariff.cents_per_task:
        return []
    free = []
    for route in outcome.dispatch.routes:
        travelled_cm = campaign.legs_cm(route.worker, route.tasks).cumsum()
        free += [task for task, so_far in zip(route.tasks, travelled_cm, strict=False) if not so_far]
    return free


def _of_mixing(comparison: PlayedComparison, outcome: Outcome) -> str:
    if outcome.recruits:
        by_recruits = _share_text(comparison, outcome, Status.OPPORTUNISTIC, "par", "sending alone")
        first = f"{counted(len(outcome.recruits), 'recruit')} did {by_recruits}."
    else:
        first = "It recruited nobody."
    if not outcome.dispatch.routes:
        return f"{first} Nobody was sent."
    by_sent_workers = _share_text(comparison, outcome, Status.PARTICIPATORY, "opp", "recruits alone")
    return f"{first} Sent workers did {by_sent_workers}."


def _share_text(comparison: PlayedComparison, outcome: Outcome, kind: Status, rival: str, rival_words: str) -> str:
    """How many tasks one kind of worker did, and how many of them the pure method without that kind missed."""
    theirs = _has_status(outcome, kind)
    text = counted(int(theirs.sum()), "task")
    if rival not in comparison.outcomes or not theirs.any():
        return text
    gained = int((theirs & _has_status(comparison.outcomes[rival], Status.UNDONE)).sum())
    return f"{text}, {gained or 'none'} of which {rival_words} missed"


def _has_status(outcome: Outcome, status: Status) -> Bools:
    return np.array([task.status is status for task in outcome.tasks], dtype=bool)


def between_the_hybrids(comparison: PlayedComparison) -> str:
    """A warning against reading much into the gap between HyTasker and BP-Hybrid. Empty unless both ran."""
    outcomes = comparison.outcomes
    if not outcomes.keys() >= {"hytasker", "bp-hybrid"}:
        return ""
    gap = abs(outcomes["hytasker"].completed - outcomes["bp-hybrid"].completed)
    difference = "BP-Hybrid tries random splits of the money, and HyTasker simulates all."
    if gap > _SLIGHT_SHARE * len(comparison.campaign.tasks):
        return f"{difference} They are {gap:,} apart, but one scenario cannot tell that from luck."
    return f"{difference} A small gap between them is mostly luck, either way."


def where_recruits_worked(comparison: PlayedComparison) -> str:
    """Judge the claim of the paper's map figure by this run. Empty unless HyTasker ran."""
    outcomes = comparison.outcomes
    if "hytasker" not in outcomes:
        return ""
    campaign = comparison.campaign
    claim = "The HyTasker paper expects recruits to do the tasks where few can be sent."
    crowd = Crowd.to_send(campaign, comparison.accepts)
    is_thin = crowd.density_at(campaign.tasks.place) < crowd.usual_density
    outside = _share_of_recruits(outcomes["hytasker"], is_thin)
    inside = _share_of_recruits(outcomes["hytasker"], ~is_thin)
    if outside is None or inside is None:
        side = "outside" if outside is None else "inside"
        return f"{claim} That cannot be judged here, with so few tasks done {side} the orange."

    holds = "holds" if outside > inside + _CLEAR_DIFFERENCE else "does not show"
    text = (
        f"{claim} Here that {holds}: of what HyTasker did outside the orange, recruits did {outside:.0%}, "
        f"and of what it did inside, {inside:.0%}."
    )
    if "bp-hybrid" not in outcomes or (rivals := _share_of_recruits(outcomes["bp-hybrid"], is_thin)) is None:
        return text
    holds = "holds" if outside > rivals + _CLEAR_DIFFERENCE else "does not show"
    return f"{text} It expects less of that with BP-Hybrid, which {holds} ({rivals:.0%} outside)."


def _share_of_recruits(outcome: Outcome, among: Bools) -> float | None:
    """Of these tasks that were done, the share that recruits did. None if they are too few to tell."""
    done = among & ~_has_status(outcome, Status.UNDONE)
    if done.sum() < _FEWEST_TO_JUDGE:
        return None
    return float(_has_status(outcome, Status.OPPORTUNISTIC)[done].mean())
