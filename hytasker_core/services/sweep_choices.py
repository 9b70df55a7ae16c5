"""Turn what a visitor chooses on a form into a sweep, which plays methods on many seeds while settings vary.

An experiment is a ready-made `SweepChoice`. `MAP_EXPERIMENT` varies two settings, for a grid of what mixing the two
kinds of worker gains. `LUCK_EXPERIMENT` repeats one scenario with other seeds. `CUSTOM_EXPERIMENT` varies a setting of
the visitor's choice.
"""

from dataclasses import replace

from hytasker_core.experiments.choice import (
    CUSTOM_EXPERIMENT,
    EXPERIMENTS,
    LUCK_EXPERIMENT,
    MAP_EXPERIMENT,
    SweepChoice,
)
from hytasker_core.experiments.sweep import Sweep, rolling_days
from hytasker_core.services import host_methods
from hytasker_core.simulation.comparison import Trial

__all__ = [
    "CUSTOM_EXPERIMENT",
    "EXPERIMENTS",
    "LUCK_EXPERIMENT",
    "MAP_EXPERIMENT",
    "SweepChoice",
    "can_roll_days",
    "sweep_of",
    "usual_choice",
    "with_user_methods",
]


def usual_choice(experiment: str) -> SweepChoice:
    """An experiment with its default options, and the host's user methods as `with_user_methods` adds them."""
    return with_user_methods(SweepChoice.of(experiment))


def with_user_methods(choice: SweepChoice) -> SweepChoice:
    """Add the host's user methods to a choice, unless it is the grid of gains, which is about the paper's methods."""
    if choice.experiment == MAP_EXPERIMENT:
        return choice
    return replace(choice, methods=host_methods.plus_user_methods(choice.methods))


def sweep_of(choice: SweepChoice, trial: Trial) -> Sweep:
    """The sweep that a choice describes, around the trial's data and settings."""
    return choice.sweep(trial, host_methods.methods_with_ids(choice.methods))


def can_roll_days(trial: Trial) -> bool:
    """Whether the data has enough days for the repeats of a sweep to play different test days."""
    return len(rolling_days(trial)) > 1
