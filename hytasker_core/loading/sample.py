"""The bundled samples. Links rest on their files, which therefore never change."""

from dataclasses import replace
from enum import StrEnum

from hytasker_core.base.memo import Memo
from hytasker_core.base.paths import SAMPLE_CALLS, SAMPLE_TOWERS, TOWN_CALLS, TOWN_STREETS, TOWN_TOWERS
from hytasker_core.city.dataset import Dataset
from hytasker_core.loading.load import load


class Sample(StrEnum):
    TOWN = "town"
    ABIDJAN = "abidjan"


_FILES = {
    Sample.TOWN: ("Made-up town and people", TOWN_CALLS, TOWN_TOWERS, TOWN_STREETS),
    Sample.ABIDJAN: ("Synthetic Abidjan", SAMPLE_CALLS, SAMPLE_TOWERS, None),
}
_loaded = Memo(len(Sample))


def bundled(sample: Sample) -> Dataset:
    name, calls, towers, streets = _FILES[sample]
    return _loaded.get(sample, lambda: replace(load(calls, towers, streets=streets), name=name, files=()))


def sample_city() -> Dataset:
    """A made-up Abidjan at the paper's size: 100 towers, 1,000 users, ten weekdays."""
    return bundled(Sample.ABIDJAN)
