"""Why each method of a comparison did as it did, told from the run's own numbers."""

from collections import Counter

import numpy as np

from hytasker_core.base.arrays import Bools
from hytasker_core.base.text import counted, listed, sentence
from hytasker_core.experiments.crowds import Crowd
from hytasker_core.methods.table import mixing_method
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.outcome import Outcome, Reason, Status
from hytasker_core.reports.headline import SLIGHT_SHARE, is_pure
from hytasker_core.simulation.comparison import PlayedComparison

_CLEAR_DIFFERENCE = 0.1
"""Between two shares."""
_FEWEST_TO_JUDGE = 5
_MISSES = {
    Reason.OUT_OF_REACH: "where none of them goes",
    Reason.WORKERS_FULL: "because those near were at their task limit",
    Reason.NO_MONEY: "when the money ran out",
}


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
    campaign = comparison.campaign
    sentences = []
    if outcome.recruits:
        pinned = counted(len(outcome.recruits), "pinned recruit")
        done = counted(outcome.count(Status.OPPORTUNISTIC), "task")
        sentences.append(f"{campaign.money(outcome.recruiting_cents)} went to {pinned}, who did {done}.")
    reasons = Counter(task.reason for task in outcome.tasks if task.reason)
    sentences.append(_who_can_be_sent(comparison, outcome, reasons))
    if reasons and comparison.accepts.any():
        misses = [_miss_text(reason, count) for reason, count in reasons.most_common()]
        sentences.append(f"They missed {listed(misses)}.")
    if free := len(free_tasks(campaign, outcome)):
        sentences.append(f"{counted(free, 'task')} cost nothing, because a worker stood there.")
    return " ".join(sentences)


def _who_can_be_sent(comparison: PlayedComparison, outcome: Outcome, reasons: Counter[Reason]) -> str:
    """It says "only" where a lack of people is behind most of the tasks that were missed."""
    campaign = comparison.campaign
    sendable = len(campaign.participatory)
    willing = int(comparison.accepts.sum())
    if not sendable:
        return "There is nobody to send."
    if not willing:
        return f"{sendable:,} can be sent, but nobody accepts a route."
    for_lack_of_people = reasons[Reason.OUT_OF_REACH] + reasons[Reason.WORKERS_FULL]
    is_the_limit = for_lack_of_people > max(reasons.total() / 2, SLIGHT_SHARE * len(outcome.tasks))
    only = "only " if is_the_limit else ""
    if willing < sendable:
        text = f"{sendable:,} can be sent, and {only}{counted(willing, 'accepts', 'accept')}"
    else:
        text = f"{only}{sendable:,} of the {sendable + len(campaign.opportunistic):,} can be sent"
    unspent_cents = campaign.budget_cents - outcome.spent_cents
    if is_the_limit and unspent_cents > SLIGHT_SHARE * campaign.budget_cents:
        text += f", so {campaign.money_roughly(unspent_cents)} stays unspent"
    return sentence(text)


def _miss_text(reason: Reason, tasks: int) -> str:
    if reason in _MISSES:
        return f"{tasks:,} {_MISSES[reason]}"
    return f"{tasks:,} because {reason.text}"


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
    if rival not in comparison.outcomes or not is_pure(comparison.outcomes[rival]) or not theirs.any():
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
    if gap > SLIGHT_SHARE * len(comparison.campaign.tasks):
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
    second_claim = "The paper also expects BP-Hybrid to do this less."
    return f"{text} {second_claim} That {holds}: its recruits did {rivals:.0%} outside."


def _share_of_recruits(outcome: Outcome, among: Bools) -> float | None:
    """Of these tasks that were done, the share that recruits did. None if they are too few to tell."""
    done = among & ~_has_status(outcome, Status.UNDONE)
    if done.sum() < _FEWEST_TO_JUDGE:
        return None
    return float(_has_status(outcome, Status.OPPORTUNISTIC)[done].mean())
