"""The arguments that comparisons, sweeps and plans share: data, settings and methods."""

from collections.abc import Iterable
from typing import TypeAlias

from hytasker_core.api.arguments import expected
from hytasker_core.methods.table import Strategy, checked_methods
from hytasker_core.methods.user.method import Method, for_the_engine
from hytasker_core.model.dataset import Dataset
from hytasker_core.model.settings import Settings
from hytasker_core.simulation.comparison import Trial

AnyMethod: TypeAlias = str | Method | Strategy


def trial_of(dataset: Dataset | Trial, settings: Settings) -> Trial:
    if isinstance(dataset, Trial):
        return dataset
    data = expected(dataset, Dataset, "the data", "what load, make_up_people or sample_city gives")
    return Trial(data, expected(settings, Settings, "the settings", "Settings(...)"))


def strategies_of(methods: AnyMethod | Iterable[AnyMethod]) -> tuple[Strategy, ...]:
    """One method may stand alone."""
    if isinstance(methods, str):
        return checked_methods(methods)
    return checked_methods(map(for_the_engine, methods if isinstance(methods, Iterable) else [methods]))
