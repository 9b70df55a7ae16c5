"""What `hytasker_core` offers; import it from there."""

import warnings
from collections.abc import Iterable
from os import PathLike
from pathlib import Path

import pandas as pd

from hytasker_core.base.output import write_files
from hytasker_core.campaign.settings import DEFAULTS, Settings
from hytasker_core.city.dataset import Dataset
from hytasker_core.figures.export import format_of, map_file
from hytasker_core.figures.scenes.outcomes import comparison_scenes, usual_layers
from hytasker_core.methods import PAPER_METHODS
from hytasker_core.play.comparison import PlayedComparison, Trial
from hytasker_core.sheets.caption import caption
from hytasker_core.sheets.outcomes import every_task, method_table, verdict
from hytasker_core.storage.records import read_bytes
from hytasker_core.storage.run_file import read_run_file, run_file


class Comparison(PlayedComparison):
    """What `compare` gives. Its three methods are public; its fields are not."""

    def summary(self) -> str:
        """Say in a sentence who completed most, by how much and at what cost."""
        return verdict(self)

    def table(self) -> pd.DataFrame:
        """Give a row for each method, indexed by its id."""
        return method_table(self)

    def task_table(self) -> pd.DataFrame:
        """Give a row for each method and task: who did it and when, or why nobody did."""
        return every_task(self)


def compare(dataset: Dataset, settings: Settings = DEFAULTS, methods: Iterable[str] = PAPER_METHODS) -> Comparison:
    """Draw one scenario from the data and the seed, and play every method through it.

    Doubts about the distances are issued as warnings.
    """
    played = Trial(dataset, settings).compare(methods)
    for doubt in played.campaign.doubts:
        warnings.warn(doubt, stacklevel=2)
    return Comparison(**vars(played))


def save_run(comparison: Comparison, path: str | PathLike[str]) -> None:
    """Write the run file."""
    write_files({Path(path): run_file(comparison)})


def open_run(path: str | PathLike[str]) -> Comparison:
    """Read a run file. The calls are not needed."""
    return Comparison(**vars(read_run_file(read_bytes(Path(path)), str(path))))


def save_figure(comparison: Comparison, path: str | PathLike[str]) -> None:
    """Write a map for each method, as .png, .svg, .pdf or .html."""
    scenes = comparison_scenes(comparison, comparison.outcomes, usual_layers(comparison.campaign))
    write_files({Path(path): map_file(scenes, caption(comparison), format_of(Path(path)))})
