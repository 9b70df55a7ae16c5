"""Compare methods on one scenario, and keep the result in a run file.

A `Trial` is what a scenario is drawn from: a dataset, settings and any lists. `Trial.compare` plays methods on it.
"""

from pathlib import Path

from hytasker_core.base.output import write_files
from hytasker_core.experiments.examples import EXAMPLES, Example, example_of
from hytasker_core.model.user_lists import NO_LISTS
from hytasker_core.simulation.comparison import PlayedComparison, Trial
from hytasker_core.storage.records import read_bytes
from hytasker_core.storage.run_file import read_run_file, run_file
from hytasker_core.storage.view import EXAMPLE_LAYERS, Layer
from hytasker_core.synthetic.samples import load_sample

__all__ = [
    "EXAMPLES",
    "EXAMPLE_LAYERS",
    "Example",
    "Layer",
    "PlayedComparison",
    "Trial",
    "example_of",
    "is_the_example",
    "open_run",
    "read_run_file",
    "run_file",
    "save_run",
]


def is_the_example(trial: Trial, name: str) -> bool:
    """Whether a trial has exactly the data and settings of a teaching example, so that its explanation holds."""
    example = EXAMPLES[name]
    if trial.user_lists != NO_LISTS or trial.dataset is not load_sample(example.sample):
        return False
    return example_of(example.sample, trial.settings) == name


def save_run(comparison: PlayedComparison, path: Path) -> None:
    """Write a comparison as a run file."""
    write_files({path: run_file(comparison)})


def open_run(path: Path) -> PlayedComparison:
    """Read a run file of any released format."""
    return read_run_file(read_bytes(path), str(path))
