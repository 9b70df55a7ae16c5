"""Set up a campaign from data and a seed, with the test day kept apart from what methods may see."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from hytasker_core.base.arrays import Bools, Floats, Ints
from hytasker_core.base.memo import Memo
from hytasker_core.base.progress import Progress, silent
from hytasker_core.geo.travel import Mode
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.dataset import SECONDS_PER_DAY, Dataset
from hytasker_core.model.days import is_partial
from hytasker_core.model.settings import Settings
from hytasker_core.model.tasks import Tasks, choose_id_prefix
from hytasker_core.model.user_lists import NO_LISTS, UserLists
from hytasker_core.scenario.calendar import choose_test_day, history_before
from hytasker_core.scenario.candidates import Candidates, draw_candidates
from hytasker_core.scenario.daily_ways import stated_chances
from hytasker_core.scenario.draws import RandomStream
from hytasker_core.scenario.history import History, Visits, positions_in
from hytasker_core.scenario.layout import Layout

NEVER = SECONDS_PER_DAY


@dataclass(frozen=True, eq=False)
class Briefing:
    """All that a recruiter is given. Of the day itself it holds only the date."""

    campaign: Campaign
    history: History
    date: date
    stated_chances: Floats | None = None
    """With no calls, these stand for the history."""

    def visit_chances(self) -> Floats:
        """Each opportunistic worker's (rows) chance of doing each site's tasks (columns), by the paper's model."""
        stated = self.stated_chances
        return self.history.visit_chances(self.campaign.visit_columns) if stated is None else stated


@dataclass(frozen=True, eq=False)
class PlayedDay:
    """What really happens on a day."""

    first_call: Ints
    """The second of each opportunistic worker's (rows) first call at each site (columns), or NEVER."""
    accepts: Bools


@dataclass(frozen=True, eq=False)
class Scenario:
    briefing: Briefing
    day: PlayedDay

    @property
    def campaign(self) -> Campaign:
        return self.briefing.campaign


def build_briefing(
    dataset: Dataset,
    settings: Settings,
    day: date,
    user_lists: UserLists = NO_LISTS,
    memo: Memo | None = None,
    progress: Progress = silent,
) -> Briefing:
    """Set up a campaign for a day that need not be in the data."""
    return _set_up(dataset, settings, day, user_lists, memo, progress)[0]


def build_scenario(
    dataset: Dataset, settings: Settings, user_lists: UserLists = NO_LISTS, memo: Memo | None = None
) -> Scenario:
    day = choose_test_day(dataset, settings)
    briefing, candidates = _set_up(dataset, settings, day, user_lists, memo, silent)
    campaign = briefing.campaign
    calls = dataset.calls.on([day], settings.day_start, settings.day_end)
    if not len(calls) or is_partial(dataset, day, settings.day_start, settings.day_end):
        fault = "looks cut off" if len(calls) else "has no calls in the sensing hours"
        note = f"The test day, {day}, {fault}, so recruits complete less than they would on a full day."
        briefing = replace(briefing, campaign=replace(campaign, notes=(*campaign.notes, note)))
    visits = Visits.of(candidates.opportunistic_users, calls, (day,)).within_hours(campaign)
    return Scenario(briefing, PlayedDay(first_calls(visits, campaign.visit_columns), candidates.accepts))


def first_calls(visits: Visits, towers: Ints) -> Ints:
    """The second of each worker's (rows) first call at each of the towers (columns), or NEVER."""
    distinct, asked = np.unique(towers, return_inverse=True)
    first = np.full((visits.workers, len(distinct)), NEVER, dtype=np.int32)
    column = positions_in(distinct, visits.tower)
    there = column >= 0
    np.minimum.at(first, (visits.worker[there], column[there]), visits.second[there])
    return first.take(asked, axis=1)


def _set_up(
    dataset: Dataset, settings: Settings, day: date, user_lists: UserLists, memo: Memo | None, progress: Progress
) -> tuple[Briefing, Candidates]:
    layout, days = Layout(dataset.towers, user_lists), history_before(day, dataset, settings) if dataset.towers else ()
    tasks = _tasks(layout, settings)
    candidates = draw_candidates(dataset, settings, days, layout)
    travel, other_travel = layout.travels(dataset, settings, memo or Memo(len(Mode)), progress)
    campaign = Campaign(
        settings,
        dataset.towers,
        travel,
        tasks,
        candidates.opportunistic,
        candidates.participatory,
        candidates.notes,
        dataset.scenery,
        other_travel,
    )
    if not campaign.has_calls:
        return Briefing(campaign, candidates.history, day, stated_chances(campaign, user_lists)), candidates
    history = replace(candidates.history, opportunistic=candidates.history.opportunistic.within_hours(campaign))
    return Briefing(campaign, history, day), candidates


def _tasks(layout: Layout, settings: Settings) -> Tasks:
    if user_lists := layout.user_lists.tasks:
        return Tasks(
            np.array([layout.place(task.spot, task.tower) for task in user_lists]),
            np.array([layout.tower(task.tower) for task in user_lists]),
            tuple(task.name for task in user_lists),
            tuple(task.terms for task in user_lists),
            choose_id_prefix([task.name for task in user_lists]),
        )
    drawn = RandomStream.TASKS.of(settings.seed).random(settings.tasks)
    return Tasks.at_towers((drawn * len(layout.towers)).astype(np.int64), ("",) * settings.tasks)
