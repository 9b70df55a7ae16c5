"""Explain HyTasker on one scenario, slide by slide.

A split is a way to share the budget between recruits, who do tasks in passing, and workers who are sent to tasks.
"""

from dataclasses import dataclass

import pandas as pd

from hytasker_core.base.progress import Progress, silent
from hytasker_core.experiments.lesson import Lesson
from hytasker_core.experiments.slides import Chapter, Slide, slides
from hytasker_core.model.campaign import Campaign
from hytasker_core.reports.caption import caption
from hytasker_core.simulation.comparison import Trial

__all__ = ["Chapter", "Lesson", "Slide", "SplitCurve", "slides", "split_curve"]


@dataclass(frozen=True, eq=False)
class SplitCurve:
    """How many tasks get done with each split of one scenario's budget."""

    campaign: Campaign
    splits: pd.DataFrame
    """A row for each number of recruits, with the columns that `Lesson.splits` describes."""
    caption: str


def split_curve(trial: Trial, progress: Progress = silent) -> SplitCurve | None:
    """Play every split of the trial's budget. Give None if there are fewer than two splits."""
    splits = Lesson(trial).splits(progress)
    if len(splits) < 2:
        return None
    comparison = trial.compare(["hytasker"], progress)
    return SplitCurve(trial.scenario.campaign, splits, caption(comparison))
