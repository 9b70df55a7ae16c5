"""Tasks that a plan leaves out of everyone's reach, and what would help."""

from collections.abc import Sequence

import numpy as np

from hytasker_core.base.arrays import Bools, Ints
from hytasker_core.base.text import counted, sentence
from hytasker_core.geo.travel import CM_PER_KM, NO_WAY
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.dataset import Calls, Dataset
from hytasker_core.model.money import cents
from hytasker_core.model.outcome import Reason
from hytasker_core.model.user_lists import MOST_MONEY, UserLists
from hytasker_core.planning.advice import advice_for
from hytasker_core.routing.unserved import diagnose_unserved, route_states
from hytasker_core.scenario.scenario import Briefing


def advice_for_unreachable(
    dataset: Dataset, briefing: Briefing, recruits: Sequence[int], user_lists: UserLists
) -> dict[int, str]:
    """A task is unreachable if no recruit was ever seen there and nobody can be sent there in time."""
    campaign, settings = briefing.campaign, briefing.campaign.settings
    sites, workers = campaign.tasks.site_towers, campaign.participatory
    distance = campaign.travel.distances_cm(workers.start, campaign.tasks.site_places)
    in_region = campaign.reach & (workers.acceptance_rate > 0)[:, None] & (distance < NO_WAY)
    if campaign.has_constraints:
        standing = route_states(campaign, (), workers.acceptance_rate > 0)
        alone = list(
            diagnose_unserved(campaign, campaign.tasks.first_at_site.tolist(), standing, cents(MOST_MONEY)).values()
        )
        sendable = np.array([miss.reason is Reason.NOT_SENT for miss in alone])
    else:
        sendable = (in_region & (distance <= campaign.tariff.longest_cm[1])).any(axis=0)
    passed = briefing.history.opportunistic.counts(campaign.visit_columns)[list(recruits)].any(axis=0)
    calls = dataset.calls.on(briefing.history.days, settings.day_start, settings.day_end)
    advice = {}
    for site in np.flatnonzero(~sendable & ~passed):
        opens, closes = campaign.tasks.hours[:, campaign.tasks.first_at_site[site]]
        there = calls[calls.tower == sites[site]]
        mends = [
            _whom_to_ask(dataset, campaign, there[(opens <= there.second) & (there.second <= closes)], user_lists),
            advice_for(campaign, user_lists, alone[site])
            if campaign.has_constraints
            else _how_to_send(campaign, distance[:, site], in_region[:, site]),
        ]
        advice[site] = sentence(", or ".join(filter(None, mends)))
    return {task: advice[site] for task, site in enumerate(campaign.tasks.site) if site in advice}


def _whom_to_ask(dataset: Dataset, campaign: Campaign, calls_there: Calls, user_lists: UserLists) -> str:
    days = np.bincount(np.unique(np.column_stack([calls_there.user, calls_there.day]), axis=0)[:, 0])
    for user in np.argsort(-days, kind="stable")[: np.count_nonzero(days)]:
        if dataset.is_made_up:
            return "recruit someone who passes there"
        name = dataset.user_ids[user]
        if name not in user_lists.excluded and name not in campaign.participatory.ids:
            action = (
                f"pin {name}"
                if name in campaign.opportunistic.ids or not user_lists.roster
                else f"add {name} to the roster"
            )
            return f"{action}, who was there on {counted(days[user], 'day')}"
    return ""


def _how_to_send(campaign: Campaign, distance_cm: Ints, in_region: Bools) -> str:
    if in_region.any():
        return "dispatch earlier, since nobody gets there in time"
    if not np.any(distance_cm < NO_WAY):
        return "add a worker to send who starts there" + ", since no way leads there" * bool(len(distance_cm))
    if campaign.has_made_up_people:
        return "find a worker who starts there"
    nearest = distance_cm.argmin()
    km = distance_cm[nearest] / CM_PER_KM
    return f"ask {campaign.participatory.ids[nearest]}, {km:.1f} km away, to start there"
