"""Check the arguments that comparisons, sweeps and plans share: the data, the settings and the methods."""

from collections.abc import Iterable
from typing import TypeAlias

from hytasker_core.api.arguments import expect_type
from hytasker_core.api.settings import Settings, engine_settings
from hytasker_core.model.dataset import Dataset
from hytasker_core.services.comparisons import Trial
from hytasker_core.services.methods import Method, Strategy, as_strategy, checked_methods

AnyMethod: TypeAlias = str | Method
"""The id of a built-in method, or a method that the user wrote."""


def trial_of(dataset: Dataset, settings: Settings) -> Trial:
    """Join the data and the settings into a `Trial`, from which the engine draws one scenario."""
    expect_type(dataset, Dataset, "the data", "what load, make_up_people or sample_city gives")
    return Trial(dataset, engine_settings(settings))


def strategies_of(methods: AnyMethod | Iterable[AnyMethod]) -> tuple[Strategy, ...]:
    """Convert each method to a `Strategy`. A single method, or a string of comma-separated ids, is accepted too."""
    if isinstance(methods, str):
        return checked_methods(methods)
    if not isinstance(methods, Iterable):
        methods = [methods]
    return checked_methods([as_strategy(method) for method in methods])
