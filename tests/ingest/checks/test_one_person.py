"""One person's files and columns are never taken for several people in silence."""

import json
from datetime import datetime, timedelta

import pytest

from hytasker_core.base.errors import HyTaskerError, QuestionError
from hytasker_core.ingest.choices import FileChoices
from hytasker_core.ingest.mapping.columns import ONE_USER
from tests.support.file_forms import gpx, track
from tests.support.made_up_calls import CALLS, TOWERS, TRUTH, call_text, calls_in, imported, lines, zipped

STARTS = [datetime(2027, 5, 29, 9, 5, 0, 317_000) + timedelta(days=day, minutes=7 * day) for day in range(6)]


def walk(start):
    points = [(f"{start + timedelta(minutes=step):%FT%T}Z", 5.6 + step / 1000, -0.2) for step in range(10)]
    return gpx([track("Walk", points)])


def walks(name, starts=STARTS):
    return {
        name.format(start, number, int(start.timestamp() * 1000)): walk(start) for number, start in enumerate(starts)
    }


@pytest.mark.parametrize(
    "name",
    [
        "ana/{0:%F %H_%M_%S}.317 Walk.gpx",
        "{0:%Y%m%dT%H%M%S}.317Z.gpx",
        "{0:%A} walk.gpx",
        "Route {0:%F %I.%M%p}.gpx",
        "{0:%d %b %Y %H_%M}.gpx",
        "{0:%B %d, %Y}.gpx",
        "ana/{0:%Y-%m}/Track {1}.gpx",
        "{0:%B %Y}/activity_1{1}8213377.gpx",
        "Morning Walk ({1}).gpx",
        "ana_{2}.gpx",
    ],
)
def test_walks_named_by_time_or_number_are_one_persons(name):
    assert len(imported(zipped(walks(name)), None)[0].user_ids) == 1


@pytest.mark.parametrize("name", ["112233{1}.gpx", "ana/Along the canal {1}.gpx", "{0:%Y/%m}/{1}.gpx"])
def test_where_names_may_be_people_or_walks_it_is_asked(name):
    with pytest.raises(QuestionError, match="Who is one user"):
        imported(zipped(walks(name)), None)
    dataset, report = imported(zipped(walks(name)), None, calls_are=FileChoices(columns={"user": ONE_USER}))
    assert (len(dataset.user_ids), report.warnings) == (1, ())


@pytest.mark.parametrize("name", ["WHO/{0:%F %H_%M_%S}.317 Walk.gpx", "WHO/{0:%Y-%m}/Track {1}.gpx", "WHO_{2}.gpx"])
def test_people_who_walk_on_alternate_days_stay_apart(name):
    files = walks(name.replace("WHO", "ana"), STARTS[::2]) | walks(name.replace("WHO", "ben"), STARTS[1::2])
    dataset, report = imported(zipped(files), None)
    assert dataset.user_ids == ("ana", "ben")
    assert "Who is one user?" in report.warnings[0]  # They might as well be one person's "work" and "dog".


def test_an_iphones_timeline_is_one_persons_with_each_point_at_its_own_time():
    records = []
    for number, start in enumerate(STARTS):
        span = {"startTime": f"{start:%F}T08:00:00.000Z", "endTime": f"{start:%F}T10:00:00.000Z"}
        path = [{"point": f"geo:5.6{step},-0.2", "durationMinutesOffsetFromStartTime": f"{step}5"} for step in (1, 2)]
        place = {"placeID": "ChIJhome", "semanticType": "Home", "placeLocation": "geo:5.600000,-0.200000"}
        memory = {"destinations": [{"identifier": "ChIJfar"}], "distanceFromOriginKms": str(90 + number % 2)}
        records.append(span | {"visit": {"hierarchyLevel": "0", "probability": "0.9", "topCandidate": place}})
        records += [span | {"timelinePath": path}, span | {"timelineMemory": memory}]
    dataset, report = imported({"location-history.json": json.dumps(records)}, None)
    assert dataset.user_ids == ("location-history",)
    assert [f"{time:%R}" for _, time, _, _ in calls_in(dataset)] == ["08:00", "08:15", "08:25"] * len(STARTS)
    assert any("6 of 24 rows" in warning for warning in report.warnings)


@pytest.mark.parametrize(
    ("name", "cell"),
    [
        ("heart rate", lambda step: 70 + step % 4),
        ("pm10", lambda step: 1010 + step % 4),
        ("remark", lambda step: {0: "dog", 3: "noisy"}.get(step, "")),
    ],
)
def test_a_column_of_measurements_or_a_mostly_empty_one_is_not_people(name, cell):
    rows = [
        (start + timedelta(minutes=step), 5.6 + step / 1000, -0.2, cell(step)) for start in STARTS for step in range(9)
    ]
    assert imported({"ana.csv": lines([("time", "lat", "lon", name), *rows])}, None)[0].user_ids == ("ana",)


WIDE = call_text(
    lambda user, time, tower: (user, time, time, tower, *TOWERS[tower], "UTC"),
    ("user_id", "timestamp", "logged", "tower_id", "lat", "lon", "zone"),
)


@pytest.mark.parametrize("role", ["user", "time", "tower", "lat", "lon", "zone"])
@pytest.mark.parametrize("column", WIDE.split("\n")[0].split(","))
def test_a_column_that_was_given_one_role_is_guessed_for_no_other(role, column):
    try:
        _, report = imported(WIDE, None, calls_are=FileChoices(columns={role: column}))
    except HyTaskerError:
        return
    assert [view.roles for view in report.views[0].columns if view.choice == column] == [(role,)]


def test_no_column_for_a_role_gives_a_result_or_a_refusal_that_says_so():
    def without(role):
        return imported(WIDE.replace("UTC", "local"), calls_are=FileChoices(columns={role: ""}))[0]

    for role in ("tower", "lat", "lon", "zone", "clock", "called"):
        assert calls_in(without(role)) == TRUTH
    assert (without("user").user_ids, len(without("user").calls)) == (("calls",), len(CALLS))
    with pytest.raises(HyTaskerError, match="is chosen as the time"):
        without("time")


def test_a_person_may_be_called_after_a_month():
    files = {f"{name}_{start:%F}.gpx": walk(start) for name in ("Ana", "May", "June") for start in STARTS}
    assert imported(zipped(files), None)[0].user_ids == ("Ana", "June", "May")


def test_a_new_phone_makes_no_new_person_in_googles_history():
    points = [
        {"latitudeE7": 56_000_000 + step * 10_000, "longitudeE7": -2_000_000, "deviceTag": 1_234_567 + number // 3}
        | {"timestamp": f"{start + timedelta(minutes=step):%FT%T}Z"}
        for number, start in enumerate(STARTS)
        for step in range(10)
    ]
    assert imported({"Records.json": json.dumps({"locations": points})}, None)[0].user_ids == ("Records",)


def test_the_tracks_of_one_file_become_people_only_with_a_question():
    def points(start):
        return [(f"{start + timedelta(minutes=step):%FT%T}Z", 5.6 + step / 1000, -0.2) for step in range(10)]

    tracks = [track(name, points(start)) for name, start in zip(["Park", "River"] * 3, STARTS, strict=True)]
    _, report = imported({"ana.gpx": gpx(tracks)}, None)
    assert any("What tells one user from another?" in warning for warning in report.warnings)
