"""The bundled sample city."""

from dataclasses import replace
from functools import cache

from hytasker_core.base.paths import SAMPLE_CALLS, SAMPLE_TOWERS
from hytasker_core.city.dataset import Dataset
from hytasker_core.loading.load import load


@cache
def sample_city() -> Dataset:
    """A made-up Abidjan at the paper's size: 100 towers, 1,000 users, ten weekdays."""
    return replace(load(SAMPLE_CALLS, SAMPLE_TOWERS), name="Synthetic Abidjan", files=())
