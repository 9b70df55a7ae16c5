"""The generator, on ground that is laid out by hand."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hytasker_core import HyTaskerError, load
from hytasker_core.geo.plane import Plane
from hytasker_core.ingest.clean_tables import calls_csv, towers_csv
from hytasker_core.synthetic.ground import Ground
from hytasker_core.synthetic.moves import GravityModel, simulate_moves
from hytasker_core.synthetic.people import make_up_dataset
from hytasker_core.synthetic.recipe import Recipe
from tests.support.habits import calls_of, km_to_neighbour, top_shares, towers_a_person


def ground(side=60, step=100, homes=lambda east: 1, daytime=lambda east: 1, plane=(48, 11)):
    spots = step * (np.indices((side, side)).reshape(2, -1).T - side / 2 + 0.5)
    weights = [np.broadcast_to(weigh(spots[:, 0]), len(spots)).astype(float) for weigh in (homes, daytime)]
    return Ground(Plane(*plane), spots, *(weight / weight.sum() for weight in weights))


@pytest.mark.parametrize(("side", "step", "towers"), [(4, 60, None), (60, 100, None), (60, 700, 600), (60, 100, 5)])
def test_habits_hold_from_a_hamlet_to_a_region(side, step, towers):
    city = make_up_dataset("Town", ground(side, step), Recipe(towers=towers, seed=side))
    assert 2 <= towers_a_person(city).median() <= 6
    assert 0.6 < top_shares(city)[0] < 0.76


def test_calls_follow_the_published_hours():
    hours = calls_of(make_up_dataset("Town", ground(), Recipe()))["hour"].value_counts(normalize=True)
    assert list(100 * hours[[0, 3, 7, 9, 14, 19, 23]]) == pytest.approx([0.9, 0.2, 4.0, 6.6, 5.4, 7.1, 2.4], abs=0.25)


def test_trips_get_rarer_with_distance():
    city = make_up_dataset("Town", ground(), Recipe(people=3000))
    calls = calls_of(city).sort_values("user", kind="stable")
    start, end = calls.iloc[:-1].to_numpy().T, calls.iloc[1:].to_numpy().T
    moved = (start[0] == end[0]) & (start[1] != end[1])
    km = np.array([city.towers.km_from(*spot) for spot in zip(city.towers.lat, city.towers.lon, strict=True)])
    trips = np.histogram(km[start[1], end[1]][moved], np.arange(0.4, 7))[0]
    assert (np.diff(trips) < 0).all()
    assert trips[0] > 5 * trips[4]  # Though more pairs of towers lie that far apart.


def test_nights_are_spent_at_the_homes_and_days_where_the_work_is():
    city = make_up_dataset(
        "Town", ground(homes=lambda east: 0.01 + (east < 0), daytime=lambda east: 0.01 + (east > 0)), Recipe()
    )
    calls = calls_of(city).assign(east=city.towers.lon[city.calls.tower] > 11).groupby("hour")["east"].mean()
    assert calls[3] < 0.1 < 0.4 < calls[11]


def test_towers_stand_closer_together_where_people_are():
    def crowded_west(east):
        return 1 + 9 * (east < 0)

    towers = make_up_dataset("Town", ground(homes=crowded_west, daytime=crowded_west), Recipe()).towers
    km, west = km_to_neighbour(towers), towers.lon < 11
    assert km[west].mean() < 0.7 * km[~west].mean()


def test_people_return_to_places_more_than_they_explore_as_time_goes_on():
    gravity = GravityModel(ground(20).spots, *np.full((2, 400), 1 / 400))
    where = simulate_moves(gravity, 300, 40, np.random.default_rng(0))
    known = [np.mean([len(set(person)) for person in where[: 48 * days].T]) for days in (0, 10, 20, 30, 40)]
    assert (np.diff(known, 2) < 0).all()
    assert known[4] > 1.5 * known[1]


def test_the_seed_decides_all_and_more_people_leave_the_towers_in_place():
    first, again, other, more = (
        make_up_dataset("Town", ground(), recipe)
        for recipe in (Recipe(), Recipe(), Recipe(seed=1), Recipe(people=1200, days=3))
    )
    assert first.digest == again.digest != other.digest
    assert towers_csv(first) == towers_csv(more) != towers_csv(other)


@settings(max_examples=12, deadline=None, derandomize=True)
@given(
    st.builds(Recipe, people=st.integers(10, 120), towers=st.integers(2, 36), days=st.integers(2, 40)),
    st.sampled_from([(48, 11), (-16.8, 180), (-33, -70.6), (30, 31.2), (69.6, 18.9)]),
)
def test_any_recipe_gives_what_was_asked_and_reads_back_the_same(tmp_path_factory, recipe, plane):
    city, folder = make_up_dataset("Town", ground(6, plane=plane), recipe), tmp_path_factory.mktemp("town")
    (folder / "calls.csv").write_bytes(calls_csv(city))
    (folder / "towers.csv").write_bytes(towers_csv(city))
    read = load(folder / "calls.csv", folder / "towers.csv")
    assert (len(city.towers), len(set(city.calls.user))) == (recipe.towers, recipe.people)
    assert (len(city.days), max(day.weekday() for day in city.days)) == (recipe.days, min(recipe.days - 1, 4))
    assert (read.digest, read.title) == (city.digest, f"{folder.name} (made-up people)")


@pytest.mark.parametrize(
    ("wish", "words"),
    [({"people": 0}, "People must be"), ({"days": "x"}, "Days must be"), ({"towers": 37}, "room for 36 towers")],
)
def test_what_cannot_be_made_is_refused(wish, words):
    with pytest.raises(HyTaskerError, match=words):
        make_up_dataset("Town", ground(6), Recipe(**wish))
