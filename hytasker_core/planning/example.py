"""A day and two lists to play with, for someone who has no campaign yet."""

from dataclasses import replace

import numpy as np

from hytasker_core.base.progress import Progress, silent
from hytasker_core.geo.travel import Mode
from hytasker_core.model.dataset import MADE_UP
from hytasker_core.model.user_lists import Kind, Limits, ListedTask, Terms, UserLists, Volunteer
from hytasker_core.planning.day import CampaignDay
from hytasker_core.planning.picked_tasks import spread_over
from hytasker_core.planning.planners import planner_for
from hytasker_core.planning.requests import DayRequest, carry_out
from hytasker_core.simulation.comparison import Trial
from hytasker_core.synthetic.samples import Sample, bundled

_EXAMPLE_TASKS = 40


def example_lists() -> UserLists:
    """Tasks spread over the middle of the made-up town, four people to send, and two with a daily way."""
    town = bundled(Sample.TOWN)
    (south, north), (west, east) = (np.quantile(axis, [0.15, 0.85]) for axis in (town.towers.lat, town.towers.lon))
    spots = [
        (round(lat, 6), round(lon, 6))
        for lat, lon in spread_over(town, (south, west, north, east), _EXAMPLE_TASKS, Mode.WALK)
    ]
    tasks = tuple(ListedTask(None, f"Place {n}", spot, Terms(minutes=5)) for n, spot in enumerate(spots, 1))
    homes = [(round(lat, 6), round(lon, 6)) for lat, lon in spread_over(town, (south, west, north, east), 4, Mode.WALK)]
    sent = [Volunteer("", Kind.PARTICIPATORY, start=home, returns=True, limits=Limits(max_km=5)) for home in homes]
    passing = [Volunteer("", Kind.OPPORTUNISTIC, start=spots[a], end=spots[b]) for a, b in ((0, -1), (4, -5))]
    return UserLists(tasks, tuple(replace(one, user=f"{MADE_UP}{n}") for n, one in enumerate(sent + passing, 1)))


def example_day(trial: Trial, progress: Progress = silent) -> CampaignDay:
    """The data's last day, planned from those before it, just after the workers were sent. Both steps can be undone."""

    def played() -> CampaignDay:
        dataset, settings = trial.dataset, trial.settings
        today = dataset.days[-1]
        so_far = replace(dataset, calls=dataset.calls.on([today], settings.day_start, settings.dispatch_time))
        day = carry_out(CampaignDay(planner_for(trial, today, "hytasker").plan(progress)), DayRequest(calls=so_far)).day
        return carry_out(day, DayRequest(sends=True), progress).day

    return trial.memo.get(trial.key("example day"), played, progress)
