"""The real cities load with no warning, and are doubted once they are spoilt as exports spoil them."""

import numpy as np
import pandas as pd
import pytest

from hytasker_core.ingest.choices import Choices
from hytasker_core.ingest.clean_tables import calls_csv, towers_csv
from hytasker_core.ingest.load import load_with_report
from hytasker_core.synthetic.samples import sample_city
from tests.support.made_up_calls import imported
from tests.support.shared_files import CITIES, ROOT, SHARED, needs_shared

ZONES = dict(zip(CITIES, ["Asia/Shanghai", "America/New_York", "America/New_York"], strict=True))


def test_the_bundled_samples_earn_no_warning():
    assert imported(calls_csv(sample_city()), towers_csv(sample_city()))[1].warnings == ()
    for calls in (ROOT / "data").rglob("*calls.csv*"):
        (towers,) = calls.parent.glob(calls.name.partition("calls")[0] + "towers.csv*")
        assert load_with_report(calls, towers, Choices())[1].warnings == ()


@needs_shared
@pytest.mark.parametrize("city", CITIES)
def test_a_real_city_is_doubted_only_once_it_is_spoilt(city):
    calls = pd.read_csv(SHARED / "data/cities" / city / "calls.csv", dtype=str)
    towers = (SHARED / "data/cities" / city / "towers.csv").read_bytes()

    def outcome(table):
        dataset, report = imported(table.to_csv(index=False), towers)
        return dataset.digest, len(report.warnings)

    truth, warnings = outcome(calls)
    coarse = [calls.assign(timestamp=calls.timestamp.str[:size] + zeros) for size, zeros in ((15, "0"), (13, ":00"))]
    assert [warnings, *(outcome(table)[1] for table in (calls.sample(frac=1, random_state=0), *coarse))] == [0] * 4

    random = np.random.default_rng(0)
    homes = calls.groupby("user_id").tower_id.transform("first")
    mendable = [
        pd.concat([calls[:4000], calls[3500:]]),
        calls.assign(tower_id=homes, seen=calls.tower_id),
        calls.drop(columns="tower_id").assign(cell_1=random.permutation(calls.tower_id), cell_2=calls.tower_id),
        calls.assign(user_id=range(len(calls)), badge=calls.user_id),
    ]
    assert list(map(outcome, mendable)) == [(truth, 1)] * 4
    in_utc = pd.to_datetime(calls.timestamp).dt.tz_localize(ZONES[city]).dt.tz_convert(None)
    doubtful = [
        calls.assign(timestamp=in_utc),
        calls.assign(timestamp=calls.timestamp + "Z"),
        calls.assign(tower_id=homes),
        calls.assign(user_id=calls.user_id.mask(random.random(len(calls)) < 0.2, "X1")),
    ]
    assert [outcome(table)[1] for table in doubtful] == [1] * 4
