"""Rows far from the rest are named, and a question about a list's coordinates has answers that settle it."""

import re

import pytest

from hytasker_core.base.errors import HyTaskerError, QuestionError
from hytasker_core.base.issues import is_question
from hytasker_core.geo.places import NO_TOWERS, Towers
from hytasker_core.ingest.checks.strays import stray_warnings
from hytasker_core.ingest.choices import NO_FILE_CHOICES, FileChoices
from hytasker_core.ingest.importers.roster import read_roster
from hytasker_core.ingest.importers.tasks import read_tasks
from hytasker_core.model.dataset import NO_CALLS
from tests.support.made_up_calls import lines, source

BALTIMORE = (39.286, -76.583)
CAIRO = (30.05, 31.24)
SLIPS = {
    "swapped, to Antarctica": (BALTIMORE, lambda lat, lon: (lon, lat)),
    "swapped, 175 km away": (CAIRO, lambda lat, lon: (lon, lat)),
    "no minus, to China": (BALTIMORE, lambda lat, lon: (lat, -lon)),
    "no minus, 45 km away": ((-0.2, -78.5), lambda lat, lon: (-lat, lon)),
    "another town": (BALTIMORE, lambda lat, lon: (lat - 13.5, lon - 3.7)),
}


def around(town, count):
    return [(round(town[0] + step % 3 * 0.004, 3), round(town[1] - step * 0.002, 3)) for step in range(count)]


def task_list(spots):
    return lines([("name", "lat", "lon"), *((f"P{number}", *spot) for number, spot in enumerate(spots))])


def read(text, choices=NO_FILE_CHOICES):
    tasks, report = read_tasks(source(text), NO_TOWERS, choices)
    return [task.spot for task in tasks], report


def lines_in(text):
    return {int(line) for line in re.findall(r"line (\d+)", text)}


@pytest.mark.parametrize("slip", SLIPS)
@pytest.mark.parametrize(("wrong", "count"), [(1, 3), (2, 7), (3, 7), (9, 20)])
def test_far_tasks_are_dropped_and_named(slip, wrong, count):
    town, move = SLIPS[slip]
    spots = around(town, count)
    kept, report = read(task_list([move(*spot) for spot in spots[:wrong]] + spots[wrong:]))
    assert (kept, lines_in(" ".join(report.warnings))) == (spots[wrong:], set(range(2, 2 + wrong)))


@pytest.mark.parametrize(("slip", "wrong", "count"), [(slip, 3, 6) for slip in SLIPS] + [(next(iter(SLIPS)), 4, 7)])
def test_a_list_is_refused_if_either_part_may_be_the_right_one(slip, wrong, count):
    town, move = SLIPS[slip]
    spots = around(town, count)
    with pytest.raises(HyTaskerError, match="two parts") as refusal:
        read(task_list([move(*spot) for spot in spots[:wrong]] + spots[wrong:]))
    assert lines_in(str(refusal.value)) == set(range(2, 2 + count))


def test_half_swapped_past_the_pole_is_not_taken_for_metres():
    spots = around((35.68, 139.76), 6)
    kept, report = read(task_list(spots[:3] + [spot[::-1] for spot in spots[3:]]))
    assert (kept, "3 of 6 rows" in report.warnings[0]) == (spots[:3], True)


def test_a_neighbouring_town_is_kept_with_a_warning():
    spots = around((5.6, -0.2), 4) + around((6.69, -1.62), 3)
    kept, report = read(task_list(spots))
    assert (kept, lines_in(" ".join(report.warnings))) == (spots, {6, 7, 8})


def test_starts_and_ends_that_mirror_the_town_are_dropped_and_named():
    tasks, _ = read_tasks(source(task_list(around((5.6, -0.2), 4))), NO_TOWERS)
    roster = "user_id,lat,lon,end_lat,end_lon\nA,5.6,-0.2,,\nB,5.6,0.2,,\nC,5.6,-0.2,5.6,0.2\nD,6.0,-0.2,,\n"
    people, report = read_roster(source(roster), NO_CALLS, tasks=tasks)
    assert ([person.user for person in people], lines_in(" ".join(report.warnings))) == (["A", "D"], {3, 4, 5})


def test_any_share_of_swapped_towers_is_named():
    spots = around(CAIRO, 7)
    spots[4:] = [spot[::-1] for spot in spots[4:]]
    (warning,) = stray_warnings(Towers.at("ABCDEFG", *zip(*spots, strict=True)))
    assert "3 towers (E, F and G)" in warning


def test_chosen_columns_are_never_swapped_back():
    text = task_list([spot[::-1] for spot in around(BALTIMORE, 3)])
    assert read(text)[0] == around(BALTIMORE, 3)
    kept, report = read(text, FileChoices(columns={"lat": "lat", "lon": "lon"}))
    assert (kept[0], "may be swapped" in report.warnings[0]) == (BALTIMORE[::-1], True)


def test_one_column_chosen_for_both_holds_whole_positions():
    text = 'name,lat,lon,better\nA,1.5,2.5,"geo:30.05,31.24"\nB,1.5,2.5,soon\nC,1.5,2.5,ask\n'
    assert read(text, FileChoices(columns={"lat": "better", "lon": "better"}))[0] == [CAIRO]


@pytest.mark.parametrize("text", ["name,p,q\nOak,30.051,31.241\n", 'name,where\nOak,"30.051, 31.241"\n'])
def test_each_answer_on_the_order_is_followed(text):
    with pytest.raises(QuestionError) as question:
        read(text)
    spots = [read(text, FileChoices().with_options(answer.options))[0] for answer in question.value.issue.answers]
    assert spots == [[(30.051, 31.241)], [(31.241, 30.051)]]


def test_each_answer_on_places_at_sea_settles_it():
    text = task_list([(34.603, 18.381), (34.611, 18.392)])
    (question,) = filter(is_question, read(text)[1].notices)
    readings = [read(text, FileChoices().with_options(answer.options)) for answer in question.answers]
    assert [report.warnings for _, report in readings] == [()] * len(readings)
    assert {spots[0] for spots, _ in readings} >= {(18.381, 34.603), (34.603, 18.381)}


@pytest.mark.parametrize("names", ["X OS Grid Ref (Easting),Y OS Grid Ref (Northing)", "OS_X,OS_Y"])
def test_a_grid_that_the_headings_hint_at_is_offered(names):
    text = f"Site,{names}\nLeeds,430100,433500\n"
    with pytest.raises(QuestionError) as question:
        read(text)
    (answer,) = question.value.issue.answers
    assert "British National Grid" in answer.label
    assert read(text, FileChoices().with_options(answer.options))[0] == [pytest.approx((53.797, -1.544), abs=0.001)]
