"""Explain why each method of a comparison did as it did, from the run's numbers.

A recruit (an opportunistic worker) does the tasks that they pass anyway, and a sent (participatory) worker is paid to
travel to tasks. The two pure methods use one kind each: "opp" only recruits, and "par" only sends. A mixing method,
such as HyTasker or BP-Hybrid, splits the budget between both. `comparison.accepts` marks who would accept a route.
"""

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
"""One share must exceed another by more than this for a claim to hold."""
_FEWEST_TASKS_TO_JUDGE = 5
_UNSERVED_PHRASES = {
    Reason.OUT_OF_REACH: "where none of them goes",
    Reason.WORKERS_FULL: "because those near were at their task limit",
    Reason.NO_MONEY: "when the money ran out",
}
"""Why tasks were left undone. Each phrase completes a sentence such as "They missed 5 ..."."""


def causes(comparison: PlayedComparison) -> dict[str, str]:
    """Explain the result of each pure method and of one mixing method. The keys are the methods' ids."""
    outcomes = comparison.outcomes
    explanations = {}
    if "opp" in outcomes:
        explanations["opp"] = _explain_recruiting_only(comparison.campaign, outcomes["opp"])
    if "par" in outcomes:
        explanations["par"] = _explain_sending_only(comparison, outcomes["par"])
    if method := mixing_method(outcomes):
        explanations[method] = _explain_mixing(comparison, outcomes[method])
    return explanations


def _explain_recruiting_only(campaign: Campaign, outcome: Outcome) -> str:
    recruits = len(outcome.recruits)
    missed = outcome.count(Status.UNDONE)
    if not len(campaign.opportunistic):
        return "There is nobody to recruit."
    if not recruits:
        return "The budget pays for no recruit."
    if not missed:
        return f"{counted(recruits, 'recruit')} passed every task."
    if recruits == len(campaign.opportunistic):
        hired = f"Everybody was recruited ({recruits:,})."
    else:
        hired = f"The money pays for {counted(recruits, 'recruit')}."
    return f"{hired} Their ways missed {counted(missed, 'task')}."


def _explain_sending_only(comparison: PlayedComparison, outcome: Outcome) -> str:
    campaign = comparison.campaign
    sentences = []
    if outcome.recruits:  # Even this method must recruit those whom the user has pinned.
        pinned = counted(len(outcome.recruits), "pinned recruit")
        done = counted(outcome.count(Status.OPPORTUNISTIC), "task")
        sentences.append(f"{campaign.money(outcome.recruiting_cents)} went to {pinned}, who did {done}.")
    reasons = Counter(result.reason for result in outcome.tasks if result.reason)
    sentences.append(_who_can_be_sent(comparison, outcome, reasons))
    if reasons and comparison.accepts.any():
        phrases = [_unserved_phrase(reason, count) for reason, count in reasons.most_common()]
        sentences.append(f"They missed {listed(phrases)}.")
    if free_count := len(free_tasks(campaign, outcome)):
        sentences.append(f"{counted(free_count, 'task')} cost nothing, because a worker stood there.")
    return " ".join(sentences)


def _who_can_be_sent(comparison: PlayedComparison, outcome: Outcome, reasons: Counter[Reason]) -> str:
    """Say how many workers can be sent, with "only" where a lack of people is behind most of the undone tasks."""
    campaign = comparison.campaign
    sendable = len(campaign.participatory)
    willing = int(comparison.accepts.sum())
    if not sendable:
        return "There is nobody to send."
    if not willing:
        return f"{sendable:,} can be sent, but nobody accepts a route."
    undone_for_lack_of_people = reasons[Reason.OUT_OF_REACH] + reasons[Reason.WORKERS_FULL]
    lacks_people = undone_for_lack_of_people > max(reasons.total() / 2, SLIGHT_SHARE * len(outcome.tasks))
    only = ""
    if lacks_people:
        only = "only "
    if willing < sendable:
        text = f"{sendable:,} can be sent, and {only}{counted(willing, 'accepts', 'accept')}"
    else:
        text = f"{only}{sendable:,} of the {sendable + len(campaign.opportunistic):,} can be sent"
    unspent_cents = campaign.budget_cents - outcome.spent_cents
    if lacks_people and unspent_cents > SLIGHT_SHARE * campaign.budget_cents:
        text += f", so {campaign.money_roughly(unspent_cents)} stays unspent"
    return sentence(text)


def _unserved_phrase(reason: Reason, task_count: int) -> str:
    if reason in _UNSERVED_PHRASES:
        return f"{task_count:,} {_UNSERVED_PHRASES[reason]}"
    return f"{task_count:,} because {reason.text}"


def free_tasks(campaign: Campaign, outcome: Outcome) -> list[int]:
    """List the tasks that sent workers did where they stood, before they set out, and for no fee."""
    if campaign.tariff.cents_per_task:
        return []
    free = []
    for route in outcome.dispatch.routes:
        travelled_cm = campaign.legs_cm(route.worker, route.tasks).cumsum()
        free += [task for task, cm_so_far in zip(route.tasks, travelled_cm, strict=False) if not cm_so_far]
    return free


def _explain_mixing(comparison: PlayedComparison, outcome: Outcome) -> str:
    if outcome.recruits:
        by_recruits = _contribution(comparison, outcome, Status.OPPORTUNISTIC, "par", "sending alone")
        opening = f"{counted(len(outcome.recruits), 'recruit')} did {by_recruits}."
    else:
        opening = "It recruited nobody."
    if not outcome.dispatch.routes:
        return f"{opening} Nobody was sent."
    by_sent_workers = _contribution(comparison, outcome, Status.PARTICIPATORY, "opp", "recruits alone")
    return f"{opening} Sent workers did {by_sent_workers}."


def _contribution(comparison: PlayedComparison, outcome: Outcome, kind: Status, rival: str, rival_name: str) -> str:
    """Say how many tasks one `kind` of worker did, and how many of them `rival`, the method without it, missed."""
    is_by_kind = _has_status(outcome, kind)
    text = counted(int(is_by_kind.sum()), "task")
    if rival not in comparison.outcomes or not is_pure(comparison.outcomes[rival]) or not is_by_kind.any():
        return text
    gained = int((is_by_kind & _has_status(comparison.outcomes[rival], Status.UNDONE)).sum())
    if not gained:
        return f"{text}, none of which {rival_name} missed"
    return f"{text}, {gained} of which {rival_name} missed"


def _has_status(outcome: Outcome, status: Status) -> Bools:
    """Mark each task that ended with this status."""
    return np.array([result.status is status for result in outcome.tasks], dtype=bool)


def hybrid_gap_note(comparison: PlayedComparison) -> str:
    """Warn against reading much into the gap between HyTasker and BP-Hybrid. Empty unless both ran."""
    outcomes = comparison.outcomes
    if "hytasker" not in outcomes or "bp-hybrid" not in outcomes:
        return ""
    gap = abs(outcomes["hytasker"].completed - outcomes["bp-hybrid"].completed)
    difference = "BP-Hybrid tries random splits of the money, and HyTasker simulates all."
    if gap > SLIGHT_SHARE * len(comparison.campaign.tasks):
        return f"{difference} They are {gap:,} apart, but one scenario cannot tell that from luck."
    return f"{difference} A small gap between them is mostly luck, either way."


def where_recruits_worked(comparison: PlayedComparison) -> str:
    """Judge the paper's claim that recruits do the tasks where few can be sent. Empty unless HyTasker ran.

    The text goes with a map that is shaded orange where most people to send are.
    """
    outcomes = comparison.outcomes
    if "hytasker" not in outcomes:
        return ""
    campaign = comparison.campaign
    claim = "The HyTasker paper expects recruits to do the tasks where few can be sent."
    crowd = Crowd.to_send(campaign, comparison.accepts)
    is_outside = crowd.density_at(campaign.tasks.place) < crowd.usual_density
    share_outside = _share_done_by_recruits(outcomes["hytasker"], is_outside)
    share_inside = _share_done_by_recruits(outcomes["hytasker"], ~is_outside)
    if share_outside is None:
        return f"{claim} That cannot be judged here, with so few tasks done outside the orange."
    if share_inside is None:
        return f"{claim} That cannot be judged here, with so few tasks done inside the orange."

    text = (
        f"{claim} Here that {_judge_larger(share_outside, share_inside)}: of what HyTasker did outside the orange, "
        f"recruits did {share_outside:.0%}, and of what it did inside, {share_inside:.0%}."
    )
    if "bp-hybrid" not in outcomes:
        return text
    rival_share = _share_done_by_recruits(outcomes["bp-hybrid"], is_outside)
    if rival_share is None:
        return text
    return (
        f"{text} The paper also expects BP-Hybrid to do this less. "
        f"That {_judge_larger(share_outside, rival_share)}: its recruits did {rival_share:.0%} outside."
    )


def _judge_larger(share: float, other_share: float) -> str:
    """Give the verb for the claim that `share` is clearly the larger."""
    if share > other_share + _CLEAR_DIFFERENCE:
        return "holds"
    return "does not show"


def _share_done_by_recruits(outcome: Outcome, is_counted: Bools) -> float | None:
    """Of the marked tasks that were done, give the share that recruits did. None if they are too few to tell."""
    is_done = is_counted & ~_has_status(outcome, Status.UNDONE)
    if is_done.sum() < _FEWEST_TASKS_TO_JUDGE:
        return None
    return float(_has_status(outcome, Status.OPPORTUNISTIC)[is_done].mean())
