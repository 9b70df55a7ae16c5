"""A day to play with, for someone who has no campaign yet."""

from dataclasses import replace

from hytasker_core.base.progress import Progress, silent
from hytasker_core.planning.day import CampaignDay
from hytasker_core.planning.plan import Planner
from hytasker_core.planning.requests import Request, carry_out
from hytasker_core.play.comparison import Trial


def example_day(trial: Trial, progress: Progress = silent) -> CampaignDay:
    """The data's last day, planned from those before it, just after the workers were sent. Both steps can be undone."""

    def played() -> CampaignDay:
        dataset, settings = trial.dataset, trial.settings
        today = dataset.days[-1]
        so_far = replace(dataset, calls=dataset.calls.on([today], settings.day_start, settings.dispatch_time))
        day = carry_out(CampaignDay(Planner.of(trial, today, "hytasker").plan(progress)), Request(calls=so_far)).day
        return carry_out(day, Request(send_at=settings.dispatch_time), progress).day

    return trial.memo.get(trial.key("example day"), played, progress)
