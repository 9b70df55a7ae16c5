"""App users against the published figures, which are a Gini of 0.63 to 0.76 and a reach of 38 to 50%."""

import numpy as np
import pandas as pd
import pytest

from hytasker_core import HyTaskerError, load
from hytasker_core.geo.plane import Plane
from hytasker_core.ingest.clean_tables import calls_csv, towers_csv
from hytasker_core.synthetic.crowding import with_crowding
from hytasker_core.synthetic.ground import Ground
from hytasker_core.synthetic.people import make_up_dataset
from hytasker_core.synthetic.recipe import Crowding, Recipe

SQUARE = 100.0 * np.indices((40, 40)).reshape(2, -1).T
STRIP = 100.0 * np.indices((400, 2)).reshape(2, -1).T
TWO_VILLAGES = np.vstack([SQUARE / 4, SQUARE / 4 + 9000])


def made_up(spots=SQUARE, lon=11, **recipe):
    shares = np.full(len(spots), 1 / len(spots))
    return make_up_dataset("Town", Ground(Plane(48, lon), spots, shares, shares), Recipe(**recipe))


def gini_and_reach(city):
    """Reach is for 1.2 people a tower, as the figures' 120 people are for a hundred towers."""
    usual = pd.crosstab(city.calls.user, city.calls.tower).idxmax(axis=1)
    counts = np.bincount(usual, minlength=len(city.towers))
    gini = np.abs(counts[:, None] - counts).mean() / (2 * counts.mean())
    return gini, np.mean(1 - (1 - counts / counts.sum()) ** (1.2 * len(counts)))


@pytest.mark.parametrize(
    ("spots", "lon", "towers", "people"),
    [(SQUARE, 11, 100, 1000), (STRIP, 11, 30, 400), (TWO_VILLAGES, 11, 100, 1000), (SQUARE, 179.98, 300, 3000)],
)
def test_app_users_crowd_as_measured_in_a_town_of_any_shape(spots, lon, towers, people):
    gini, reach = gini_and_reach(made_up(spots, lon, towers=towers, people=people, crowding="app-users"))
    assert 0.63 <= gini <= 0.76
    assert 0.38 <= reach <= 0.5


def test_each_crowding_is_found_again_from_the_other_also_in_a_file(tmp_path):
    def saved_and_loaded(city):
        (tmp_path / "calls.csv").write_bytes(calls_csv(city))
        (tmp_path / "towers.csv").write_bytes(towers_csv(city))
        return load(tmp_path / "calls.csv", tmp_path / "towers.csv")

    def rows(city):
        return sorted(zip(city.calls.user, city.calls.time, city.calls.tower, strict=True))

    residents = made_up(days=4)
    app_users = made_up(days=4, crowding="app-users")
    assert rows(with_crowding(saved_and_loaded(residents), Crowding.APP_USERS)) == rows(app_users)
    assert rows(with_crowding(app_users, Crowding.RESIDENTS)) == rows(residents)
    loaded = saved_and_loaded(app_users)
    assert loaded.title.endswith("(made-up app users)")
    gini, _ = gini_and_reach(with_crowding(loaded, Crowding.RESIDENTS))
    assert 0.18 <= gini <= 0.35


def test_the_smallest_recipe_works_and_an_unknown_crowding_is_refused():
    assert len(made_up(towers=2, people=10, days=2, crowding="App-Users").user_ids) == 10
    with pytest.raises(HyTaskerError, match='Crowding must be residents or app-users, not "tourists"'):
        Recipe(crowding="tourists")
