"""Carry a day's assignments and reports over to new inputs for the same campaign, such as a longer roster."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.issues import Issue, Remedy
from hytasker_core.base.progress import Progress, silent
from hytasker_core.geo.globe import km_apart
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.decisions import Route
from hytasker_core.model.user_lists import UserLists
from hytasker_core.planning.assignment import Assignment, no_longer_than
from hytasker_core.planning.day import CampaignDay
from hytasker_core.planning.pass_chances import with_tasks_at_the_same_towers
from hytasker_core.planning.plan import Plan
from hytasker_core.planning.planner import Planner

_SAME_PLACE_KM = 0.001


def carried_over(day: CampaignDay, planner: Planner, progress: Progress = silent) -> CampaignDay:
    """Whoever was sent or recruited, and is now excluded or off the roster, has dropped out.

    It is refused where the new inputs would change a task that is known, or the pay for work that is reported.
    """
    user_lists, dropping_out = _keeping_those_given_work(day, planner.trial.user_lists)
    briefing = replace(planner, trial=replace(planner.trial, user_lists=user_lists)).briefing(progress)
    campaign = replace(briefing.campaign, tasks=replace(briefing.campaign.tasks, prefix=day.campaign.tasks.prefix))
    _require_the_same_tasks(day.campaign, campaign)

    plan = replace(
        _with_recruits_of(day, campaign),
        data_name=planner.trial.dataset.title,
        user_lists=user_lists,
        history_days=briefing.history.days,
        day=planner.day,
        method=planner.method,
    )
    people = {*campaign.participatory.ids, *campaign.opportunistic.ids}
    carried = replace(day, plan=plan, assignments=tuple(_assignments_in(campaign, day)), declined=day.declined & people)
    _require_the_same_pay(day, carried)
    _require_no_unsettled_dropouts(carried, dropping_out & people)
    carried = carried.with_dropouts(dropping_out & people)
    if carried.money_left_cents < 0:
        spent = campaign.money(campaign.budget_cents - carried.money_left_cents)
        raise HyTaskerError(f"{spent} is already owed or promised, which is over the new budget. Raise the budget.")
    for assignment in carried.assignments:
        carried.leaving_at(assignment.at)  # Refuses hours that leave out a round.
    return carried


def _keeping_those_given_work(day: CampaignDay, user_lists: UserLists) -> tuple[UserLists, set[str]]:
    """The new inputs with everybody in them who was given work, since their sheets may yet come, and who drops out."""
    listed = {person.user for person in user_lists.roster}
    unlisted = [
        person for person in day.plan.user_lists.roster if person.user in day.given and person.user not in listed
    ]
    if not user_lists.roster:  # People are now drawn from the calls, and a roster of a few would stop that.
        unlisted = []
    dropping_out = {*user_lists.excluded.intersection(day.given), *(person.user for person in unlisted)}
    return replace(
        user_lists, roster=(*user_lists.roster, *unlisted), excluded=user_lists.excluded - dropping_out
    ), dropping_out


def _require_the_same_tasks(old: Campaign, new: Campaign) -> None:
    """Reports know a task by its number, so new ones may only follow the old."""
    mend = "To keep what is done, give the campaign's tasks in their order, with any new ones below"
    if old.towers.ids != new.towers.ids:
        raise _mismatch("The campaign was planned on other data. Give the data of the first plan")
    count = len(old.tasks)
    if len(new.tasks) < count:
        raise _mismatch(f"The campaign has {count:,} tasks, and the new list only {len(new.tasks):,}. {mend}")
    was = old.tasks.place
    now = new.tasks.place[:count]
    is_moved = km_apart(old.places.lat[was], old.places.lon[was], new.places.lat[now], new.places.lon[now])
    # Older campaign files have every task at its tower.
    is_at_its_tower = (was == old.tasks.tower) & (old.tasks.tower == new.tasks.tower[:count])
    if len(moved := np.flatnonzero((is_moved > _SAME_PLACE_KM) & ~is_at_its_tower)):
        raise _mismatch(f"In the new list, {old.tasks.label(moved[0])} is another place. {mend}")


def _with_recruits_of(day: CampaignDay, campaign: Campaign) -> Plan:
    """The day's plan in the new campaign. Its outlook is of the old one, and must be made again."""
    position = {person: recruit for recruit, person in enumerate(campaign.opportunistic.ids)}
    covers = zip(day.recruit_with_id, day.plan.pass_chances, strict=True)
    kept = {
        position[person]: with_tasks_at_the_same_towers(campaign.tasks, passed)
        for person, passed in covers
        if person in position
    }
    return replace(
        day.plan, campaign=campaign, recruits=tuple(kept), pass_chances=tuple(kept.values()), preplanned=None
    )


def _assignments_in(campaign: Campaign, day: CampaignDay) -> Iterator[Assignment]:
    position = {person: worker for worker, person in enumerate(campaign.participatory.ids)}
    for assignment in day.assignments:
        worker = position.get(day.worker_id(assignment.worker))
        if worker is not None:
            route = Route.of(campaign, worker, assignment.route.tasks)
            promised = Route.of(campaign, worker, assignment.promised.tasks)
            if set(promised.tasks) < set(route.tasks):
                promised = no_longer_than(campaign, promised, route.length_cm)
            # It is agreed, since it was within their limits when it was given.
            is_agreed = assignment.is_agreed or len(route.tasks) > campaign.participatory.task_limit[worker]
            yield replace(assignment, route=route, promised=promised, is_agreed=bool(is_agreed))


def _who_has_worked(day: CampaignDay) -> list[str]:
    """The ids of those who have finished, have a tick, or are in the day's calls."""
    in_the_calls = {result.worker for result in day.seen.values()}
    return [person for person in day.given if day.has_finished(person) or day.claims(person) or person in in_the_calls]


def _require_the_same_pay(old: CampaignDay, new: CampaignDay) -> None:
    for person in _who_has_worked(old):
        who = old.plan.user_lists.label(person)
        if person not in new.given:
            raise _mismatch(
                f"{who} has done work, but is missing from the new inputs, or is there another kind of worker. "
                "Keep them on the roster as they were"
            )
        was = old.owed_cents.get(person, 0)
        now = new.owed_cents.get(person, 0)
        # A larger budget may reach a late claim that was unpaid. That rightly changes the pay.
        is_for_the_same_tasks = old.claims(person) - old.holders.keys() == new.claims(person) - new.holders.keys()
        if was != now and is_for_the_same_tasks:
            raise _mismatch(
                f"{who} is owed {old.campaign.money(was)}, which the new inputs would make {new.campaign.money(now)}. "
                "Keep the rates of pay, the streets and their start as they were"
            )


def _require_no_unsettled_dropouts(day: CampaignDay, dropping_out: set[str]) -> None:
    """Whether somebody who leaves in the middle of their work is paid for it is for the organizer to say."""
    without_them = day.with_dropouts(dropping_out)
    for person in _who_has_worked(day):
        if person in day.owed_cents and person not in without_them.owed_cents:
            raise HyTaskerError(
                Issue(
                    "work-would-be-unpaid",
                    f"{day.plan.user_lists.label(person)} has done work, and would be paid nothing "
                    "if they were left out "
                    "now. First mark them as finished, to pay for it",
                    Remedy.naming("finished"),
                    ", or else as declined",
                    Remedy.naming("declined"),
                    ".",
                )
            )


def _mismatch(cause_and_mend: str) -> HyTaskerError:
    """The refusal of new inputs that do not fit the campaign, which may also be started afresh."""
    afresh = ", or start a new campaign"
    return HyTaskerError(Issue("inputs-do-not-fit", cause_and_mend, afresh, Remedy.naming("replace"), "."))
