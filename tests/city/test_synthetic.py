import numpy as np
import pandas as pd
import pytest

from hytasker_core.base.paths import SAMPLE_CALLS, SAMPLE_TOWERS
from hytasker_core.city.places import Towers
from hytasker_core.city.synthetic import CENTRE, as_csv, generate


@pytest.fixture(scope="module")
def city():
    return generate()


def test_the_bundled_files_are_what_the_generator_writes(city):
    assert [as_csv(table) for table in city] == [SAMPLE_TOWERS.read_bytes(), SAMPLE_CALLS.read_bytes()]


def test_it_has_the_papers_size(city):
    towers, calls = city
    days = pd.DatetimeIndex(calls["timestamp"].dt.normalize().unique())
    assert (len(towers), calls["user_id"].nunique(), len(days), days.day_of_week.max()) == (100, 1000, 10, 4)


def test_people_call_and_move_as_in_the_published_figures(city):
    by_user = city[1].groupby("user_id")["tower_id"]
    daily, places = by_user.size() / 10, by_user.nunique()
    shares = by_user.value_counts(normalize=True)
    top_five = shares.groupby(shares.groupby(level=0).cumcount()).sum()[:5] / 1000
    assert [daily.median(), daily.mean()] == pytest.approx([3.4, 7.6], rel=0.1)
    assert [places.median(), places.mean(), places.quantile(0.9)] == pytest.approx([3, 4.7, 10], rel=0.11)
    assert list(top_five) == pytest.approx([0.68, 0.19, 0.07, 0.03, 0.015], abs=0.025)


def test_towers_are_spaced_as_in_the_published_figures(city):
    towers = Towers.at(*(city[0][column] for column in ("tower_id", "lat", "lon")))
    nearest = [np.sort(towers.km_from(*spot))[1] for spot in zip(towers.lat, towers.lon, strict=True)]
    assert towers.km_from(*CENTRE).max() < 5.21
    assert np.median(nearest) == pytest.approx(0.42, rel=0.1)
