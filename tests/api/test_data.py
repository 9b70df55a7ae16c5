"""Data sets from DataFrames, answers to doubts, fetched streets and made-up people."""

import io
import warnings
from datetime import date
from decimal import Decimal
from zoneinfo import ZoneInfo

import pandas as pd
import pytest
import shapely

from hytasker_core import Area, Dataset, HyTaskerError, fetch_streets, load, make_up_people, sample_city
from tests.support.cities import as_files, random_city
from tests.support.stand_in import running_stand_in
from tests.support.towns import Town

CITY = random_city(0, towers=12, users=30, days=14, lattice=9, lat=48.1, lon=11.5)


@pytest.fixture(scope="module")
def frames(tmp_path_factory):
    towers, calls = as_files(CITY, tmp_path_factory.mktemp("city"))
    return pd.read_csv(calls, parse_dates=["timestamp"]), pd.read_csv(towers)


def quietly(*tables, **options):
    with warnings.catch_warnings(action="ignore"):
        return load(*tables, **options)


def content(dataset):
    calls, towers = dataset.calls, dataset.towers
    rows = zip(calls.time, calls.user, towers.lat[calls.tower].round(6), towers.lon[calls.tower].round(6), strict=True)
    return sorted((time, dataset.user_ids[user], lat, lon) for time, user, lat, lon in rows)


def zoned(calls):
    return calls.timestamp.dt.tz_localize("Europe/Berlin")


def placed(calls, towers):
    return calls.merge(towers).drop(columns="tower_id")


def as_points(table):
    return table.assign(geometry=shapely.points(table.lon, table.lat)).drop(columns=["lat", "lon"])


FORMS = {
    "as read": lambda c, t: (c, t),
    "all text": lambda c, t: (c.astype(str), t.astype(str)),
    "objects": lambda c, t: (c.astype(object), t.astype(object)),
    "categories": lambda c, t: (c.astype("category"), t.astype("category")),
    "arrow types": lambda c, t: (c.convert_dtypes(dtype_backend="pyarrow"), t.convert_dtypes()),
    "nanoseconds": lambda c, t: (c.astype({"timestamp": "datetime64[ns]"}), t),
    "periods": lambda c, t: (c.assign(timestamp=c.timestamp.dt.to_period("s")), t),
    "local zone": lambda c, t: (c.assign(timestamp=zoned(c)), t),
    "another zone": lambda c, t: (c.assign(timestamp=zoned(c).dt.tz_convert("Asia/Tokyo")), t),
    "date and time": lambda c, t: (c.assign(date=c.timestamp.dt.date, time=c.pop("timestamp").dt.time), t),
    "time since midnight": lambda c, t: (
        c.assign(date=(day := c.timestamp.dt.normalize()), time=c.pop("timestamp") - day),
        t,
    ),
    "indexed": lambda c, t: (c.set_index(["user_id", "timestamp"]), t.set_index("tower_id")),
    "index kept too": lambda c, t: (c.set_index("timestamp", drop=False), t.set_index("tower_id", drop=False)),
    "nameless index": lambda c, t: (
        c.set_index("timestamp").rename_axis(None),
        t.set_index("tower_id").rename_axis(None),
    ),
    "shuffled": lambda c, t: (c.sample(frac=1, random_state=0), t[::-1]),
    "no names": lambda c, t: (c.set_axis(range(3), axis=1), t),
    "two rows of names": lambda c, t: (c, t.set_axis(pd.MultiIndex.from_product([t.columns, [""]]), axis=1)),
    "in parts": lambda c, t: ([c[:100], c[100:]], t),
    "decimals": lambda c, t: (c, t.assign(lat=t.lat.map(str).map(Decimal))),
    "own coordinates": lambda c, t: (placed(c, t),),
    "points": lambda c, t: (c, as_points(t)),
    "odd extras": lambda c, t: (c.assign(extra=([1, "a", None, [2], {"b": b"\xff"}, 1j] * len(c))[: len(c)]), t),
}


@pytest.mark.parametrize("form", FORMS)
def test_dataframes_give_the_same_calls_as_files(form, frames):
    assert content(quietly(*FORMS[form](*(frame.copy() for frame in frames)))) == content(CITY)


def test_ids_keep_their_digits_and_the_frames_are_left_alone(frames):
    calls, towers = frames
    number = calls.user_id.str[1:].astype(int)
    long, padded = calls.assign(user_id=number + 2**60), calls.assign(user_id=number.map("{:03}".format))
    gap = calls.assign(user_id=(number + 100).mask(calls.index == 5))
    before = gap.copy()
    assert [quietly(one, towers).user_ids[0] for one in (long, padded, gap)] == [str(2**60), "000", "100"]
    assert gap.equals(before)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (lambda c, t: {"calls": c[:0], "towers": t}, "no rows or no columns in calls"),
        (lambda c, t: {"calls": c.drop(columns="timestamp"), "towers": t}, r"calls \(DataFrame\)"),
        (lambda c, t: {"calls": pd.concat([c, c.user_id], axis=1), "towers": t}, 'two columns called "user_id"'),
        (lambda c, t: {"calls": c.user_id}, "paths or DataFrames, not as Series"),
        (lambda c, t: {"calls": c, "towers": t.to_numpy()}, "a path or a DataFrame, not as ndarray"),
        (lambda c, t: {"calls": c, "towers": t, "area": (1, 2)}, r"Area\(...\)"),
        (lambda c, t: {"calls": c, "towers": t, "answers": "--drop-repeat"}, "Cannot follow the answers"),
        (lambda c, t: {"calls": c, "towers": t, "answers": "--nobody 'a"}, "No closing quotation"),
        (lambda c, t: {"calls": c, "towers": t, "answers": {"day_first": True}}, "one text"),
        (lambda c, t: {"calls": c, "towers": t, "day_first": "no"}, "True or False"),
        (lambda c, t: {"calls": io.StringIO("user_id,timestamp")}, "not as StringIO"),
    ],
)
def test_what_cannot_be_loaded_gets_a_message(arguments, words, frames):
    with pytest.raises(HyTaskerError, match=words):
        load(**arguments(*frames))


def test_a_doubt_comes_at_the_callers_line_and_its_own_flags_settle_it(frames):
    calls, towers = frames
    twice = pd.concat([calls, calls])
    with pytest.warns(UserWarning, match="--drop-repeats.*answers=") as caught:
        load(twice, towers)
    assert {warning.filename for warning in caught} == {__file__}
    for answer, times in (("--drop-repeats", 1), ("--keep-repeats", 2)):
        with warnings.catch_warnings(record=True, action="always") as caught:
            assert len(load(twice, towers, answers=answer).calls) == times * len(calls)
        assert not any("repeat" in str(warning.message) for warning in caught)


def test_a_question_is_answered_by_its_flag_or_by_the_released_keyword(frames):
    calls, towers = frames
    two_days = calls[calls.timestamp < "2024-03-06"]
    unclear = two_days.assign(timestamp=two_days.timestamp.map(lambda at: f"0{at.day - 3}/0{6 - at.day}/2024 {at:%X}"))
    with pytest.raises(HyTaskerError, match=r"--day-first.*answers="):
        load(unclear, towers)
    assert quietly(unclear, towers, answers="--month-first").days == quietly(unclear, towers, day_first=False).days


def test_from_a_name_to_people_on_its_streets(monkeypatch, tmp_path, hytasker):
    towns = {f"Ford, {name}": Town(lat, 8).blocks(-600, -600, 600, 600) for name, lat in (("Downs", 20), ("Fens", 50))}
    with running_stand_in(towns) as stand_in:
        for name, value in stand_in.environment.items():
            monkeypatch.setenv(name, value)
        streets = fetch_streets("Ford", km=2, match=2)
        assert (streets.place, fetch_streets((50, 8), km=2).place) == ("Ford, Fens", "50.000, 8.000")
        for town, match, words in (("Ford", 3, "fits 2 places"), (("a", "b"), 1, "latitude"), ((95, 0), 1, "no town")):
            with pytest.raises(HyTaskerError, match=words):
                fetch_streets(town, match=match)
    city = make_up_people(streets, people=40, towers=6, days=3, seed=4)
    assert (isinstance(city, Dataset), city.title, len(city.days)) == (True, "Ford (made-up people)", 3)
    streets.save("ford.osm.pbf")
    hytasker(
        "population", "--streets", "ford.osm.pbf", "--out", ".", "--people", 40, "--towers", 6, "--days", 3, "--seed", 4
    )
    assert content(quietly("calls.csv", "towers.csv", streets=streets)) == content(city)
    with pytest.raises(HyTaskerError, match="no streets to walk in the chosen area"):
        make_up_people("ford.osm.pbf", area=Area(centre=(0, 0)))


def test_the_sample_is_one_object():
    assert sample_city() is sample_city()


def test_an_area_and_a_zone_may_be_given_as_python_users_hold_them(frames):
    area = Area(
        from_day="2024-03-05", to_day=pd.Timestamp("2024-03-07"), centre=[48.1, "11.5"], radius_km="50", busiest=3.0
    )
    assert area == Area(date(2024, 3, 5), date(2024, 3, 7), None, (48.1, 11.5), 50, busiest=3)
    assert len(quietly(*frames, area=area, timezone=ZoneInfo("Europe/Berlin")).days) == 3
    with pytest.warns(UserWarning, match="without a centre"):
        load(*frames, area=Area(radius_km=1))
    for wrong in ({"box": (40, -75)}, {"centre": "48"}, {"busiest": 2.5}, {"merge_km": "far"}, {"to_day": 3}):
        with pytest.raises(HyTaskerError, match="The area's"):
            Area(**wrong)
