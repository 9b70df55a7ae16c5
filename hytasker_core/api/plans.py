"""A plan for a real campaign."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date

import pandas as pd

from hytasker_core.api.arguments import (
    File,
    Table,
    asking,
    ids_of,
    path_of,
    read_answers,
    source_of,
    street_source_of,
    warn,
)
from hytasker_core.api.trials import AnyMethod, trial_of
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.fields import Day
from hytasker_core.base.output import locked, refuse_replacing, write_files
from hytasker_core.base.progress import Progress, silent
from hytasker_core.base.source import Source
from hytasker_core.cli.reading_flags import add_list_flags, list_choices_from
from hytasker_core.figures.notebook import plan_html
from hytasker_core.ingest.read.lists.user_lists import read_user_lists
from hytasker_core.methods.user.method import for_the_engine
from hytasker_core.model.dataset import NO_CALLS, Dataset
from hytasker_core.model.settings import DEFAULTS, Settings, stated_in
from hytasker_core.model.user_lists import UserLists
from hytasker_core.planning.day import CampaignDay
from hytasker_core.planning.plan import Plan
from hytasker_core.planning.planner import DEFAULT_METHOD, Planner
from hytasker_core.planning.planners import planner_for
from hytasker_core.planning.roster_planner import trial_without_calls
from hytasker_core.planning.rounds import dispatched
from hytasker_core.reports.day import route_sheet_to_fill_in
from hytasker_core.reports.plan import outlook_table, plan_summary, recruit_list
from hytasker_core.simulation.comparison import Trial
from hytasker_core.storage.campaign_file import campaign_file
from hytasker_core.storage.replacing import make_way


@dataclass(frozen=True, eq=False, repr=False)
class PlanResult:
    """What `plan` gives."""

    _planner: Planner
    _plan: Plan

    def summary(self) -> str:
        """Say in a sentence or two whom to recruit or send, and what to expect."""
        return plan_summary(self._plan)

    def recruits(self) -> pd.DataFrame:
        """Give a row for each person to recruit."""
        return recruit_list(self._plan).rename(columns={"likely to pass": "likely_to_pass"})

    def routes(self) -> pd.DataFrame:
        """Give a row for each stop of the routes. With calls there are none until the day."""
        day = CampaignDay(self._plan)
        return route_sheet_to_fill_in(dispatched(day) if self._plan.preplanned else day)

    def task_table(self) -> pd.DataFrame:
        """Give a row for each task, with its chance of being done, and what would help where it has none."""
        return outlook_table(self._plan)

    def save(self, path: File, *, replace: bool = False) -> None:
        """Write the campaign file, which the app and `hytasker dispatch` open too.

        To `replace` a campaign that has begun is to start afresh. Its file is then kept beside the new, with a warning.
        """
        target = path_of(path, "the file")
        with locked(target):
            if not replace:
                refuse_replacing(target, "replace=True")
            kept, warnings = make_way(target)
            write_files(kept | {target: campaign_file(CampaignDay(self._plan))}, campaign=target)
        warn(warnings)

    def __repr__(self) -> str:
        return f"<Plan: {self.summary()}>"

    def _repr_html_(self) -> str:
        return plan_html(self._plan)


def plan(
    dataset: Dataset | Trial | None = None,
    settings: Settings = DEFAULTS,
    method: AnyMethod = DEFAULT_METHOD,
    *,
    tasks: Table | None = None,
    roster: Table | None = None,
    streets: File | Source | None = None,
    day: date | str | None = None,
    pin: Iterable[str] = (),
    exclude: Iterable[str] = (),
    answers: str = "",
    progress: Progress = silent,
) -> PlanResult:
    """Plan a day that has not happened yet, by default the one after the data, or tomorrow.

    `tasks` and `roster` are files or DataFrames; with a dataset, those that are left out are drawn at random. With no
    dataset, the routes are planned ahead from the two lists, along any `streets`, and hours that the settings leave
    out stretch to fit the lists. Doubts are issued as warnings, and take `answers` as in `load`.
    """
    when = Day("The day", "").read(day)
    if dataset is not None and streets is not None:
        raise HyTaskerError("A dataset brings its own streets. Give them to load instead, as streets=...")
    trial = trial_of(NO_CALLS if dataset is None else dataset, settings)
    if trial is not dataset:
        trial = replace(trial, user_lists=_lists(trial.dataset, tasks, roster, ids_of(pin), ids_of(exclude), answers))
    if dataset is None:
        stated = stated_in(settings)
        trial = trial_without_calls(
            trial.user_lists, stated, None if streets is None else street_source_of(streets), progress
        )
    planner = planner_for(trial, when, for_the_engine(method))
    made = planner.plan(progress)
    if not isinstance(dataset, Trial):
        warn([*made.campaign.doubts, *made.campaign.notes])
    return PlanResult(planner, made)


def _lists(
    dataset: Dataset, tasks: Table | None, roster: Table | None, pin: list[str], exclude: list[str], answers: str
) -> UserLists:
    choices = list_choices_from(read_answers(answers, add_list_flags))
    task_file = None if tasks is None else source_of(tasks, "tasks")
    roster_file = None if roster is None else source_of(roster, "roster")
    with asking():
        return read_user_lists(
            dataset, (task_file, roster_file), choices, pin, exclude, lambda told: warn(told.notices)
        )
