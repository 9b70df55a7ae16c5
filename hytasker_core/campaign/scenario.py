"""Set up a campaign from data and a seed, with the test day kept apart from what methods may see."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from hytasker_core.base.arrays import Bools, Floats, Ints
from hytasker_core.base.memo import Memo
from hytasker_core.base.progress import Progress, silent
from hytasker_core.campaign.calendar import choose_test_day, history_before
from hytasker_core.campaign.campaign import Campaign
from hytasker_core.campaign.candidates import Candidates, draw_candidates
from hytasker_core.campaign.daily_ways import stated_chances
from hytasker_core.campaign.draws import Stream
from hytasker_core.campaign.history import History, Visits, positions_in
from hytasker_core.campaign.layout import Layout
from hytasker_core.campaign.settings import Settings
from hytasker_core.campaign.tasks import Tasks, free_prefix
from hytasker_core.city.dataset import SECONDS_PER_DAY, Dataset
from hytasker_core.city.days import is_partial
from hytasker_core.city.inputs import ALL_DRAWN, OwnInputs
from hytasker_core.city.travel import Mode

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
        return self.history.visit_chances(self.campaign.lookouts) if stated is None else stated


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
    own: OwnInputs = ALL_DRAWN,
    memo: Memo | None = None,
    progress: Progress = silent,
) -> Briefing:
    """Set up a campaign for a day that need not be in the data."""
    return _set_up(dataset, settings, day, own, memo, progress)[0]


def build_scenario(
    dataset: Dataset, settings: Settings, own: OwnInputs = ALL_DRAWN, memo: Memo | None = None
) -> Scenario:
    day = choose_test_day(dataset, settings)
    briefing, candidates = _set_up(dataset, settings, day, own, memo, silent)
    campaign = briefing.campaign
    calls = dataset.calls.on([day], settings.day_start, settings.day_end)
    if not len(calls) or is_partial(dataset, day, settings.day_start, settings.day_end):
        fault = "looks cut off" if len(calls) else "has no calls in the sensing hours"
        note = f"The test day, {day}, {fault}, so recruits complete less than they would on a full day."
        briefing = replace(briefing, campaign=replace(campaign, notes=(*campaign.notes, note)))
    visits = Visits.of(candidates.opportunistic_users, calls, (day,)).within_hours(campaign)
    return Scenario(briefing, PlayedDay(first_calls(visits, campaign.lookouts), candidates.accepts))


def first_calls(visits: Visits, towers: Ints) -> Ints:
    """The second of each worker's (rows) first call at each of the towers (columns), or NEVER."""
    distinct, asked = np.unique(towers, return_inverse=True)
    first = np.full((visits.workers, len(distinct)), NEVER, dtype=np.int32)
    column = positions_in(distinct, visits.tower)
    there = column >= 0
    np.minimum.at(first, (visits.worker[there], column[there]), visits.second[there])
    return first.take(asked, axis=1)


def _set_up(
    dataset: Dataset, settings: Settings, day: date, own: OwnInputs, memo: Memo | None, progress: Progress
) -> tuple[Briefing, Candidates]:
    layout, days = Layout(dataset.towers, own), history_before(day, dataset, settings) if dataset.towers else ()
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
        return Briefing(campaign, candidates.history, day, stated_chances(campaign, own)), candidates
    history = replace(candidates.history, opportunistic=candidates.history.opportunistic.within_hours(campaign))
    return Briefing(campaign, history, day), candidates


def _tasks(layout: Layout, settings: Settings) -> Tasks:
    if own := layout.own.tasks:
        return Tasks(
            np.array([layout.place(task.spot, task.tower) for task in own]),
            np.array([layout.tower(task.tower) for task in own]),
            tuple(task.name for task in own),
            tuple(task.terms for task in own),
            free_prefix([task.name for task in own]),
        )
    drawn = Stream.TASKS.of(settings.seed).random(settings.tasks)
    return Tasks.at_towers((drawn * len(layout.towers)).astype(np.int64), ("",) * settings.tasks)
