"""An organizer's tasks and roster."""

import pytest

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.spreadsheets import sheet_file
from hytasker_core.ingest.importers.roster import read_roster
from hytasker_core.ingest.importers.tasks import read_tasks
from hytasker_core.model.user_lists import Kind, ListedTask, Volunteer
from hytasker_core.reports.user_lists import roster_template, tasks_template
from tests.support.made_up_calls import (
    CALL_TEXT,
    TOWER_TEXT,
    drops,
    imported,
    source,
    workbook,
)

CITY = imported()[0]
NUMBERED = imported(CALL_TEXT.replace(",T", ",").replace("\nu", "\n00"), TOWER_TEXT.replace("T", ""))[0]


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
    assert tasks(content)[0] == (ListedTask("T2", "Noise"), ListedTask("T2", "Noise"), ListedTask("T1", "Air"))


@pytest.mark.parametrize("content", ["T2\nT1\n", "tower\nT2\nT1\n", "-74.0036 40.7381\n-73.9869 40.7205\n"])
def test_a_bare_list_of_places(content):
    assert tasks(content)[0] == (ListedTask("T2"), ListedTask("T1"))


def test_numbered_tasks_are_not_taken_for_numbered_towers():
    assert tasks("id,lat,lon\n1,40.7381,-74.0036\n", NUMBERED)[0] == (ListedTask("2", "1"),)


def test_a_task_keeps_its_coordinates_beside_the_nearest_tower_and_a_far_one_is_flagged():
    (near, far), report = tasks("lat,lon\n40.7391,-74.0036\n40.6558,-73.9982\n")
    assert (near, far) == (ListedTask("T2", "", (40.7391, -74.0036)), ListedTask("T3", "", (40.6558, -73.9982)))
    assert ["line 3 (5.6 km)" in warning for warning in report.warnings] == [True]


def test_every_task_that_is_lost_is_named():
    kept, report = tasks("tower,count,colour\nT1,1,red\nT9,1,\nT2,two,\nT2,1.5,\n")
    assert kept == (ListedTask("T1"),)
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
        "name,id,role,max tasks,acceptance %,home lat,home lon,pay\n,u1,O,,,,,$12.50\n"
        ",new,P,3.0,80,40.7381,-74.0036,\n",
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
    "row", ["u2,boss,,,,", "u2,,0,,,", "u2,,2.5,,,", "u2,,,1.5,,", "u2,,,,T9,", "u2,,,,,-1", "u2,,,,,5/km", ",p,,,,"]
)
def test_a_row_that_cannot_be_trusted_is_dropped_with_a_warning(row):
    people, report = roster(f"id,kind,limit,acceptance rate,start tower,reward\nu1,par,2,0.5,T1,3\n{row}\n")
    assert [person.user for person in people] == ["u1"]
    assert "line 3" in report.warnings[0]


@pytest.mark.parametrize("name", ["list.csv", "list.xlsx"])
def test_the_templates_read_back_whole_even_with_ids_like_formulas(name):
    city, _ = imported(CALL_TEXT.replace("u0", "=1+1").replace("T1", "@home"), TOWER_TEXT.replace("T1", "@home"))
    listed, report = tasks(sheet_file(tasks_template(city), name), city)
    assert ([task.tower for task in listed], report.warnings) == (["@home", "@home", "T4"], ())
    people, report = roster(sheet_file(roster_template(city), name), city)
    assert (tuple(person.user for person in people), report.warnings) == (city.user_ids, ())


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
