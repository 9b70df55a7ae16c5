"""The bundled samples. Links rest on their files, which therefore never change."""

from dataclasses import replace
from enum import StrEnum

from hytasker_core.base.memo import Memo
from hytasker_core.base.paths import SAMPLE_CALLS, SAMPLE_TOWERS, TOWN_CALLS, TOWN_STREETS, TOWN_TOWERS
from hytasker_core.ingest.choices import Choices
from hytasker_core.ingest.load import load_with_report, street_source, with_streets
from hytasker_core.model.dataset import Dataset


class Sample(StrEnum):
    TOWN = "town"
    ABIDJAN = "abidjan"


SAMPLE_SOURCES = {
    Sample.TOWN: ("Made-up town and people", TOWN_CALLS, TOWN_TOWERS, TOWN_STREETS),
    Sample.ABIDJAN: ("Synthetic Abidjan", SAMPLE_CALLS, SAMPLE_TOWERS, None),
}
"""Each sample's name, calls, towers and any streets."""
_loaded = Memo(len(Sample))


def bundled(sample: Sample) -> Dataset:
    return _loaded.get(sample, lambda: _read(sample))


def _read(sample: Sample) -> Dataset:
    name, calls, towers, streets = SAMPLE_SOURCES[sample]
    dataset = replace(load_with_report(calls, towers, Choices())[0], name=name, files=())
    return with_streets(dataset, street_source(streets)) if streets else dataset


def sample_city() -> Dataset:
    return bundled(Sample.ABIDJAN)
