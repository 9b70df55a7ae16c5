"""What a user's method is shown. The public fields here are part of the API."""

from collections.abc import Iterable
from dataclasses import dataclass, field, fields
from datetime import date, time
from typing import NoReturn

import numpy as np
import pandas as pd

from hytasker_core.base.text import listed
from hytasker_core.methods.user import tables
from hytasker_core.methods.user.rules import RouteReferee
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.decisions import DispatchJob
from hytasker_core.scenario import scenario
from hytasker_core.scenario.draws import RandomStream


@dataclass(eq=False, repr=False)
class _View:
    budget: float
    """The money that may be spent now."""
    reward_per_km: float
    task_fee: float
    tasks: pd.DataFrame
    workers: pd.DataFrame
    reach: pd.DataFrame
    """Whether each worker's region holds each task."""
    start_distances: pd.DataFrame
    """In km, from each worker's start to each task. Infinite where there is no way."""
    distances: pd.DataFrame
    """In km, from task to task."""
    seed: int
    """For the method's own random choices. The scenario's own seed would also draw who accepts."""

    def __repr__(self) -> str:
        return f"<{type(self).__name__} with {self._contents()}>"

    def __getattr__(self, name: str) -> NoReturn:
        raise AttributeError(f"the {type(self).__name__.lower()} has no {name}, but {self._contents()}")

    def _contents(self) -> str:
        names = [one.name for one in fields(self) if not one.name.startswith("_")]
        return listed(names, len(names))


@dataclass(eq=False, repr=False)
class Briefing(_View):
    """All that a user's recruiter is given."""

    candidates: pd.DataFrame
    chances: pd.DataFrame
    history: pd.DataFrame
    days: tuple[date, ...]
    towers: pd.DataFrame
    weekday: int
    dispatch_time: time


@dataclass(eq=False, repr=False)
class Evening(_View):
    """All that a user's dispatcher is given: the open tasks, the workers who will go, and the money left."""

    _referee: RouteReferee = field(kw_only=True)

    def pay(self, worker: str, tasks: Iterable[str]) -> float:
        """What this route would cost, or infinity if it breaks one of the worker's rules."""
        return self._referee.price(worker, tasks)


def briefing_of(given: scenario.Briefing) -> Briefing:
    campaign = given.campaign
    return Briefing(
        **vars(_view(campaign, campaign.budget_cents, 0)),
        candidates=tables.candidate_table(campaign),
        chances=tables.by_task(campaign, campaign.opportunistic.ids, given.visit_chances()),
        history=tables.history_table(campaign, given.history),
        days=given.history.days,
        towers=tables.tower_table(campaign),
        weekday=given.date.weekday(),
        dispatch_time=campaign.settings.dispatch_time,
    )


def evening_of(job: DispatchJob) -> Evening:
    campaign, free, still_open = job.campaign, job.available, job.open_tasks
    view = _view(campaign, job.money_cents, 1)
    passing = 0.0 if job.late_chances is None else np.asarray(job.late_chances)[campaign.tasks.site]
    view.tasks, view.workers = view.tasks.assign(in_passing=passing)[still_open], view.workers[free]
    view.reach, view.start_distances = view.reach.loc[free, still_open], view.start_distances.loc[free, still_open]
    view.distances = view.distances.loc[still_open, still_open]
    return Evening(**vars(view), _referee=RouteReferee(job))


def _view(campaign: Campaign, money_cents: int, phase: int) -> _View:
    settings = campaign.settings
    return _View(
        money_cents / 100,
        settings.reward_per_km,
        settings.task_fee,
        tables.task_table(campaign),
        tables.worker_table(campaign),
        tables.by_task(campaign, campaign.participatory.ids, campaign.reach),
        tables.start_distances(campaign),
        tables.task_distances(campaign),
        int(RandomStream.OWN_METHODS.of(settings.seed, phase).integers(2**32)),
    )
