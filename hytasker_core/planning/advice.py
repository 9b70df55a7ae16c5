"""What would get a task done, in words."""

import math
from collections.abc import Iterator

from hytasker_core.base.text import counted, listed
from hytasker_core.geo.travel import CM_PER_KM
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.outcome import Reason
from hytasker_core.model.user_lists import UserLists
from hytasker_core.routing.unserved import Diagnosis

_WITH_NOBODY_NEAR = {
    Reason.NO_DISPATCH: "plan by a method that sends workers, such as HyTasker+",
    Reason.NO_WAY: "check its coordinates, use a wider street file, or add a volunteer who starts there",
    Reason.NO_WORTH: "give it a worth above 0",
    Reason.OUT_OF_REACH: "add a volunteer who starts near it, or give one a max_km in place of their region",
    Reason.NOBODY_FREE: "add a volunteer who can be sent out",
}


def advice_for(campaign: Campaign, user_lists: UserLists, miss: Diagnosis) -> str:
    if miss.worker is None:
        return _WITH_NOBODY_NEAR[miss.reason]
    who = user_lists.label(campaign.participatory.ids[miss.worker])
    if miss.reason is Reason.NOT_SENT:
        return f"dispatch again: {who} is free for it"
    if miss.reason is Reason.NOT_EXTENDED:
        return f"move it to {who}, for {_more(campaign, miss)} more"
    steps = [f"allow {who} {lacks}"] if (lacks := lacking(campaign, miss)) else []
    steps += [f"add {campaign.money(miss.excess_cents)} to the budget"] * bool(miss.excess_cents)
    return ", and ".join(steps) + ("" if lacks else f", for {who} to go")


def lacking(campaign: Campaign, miss: Diagnosis) -> str:
    """Such as "1 more task and 0.4 km more". Empty if only money is short."""
    return listed(list(_lacks(campaign, miss)))


def _lacks(campaign: Campaign, miss: Diagnosis) -> Iterator[str]:
    if miss.excess_tasks:
        yield counted(miss.excess_tasks, "more task")
    if miss.excess_cm:
        yield f"{math.ceil(miss.excess_cm / CM_PER_KM * 100) / 100:,.2f} km more"
    if miss.excess_seconds:
        yield counted(math.ceil(miss.excess_seconds / 60), "more minute") + _whose_hours(campaign, miss.worker or 0)


def _whose_hours(campaign: Campaign, worker: int) -> str:
    """Empty if only the worker's own hold them back."""
    limits, settings = campaign.participatory.limits[worker], campaign.settings
    own_start = limits.free_from is not None and limits.free_from >= settings.dispatch_time
    own_end = limits.free_until is not None and limits.free_until < settings.day_end
    binds = {
        "their own hours": own_start or own_end or limits.max_hours is not None,
        "the tasks' hours": campaign.tasks.has_hours,
        "a later end of the day": not own_end and limits.max_hours is None,
        "an earlier dispatch": not own_start and limits.max_hours is None and campaign.has_calls,
    }
    ways = [words for words, holds in binds.items() if holds]
    return "" if ways == ["their own hours"] else f" (through {' or '.join(ways)})"


def _more(campaign: Campaign, miss: Diagnosis) -> str:
    return f"{miss.extra_cm / CM_PER_KM:,.2f} km" + f" and {campaign.money(miss.extra_cents)}" * bool(miss.extra_cents)
