"""An organizer's tasks, roster and calls of the day."""

from datetime import date

import pytest

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.city.inputs import Kind, OwnTask, Volunteer
from hytasker_core.loading.area import Area
from hytasker_core.loading.day_calls import read_day_calls
from hytasker_core.loading.own_tasks import read_tasks, tasks_template
from hytasker_core.loading.roster import read_roster, roster_template
from tests.loading.made_up import (
    CALL_TEXT,
    CALLS,
    TOWER_TEXT,
    TOWERS,
    TRUTH,
    call_text,
    calls_in,
    drops,
    imported,
    source,
    workbook,
)

CITY = imported()[0]
NUMBERED = imported(CALL_TEXT.replace(",T", ",").replace("\nu", "\n00"), TOWER_TEXT.replace("T", ""))[0]
DAY = date(2024, 3, 9)
DAY_CALLS = [call for call in CALLS if call[1].date() == DAY]
DAY_TRUTH = [call for call in TRUTH if call[1].date() == DAY]


def tasks(content, city=CITY):
    return read_tasks(source(content, "tasks.csv"), city.towers)


def roster(content, city=CITY):
    return read_roster(source(content, "roster.csv"), city)


@pytest.mark.parametrize(
    "content",
    [
        "tower_id,name,count\nT2,Noise,2\nT1,Air,\n",
        "Tâche;Nombre;Antenne\nNoise;2;t2\nAir;1;t1\nTotal;3;\n".encode("cp1252"),
        "task id,task name,lon,lat,qty\n1,Noise,-74.0036,40.7381,2\n2,Air,-73.9869,40.7205,1\n",
        "name,tower,lat,lon\nNoise,T2,,\nNoise,,40.7381,-74.0036\nAir,T1,,\n",
        workbook(tasks=[("My tasks",), ("Where", "Name", "Count"), ("T2", "Noise", 2), ("T1", "Air", 1)]),
    ],
    ids=range(5),
)
def test_tasks_in_any_form(content):
    assert tasks(content)[0] == (OwnTask("T2", "Noise"), OwnTask("T2", "Noise"), OwnTask("T1", "Air"))


@pytest.mark.parametrize("content", ["T2\nT1\n", "tower\nT2\nT1\n", "-74.0036 40.7381\n-73.9869 40.7205\n"])
def test_a_bare_list_of_places(content):
    assert tasks(content)[0] == (OwnTask("T2"), OwnTask("T1"))


def test_numbered_tasks_are_not_taken_for_numbered_towers():
    assert tasks("id,lat,lon\n1,40.7381,-74.0036\n", NUMBERED)[0] == (OwnTask("2", "1"),)


def test_coordinates_go_to_the_nearest_tower_and_a_far_one_is_flagged():
    (near, far), report = tasks("lat,lon\n40.7391,-74.0036\n40.6558,-73.9982\n")
    assert (near, far) == (OwnTask("T2", "", 0.111), OwnTask("T3", "", 5.56))
    assert ["line 3 (5.6 km)" in warning for warning in report.warnings] == [True]


def test_every_task_that_is_lost_is_named():
    kept, report = tasks("tower,count,colour\nT1,1,red\nT9,1,\nT2,two,\nT2,1.5,\n")
    assert kept == (OwnTask("T1"),)
    assert drops(report) == {
        "tower not listed": (1, "line 3"),
        "count is not a whole number from 0 to 2,000": (2, "line 4"),
    }
    assert "colour" in report.warnings[0]
    assert "3 of 4 rows" in report.warnings[1]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("name\nNoise\n", "where its tasks are"),
        ("tower\nX\n", "not listed"),
        ("tower,count\nT1,1500\nT2,1500\n", "2,000"),
    ],
)
def test_tasks_that_cannot_serve_are_refused(content, words):
    with pytest.raises(HyTaskerError, match=f"tasks.csv.*{words}"):
        tasks(content)


@pytest.mark.parametrize(
    "content",
    [
        "user_id,kind,task_limit,acceptance_rate,start_tower,reward\n"
        "u1,opportunistic,,,,12.5\nnew,participatory,3,0.8,T2,\n",
        "Volontaire;Type;Limite;Taux d'acceptation;Départ;Prime\n"
        "U1;Opportuniste;;;;12,50 €\nnew;Participatif;3;80 %;T2;\n",
        "name,id,role,max tasks,acceptance %,home lat,home lon,pay\n"
        "A,u1,O,,,,,$12.50\nB,new,P,3.0,80,40.738,-74.004,\n",
    ],
    ids=range(3),
)
def test_a_roster_in_any_form_keeps_people_without_history(content):
    assert roster(content)[0] == (
        Volunteer("u1", Kind.OPPORTUNISTIC, reward=12.5),
        Volunteer("new", Kind.PARTICIPATORY, 3, 0.8, "T2"),
    )


@pytest.mark.parametrize("content", ["user1\nuser2\n", "user1,opp\nuser2,par\n", "id\nuser1\nuser2\nTotal\n"])
def test_the_first_person_is_not_taken_for_a_header(content):
    assert [person.user for person in roster(content)[0]] == ["user1", "user2"]


def test_people_match_though_a_spreadsheet_ate_their_zeros():
    assert [person.user for person in roster(workbook(people=[("id",), (1,), (4,)]), NUMBERED)[0]] == ["001", "004"]


@pytest.mark.parametrize(
    "row", ["u2,boss,,,,", "u2,,9,,,", "u2,,,1.5,,", "u2,,,,T9,", "u2,,,,,-1", 'u2,,,,,"1,000"', "u1,,,,,", ",p,,,,"]
)
def test_a_row_that_cannot_be_trusted_is_dropped_with_a_warning(row):
    people, report = roster(f"id,kind,limit,acceptance,start,reward\nu1,par,2,0.5,T1,3\n{row}\n")
    assert [person.user for person in people] == ["u1"]
    assert "line 3" in report.warnings[0]


def test_the_templates_read_back_whole_even_with_ids_like_formulas():
    city, _ = imported(CALL_TEXT.replace("u0", "=1+1").replace("T1", "@home"), TOWER_TEXT.replace("T1", "@home"))
    listed, report = tasks(tasks_template(city), city)
    assert ([task.tower for task in listed], report.warnings) == (["@home", "@home", "T4"], ())
    people, report = roster(roster_template(city), city)
    assert (tuple(person.user for person in people), report.warnings) == (city.user_ids, ())


@pytest.mark.parametrize(
    "content",
    [
        CALL_TEXT,
        call_text(lambda u, time, at: (u, f"{time:%d/%m/%Y %H:%M}", at), None, calls=DAY_CALLS),
        call_text(lambda u, time, at: (u, f"{time:%m/%d/%y %H:%M}", at), calls=DAY_CALLS),
        call_text(lambda u, time, at: (u, f"{time:%y-%m-%d %H:%M}", at), calls=DAY_CALLS),
        call_text(lambda u, time, at: (u, time, *TOWERS[at][::-1]), None, calls=DAY_CALLS),
    ],
    ids=range(5),
)
def test_the_calls_of_the_day_in_any_form(content):
    dataset, _ = read_day_calls([source(content)], CITY.towers, DAY)
    assert (calls_in(dataset), dataset.towers.ids) == (DAY_TRUTH, CITY.towers.ids)


@pytest.mark.parametrize(
    "content", ["", "user,time,tower\n", "user,time,tower\n,,\n", "user,time,tower\nu,2024-03-09 09:00,X\n"]
)
def test_there_may_be_no_calls_yet(content):
    dataset, report = read_day_calls([source(content)], CITY.towers, DAY)
    assert (len(dataset.calls), len(report.warnings)) == (0, 1)


def test_the_file_of_another_day_or_city_is_refused():
    with pytest.raises(HyTaskerError, match="no call on 2024-04-01"):
        read_day_calls([source(CALL_TEXT)], CITY.towers, date(2024, 4, 1))
    with pytest.raises(HyTaskerError, match="tower not listed"):
        read_day_calls([source(CALL_TEXT.replace(",T", ",X"))], CITY.towers, DAY)


def test_calls_find_merged_cells_by_their_coordinates_and_say_when_they_cannot():
    towers = TOWER_TEXT + "near,40.72051,-73.98691\n"
    cells = imported(towers=towers, area=Area(merge_km=0.5))[0].towers
    placed = "user,time,tower,lat,lon\nu,2024-03-09 09:00,near,40.72051,-73.98691\nu,2024-03-09 09:00,far,41.5,-74\n"
    dataset, _ = read_day_calls([source(placed)], cells, DAY)
    assert [dataset.towers.ids[at] for at in dataset.calls.tower] == ["T1+1"]
    dataset, report = read_day_calls(
        [source("user,time,tower\nu,2024-03-09 09:00,near\nu,2024-03-09 09:00,T1\n")], cells, DAY
    )
    assert len(dataset.calls) == 1
    assert "merged cells" in report.warnings[-1]


def test_one_workbook_serves_for_tasks_and_roster():
    both = workbook(
        Tasks=[("tower_id", "count"), *[("T1", 1)] * 5], Sheet2=[("user_id", "kind"), ("u1", "participatory")]
    )
    assert (len(tasks(both)[0]), roster(both)[0]) == (5, (Volunteer("u1", Kind.PARTICIPATORY),))


def test_a_column_of_words_under_any_heading_names_the_tasks():
    lat, lon = CITY.towers.lat[0], CITY.towers.lon[0]
    assert tasks(f"Site,Latitude,Longitude\nNoise 1,{lat},{lon}\n")[0][0].name == "Noise 1"


def test_tasks_in_another_city_are_refused():
    with pytest.raises(HyTaskerError, match="Load the calls of that city first"):
        tasks("lat,lon\n48.8566,2.3522\n")
