"""Task lists and rosters as forms and shared spreadsheets give them. Each must read as its clean twin does."""

import io
import re
import zipfile
from dataclasses import replace
from datetime import datetime

import numpy as np
import openpyxl
import pytest
import xlwt

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.city.inputs import Kind, OwnTask, Volunteer
from hytasker_core.loading.choices import FileChoices
from hytasker_core.loading.lists.roster import read_roster
from hytasker_core.loading.lists.tasks import read_tasks
from hytasker_core.loading.values.answers import Sums
from tests.loading.made_up import CALL_TEXT, TOWER_TEXT, TOWERS, drops, imported, source, workbook, zipped

CITY = imported(CALL_TEXT.replace("\nu", "\n0010"))[0]
NUMBERED = imported(
    CALL_TEXT.replace(",T", ",").replace("\nu0", "\nu5").replace("\nu", "\n"), TOWER_TEXT.replace("T", "")
)[0]
ROSTER = {
    "user_id": ["00100", "00101", "00102", "00103"],
    "kind": ["opportunistic", "opportunistic", "participatory", "participatory"],
    "task_limit": ["", "", "2", "5"],
    "acceptance_rate": ["", "", "0.9", "0.75"],
    "start_tower": ["", "", "T2", "T4"],
    "reward": ["750", "1500", "", ""],
}
PEOPLE = (
    Volunteer("00100", Kind.OPPORTUNISTIC, reward=750),
    Volunteer("00101", Kind.OPPORTUNISTIC, reward=1500),
    Volunteer("00102", Kind.PARTICIPATORY, 2, 0.9, "T2"),
    Volunteer("00103", Kind.PARTICIPATORY, 5, 0.75, "T4"),
)
NAMES = ["Market", "School", "Bridge", "Clinic"]
LAT, LON = ([str(spot[half]) for spot in TOWERS.values()] for half in (0, 1))
TASKS = tuple(OwnTask(tower, name) for tower, name in zip(TOWERS, NAMES, strict=True))


def table(columns):
    rows = [list(columns), *zip(*columns.values(), strict=True)]
    return "".join(",".join(f'"{cell}"' for cell in row) + "\n" for row in rows)


def roster(content, city=CITY, **choices):
    content = table(content) if isinstance(content, dict) else content
    people, report = read_roster(source(content, "roster.csv"), city, FileChoices(**choices))
    return people, " ".join(report.warnings)


def tasks(content, city=CITY, **choices):
    content = table(content) if isinstance(content, dict) else content
    found, report = read_tasks(source(content, "tasks.csv"), city.towers, FileChoices(**choices))
    return found, " ".join(report.warnings)


def without(columns, name):
    return {key: cells for key, cells in columns.items() if key != name}


def test_clean_lists_give_no_warning():
    assert roster(ROSTER) == (PEOPLE, "")
    assert tasks({"name": NAMES, "lat": LAT, "lon": LON}) == (TASKS, "")


DECOYS = [
    ("task_limit", "max_km", "7 7 3 5"),
    ("task_limit", "Max distance (km)", "8 8 4 2"),
    ("task_limit", "Maximum hours", "2 3 4 2"),
    ("task_limit", "Limit (miles)", "2 3 4 2"),
    ("task_limit", "max km per task", "2 3 4 2"),
    ("task_limit", "Bag capacity (kg)", "5 5 8 3"),
    ("task_limit", "Max (kg)", "5 5 8 3"),
    ("task_limit", "Data limit GB", "2 5 1 1"),
    ("task_limit", "Distance max", "2 5 1 1"),
    ("task_limit", "Tasks done last time", "2 5 1 1"),
    ("task_limit", "How many km can you walk?", "2 5 1 1"),
    ("acceptance_rate", "I accept the terms", "Yes Yes Yes Yes"),
    ("acceptance_rate", "J'accepte", "Oui Oui Oui Oui"),
    ("acceptance_rate", "accepted", "1 1 1 0"),
    ("acceptance_rate", "Acceptance", "1 1 1 1"),
    ("acceptance_rate", "accept_privacy", "TRUE TRUE TRUE TRUE"),
    ("acceptance_rate", "How likely are you to accept? (1-5)", "5 4 3 5"),
    ("acceptance_rate", "Acceptance rate (1-5)", "5 4 1 5"),
    ("acceptance_rate", "Lowest pay you would accept", "20 30 20 50"),
    ("acceptance_rate", "Rate", "12 15 40 40"),
    ("acceptance_rate", "Rate per km", "0.5 0.5 0.4 0.5"),
    ("acceptance_rate", "Taux horaire", "12 15 12 15"),
    ("kind", "Genre", "F H F O"),
    ("kind", "Type", "student staff staff student"),
    ("kind", "Mode", "walk bike bus walk"),
    ("kind", "Blood type", "O O O O"),
    ("kind", "Role", "Leader Member Member Member"),
    ("reward", "Pay rate", "12 15 40 40"),
    ("reward", "Hourly pay", "12 15 40 40"),
    ("reward", "pay/km", "1 2 1 2"),
    ("reward", "Reward per task", "1 2 1 2"),
    ("reward", "Reward method", "cash airtime cash cash"),
    ("reward", "Payment", "08031234567 08031234568 08031234569 08031234570"),
    ("reward", "Reward points", "10 20 10 30"),
    ("reward", "Fee paid", "1 0 1 1"),
    ("start_tower", "Start", "09:00 10:00 09:00 11:00"),
    ("start_tower", "Home", "Ikeja Yaba Ikeja Lekki"),
    ("start_tower", "end_tower", "T1 T1 T1 T1"),
]


@pytest.mark.parametrize(("column", "decoy", "cells"), DECOYS, ids=[case[1] for case in DECOYS])
def test_a_column_of_another_meaning_gets_no_role_and_is_named(column, decoy, cells):
    beside = roster({decoy: cells.split(), **ROSTER})
    alone = roster({decoy: cells.split(), **without(ROSTER, column)})
    assert beside[0] == PEOPLE
    assert alone[0] == tuple(replace(person, **{column: None}) for person in PEOPLE)
    assert decoy in alone[1]


@pytest.mark.parametrize(
    ("column", "name", "is_sure"),
    [
        ("task_limit", "Max tasks", True),
        ("task_limit", "Nombre de tâches max", True),
        ("task_limit", "group_work/task_limit", True),
        ("task_limit", "How many tasks can you do?", False),
        ("task_limit", "Capacity", False),
        ("acceptance_rate", "Taux d'acceptation", True),
        ("acceptance_rate", "Chance that you accept", False),
        ("acceptance_rate", "Rate", False),
        ("reward", "Reward (NGN)", True),
        ("reward", "Agreed reward", False),
        ("reward", "Vergütung", False),
        ("reward", "Valor (R$)", False),
        ("acceptance_rate", "Zusagequote", False),
        ("task_limit", "Nombre max de tâches", True),
        ("start_tower", "Startmast", True),
        ("kind", "How will you take part?", True),
        ("start_tower", "Home tower", True),
        ("user_id", "Your phone number", True),
        ("user_id", "Matricule", True),
    ],
)
def test_a_column_under_its_own_name_is_read_and_a_guess_is_told(column, name, is_sure):
    people, warnings = roster({name if key == column else key: cells for key, cells in ROSTER.items()})
    assert people == PEOPLE
    assert (warnings == "") if is_sure else (name in warnings and "--roster-column" in warnings)


def test_two_columns_that_fit_alike_are_a_doubt_that_a_choice_settles():
    both = {**without(ROSTER, "reward"), "Fee": ["1", "2", "", ""], "Pay": ROSTER["reward"]}
    assert "Fee was read as the reward, though Pay fits as well" in roster(both)[1]
    assert roster(both, columns={"reward": "Pay"})[0] == PEOPLE
    assert [person.reward for person in roster(both, columns={"reward": ""})[0]] == [None] * 4
    with pytest.raises(HyTaskerError, match="no column 'Wage'"):
        roster(both, columns={"reward": "Wage"})


@pytest.mark.parametrize(
    "blank", ["n/a", "N/A", "NA", "n.a.", "-", "--", "—", "?", "#N/A", "none", "NULL", "néant", " "]
)
def test_a_way_of_saying_nothing_drops_nobody(blank):
    filled = {name: [cell or blank for cell in cells] for name, cells in ROSTER.items()}
    assert roster({**filled, "start_lat": [blank] * 4, "start_lon": [blank] * 4}) == (PEOPLE, "")
    columns = {"name": NAMES, "tower_id": [blank, *list(TOWERS)[1:]], "count": [blank, "1", blank, "1"]}
    assert tasks({**columns, "lat": [LAT[0], *[blank] * 3], "lon": [LON[0], *[blank] * 3]}) == (TASKS, "")


def test_a_cell_that_this_kind_of_worker_has_no_use_for_drops_nobody():
    odd = {"task_limit": ["0", "as I pass", "2", "5"], "reward": ["750", "1500", "by the km", "by the km"]}
    assert roster({**ROSTER, **odd, "start_tower": ["anywhere", "", "T2", "T4"]})[0] == PEOPLE


def test_a_limit_past_the_longest_route_keeps_the_person():
    people, warnings = roster({**ROSTER, "task_limit": ["", "", "2 tasks", "20"]})
    assert ([person.task_limit for person in people], "count as 8" in warnings) == ([None, None, 2, 8], True)


@pytest.mark.parametrize(
    "written",
    [
        "₦750|₦1,500", "N750|N1500", "750 FCFA|1 500 FCFA", "750 F CFA|1.500 F CFA", "₹ 750|Rs. 1,500",
        "KSh 750/=|1500/-", "R$ 750,00|R$ 1.500,00", "750.00|1,500.00", "GH₵750|GH₵ 1500", "750 zł|1500 zł",
        "750円|1,500円", "US$750|1500 USD", "CHF 750.-|CHF 1'500.-", "750 naira|1500 Naira",
        "750,00\xa0€|1\u202f500,00\xa0€", "750.000 TND|1500.000 TND", "7.5E+02|1.5e3",
    ],
)  # fmt: skip
def test_a_reward_in_any_currency(written):
    assert roster({**ROSTER, "reward": [*written.split("|"), "", ""]}) == (PEOPLE, "")


@pytest.mark.parametrize(
    "written", ["5/km", "5 per task", "₦5k", "5k", "$2M", "10%", "5-10", "50¢", "5 km", "(5)", "two"]
)
def test_what_is_no_flat_sum_is_not_read_as_one(written):
    assert np.isnan(Sums.of([written]).values[0])


def test_shares_and_percentages_may_be_mixed():
    for rates in (["90", "0.75"], ["0,9", "75 %"]):
        assert roster({**ROSTER, "acceptance_rate": ["100", "1", *rates]})[0][2:] == PEOPLE[2:]


def test_money_under_an_unknown_name_is_told_with_the_flag_that_reads_it():
    told = roster({**without(ROSTER, "reward"), "Ersatz": ["12,- €", "15 €", "", ""]})[1]
    assert re.search("every recruit gets the usual reward.*--roster-column reward=Ersatz", told)


def test_what_a_form_adds_by_itself_is_no_name_and_no_cause_for_a_warning():
    added = {"ID": ["1", "2", "3", "4"], "Email": ["a@example.org"] * 4, "_submitted_by": ["web"] * 4}
    assert roster({**added, **ROSTER}) == (PEOPLE, "")
    assert tasks({**added, "Name": ["Volunteer A"] * 4, "Site name": NAMES, "Nearest tower": list(TOWERS)})[0] == TASKS


def test_rewards_that_may_be_misread_are_told():
    people, warnings = roster({**ROSTER, "reward": ["750", "1,500", "", ""]})
    assert (people, "was read as 1500" in warnings) == (PEOPLE, True)
    assert "nothing is converted" in roster({**ROSTER, "reward": ["$750", "€1500", "", ""]})[1]
    assert Sums.of(["1,00,000", "1.000.000", "12.125", "12.50"]).values == [100_000, 1e6, 12.125, 12.5]


@pytest.mark.parametrize(
    ("heading", "write"),
    [
        ("Timestamp", lambda at: f"{at:%Y-%m-%d %H:%M:%S}"),
        ("Timestamp", lambda at: f"{at:%Y/%m/%d %I:%M:%S %p} GMT+1"),
        ("Timestamp", lambda at: f"{at.month}/{at.day}/{at.year} {at.hour}:{at:%M:%S}"),
        ("Horodateur", lambda at: f"{at:%d/%m/%Y %H:%M}"),
        ("_submission_time", lambda at: at.isoformat()),
        ("Date", lambda at: f"{at:%d.%m.%Y}"),
        ("Submitted at", lambda at: f"{at:%b %d, %Y %H:%M}"),
    ],
)
@pytest.mark.parametrize("newest_first", [False, True])
def test_the_newer_of_two_answers_wins_wherever_it_stands(heading, write, newest_first):
    sent = [datetime(2024, *day, 9) for day in ((3, 9), (3, 10), (3, 11), (3, 12), (4, 2))]
    again = {name: [*cells, cells[2]] for name, cells in ROSTER.items()} | {heading: list(map(write, sent))}
    again["task_limit"][2], again["user_id"][4] = "7", "102"
    people, warnings = roster({name: cells[:: -1 if newest_first else 1] for name, cells in again.items()})
    assert set(people) == set(PEOPLE)
    assert f"00102 (line {2 if newest_first else 6})" in warnings


def test_with_no_times_the_lower_answer_wins_and_keeps_the_place_of_the_first():
    assert roster("id,reward\nAb,1\ncd,2\nab,3\n")[0] == (Volunteer("Ab", reward=3), Volunteer("cd", reward=2))
    assert roster("id,reward\nab,1\nab,1\n") == ((Volunteer("ab", reward=1),), "")


def test_an_older_answer_does_not_stand_in_for_a_newer_that_cannot_be_read():
    people, warnings = roster("id,reward\nab,1\ncd,2\nab,lots\n")
    assert (people, "line 4" in warnings) == ((Volunteer("cd", reward=2),), True)


@pytest.mark.parametrize(
    "columns",
    [
        {"Full name": ["A One", "B Two"]},
        {"Volunteer": ["A  One", "B Two"]},
        {"Last name": ["One", "Two"], "First name": ["A", "B"]},
        {"Nom": ["One", "Two"], "Prénom": ["A", "B"]},
        {"Nombre": ["A", "B"], "Apellidos": ["One", "Two"]},
        {"Team name": ["Red", "Red"], "What is your name?": ["A One", "B Two"]},
    ],
    ids=lambda columns: next(iter(columns)),
)
def test_names_are_kept(columns):
    people, _ = roster({**columns, "Phone": ["00100", "00101"]})
    assert people == (Volunteer("00100", name="A One"), Volunteer("00101", name="B Two"))


def test_a_title_above_a_single_column_is_no_header():
    assert roster("Volunteers\n\nuser_id\n00100\n") == ((Volunteer("00100"),), "")


@pytest.mark.parametrize("heading", ["ID", "No", "N°", "#", ""])
@pytest.mark.parametrize("own", ["Participant code", "Matricule"])
def test_numbered_rows_are_not_taken_for_numbered_people(heading, own):
    people, _ = roster({heading: ["1", "2", "3"], "Age": ["4", "5", "3"], own: ["5", "2", "4"]}, NUMBERED)
    assert [person.user for person in people] == ["5", "2", "4"]


def test_phone_numbers_match_however_they_are_typed():
    city = imported(CALL_TEXT.replace("\nu", "\n234803123450"))[0]
    typed = ["+234 803 123 4500", "0803-123-4501", "(0803) 1234502", "002348031234503", "8031234504"]
    assert [person.user for person in roster({"phone": typed}, city)[0]] == [*city.user_ids[:4], "8031234504"]


def hiding(form, rows, line):
    """A workbook whose second sheet has a title above the rows, and hides one line."""
    rows = [(), ("Volunteers",), *rows]
    if form == "ods":
        cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
        shown = ['table:visibility="filter"' * (number == line) for number in range(1, len(rows) + 1)]
        body = "".join(
            f"<table:table-row {mark}>{''.join(map(cell.format, row)) or '<table:table-cell/>'}</table:table-row>"
            for mark, row in zip(shown, rows, strict=True)
        )
        spaces = " ".join(
            f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text")
        )
        sheet = f'<office:body><office:spreadsheet><table:table table:name="Roster">{body}</table:table>'
        content = (
            f"<office:document-content {spaces}>{sheet}</office:spreadsheet></office:body></office:document-content>"
        )
        kind = "application/vnd.oasis.opendocument.spreadsheet"
        return zipped({"mimetype": kind, "META-INF/manifest.xml": "<manifest/>", "content.xml": content})
    saved = io.BytesIO()
    if form == "xls":
        book = xlwt.Workbook()
        book.add_sheet("Empty")
        sheet = book.add_sheet("Roster")
        for number, row in enumerate(rows):
            for column, value in enumerate(row):
                sheet.write(number, column, value)
        sheet.row(line - 1).hidden = True
    else:
        book = openpyxl.load_workbook(io.BytesIO(workbook(Empty=[], Roster=rows)))
        book["Roster"].row_dimensions[line].hidden = True
        book["Empty"].row_dimensions[line - 1].hidden = True
    book.save(saved)
    return saved.getvalue()


@pytest.mark.parametrize("form", ["xlsx", "xls", "ods"])
def test_a_hidden_row_is_left_out_and_told_until_it_is_asked_for(form):
    book = hiding(form, [tuple(ROSTER), *zip(*ROSTER.values(), strict=True)], line=5)
    people, warnings = roster(book)
    assert people == (PEOPLE[0], *PEOPLE[2:])
    assert re.search("hidden.*line 5.*--roster-hidden-rows", warnings)
    assert roster(book, hidden_rows=True) == (PEOPLE, "")


def test_hidden_calls_are_read_and_told():
    dataset, report = imported(hiding("xlsx", [line.split(",") for line in CALL_TEXT.splitlines()], line=7))
    assert (len(dataset.calls), drops(report)) == (40, {})
    assert re.search("hidden.*read too: line 7", report.warnings[0])


def test_a_workbook_cannot_make_the_search_for_hidden_rows_expand_entities():
    with zipfile.ZipFile(io.BytesIO(hiding("xlsx", [("user_id",), ("00100",), ("00101",)], line=5))) as book:
        parts = {name: book.read(name) for name in book.namelist()}
    laughs = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
    sheet = parts["xl/worksheets/sheet2.xml"].replace(b"</sheetData>", b"</sheetData><x>&e12;</x>")
    parts["xl/worksheets/sheet2.xml"] = f'<!DOCTYPE x [<!ENTITY e0 "ha">{laughs}]>'.encode() + sheet
    assert roster(zipped(parts))[0] == (Volunteer("00100"),)


@pytest.mark.parametrize(
    ("decoy", "cells"),
    [
        *(
            (name, "1 2 3 4")
            for name in ("N°", "Nº", "No.", "n", "#", "Nb", "S/N", "Nombre", "Tasks", "_id", "Task ID", "")
        ),
        ("N°", "3 1 7 2"),
        ("N°", "1 1 2 2"),
        ("N", "11 12 14 15"),
        ("Times", "09:00 10:00 09:00 12:00"),
        ("Times", "900 1000 900 1200"),
        ("Visitor count", "20 20 30 40"),
        ("Tasks done", "2 2 1 0"),
        ("description", "Listen Listen Listen Listen"),
        ("Enumerator name", "A A B B"),
        ("Type", "noise air air noise"),
    ],
)
@pytest.mark.parametrize("name", ["name", "Nombre del sitio", "site/site_name", "Lieu"])
def test_a_task_lists_other_columns_are_neither_counts_nor_names(decoy, cells, name):
    assert tasks({decoy: cells.split(), name: NAMES, "lat": LAT, "lon": LON})[0] == TASKS


@pytest.mark.parametrize(
    "name",
    [
        "count",
        "Qty",
        "Nombre de mesures",
        "Cantidad",
        "Nombre",
        "How many readings?",
        "Readings needed",
        "Qtd. de medições",
    ],
)
def test_a_count_under_its_own_name_beside_numbered_rows(name):
    found, _ = tasks({"N°": ["1", "2", "3", "4"], "name": NAMES, name: ["2", "1", "1", "1"], "tower": list(TOWERS)})
    assert found == (TASKS[0], *TASKS)


def test_a_total_row_that_sums_the_coordinates_is_no_task():
    assert tasks({"name": [*NAMES, "Total"], "lat": [*LAT, "62.9"], "lon": [*LON, "-96.0"]}) == (TASKS, "")


def test_numbered_sites_are_not_taken_for_numbered_towers():
    found, _ = tasks({"Site": ["1", "2", "3", "4"], "lat": LAT[::-1], "lon": LON[::-1]}, NUMBERED)
    assert [task.tower for task in found] == ["4", "3", "2", "1"]
    found, warnings = tasks({"N°": ["1", "2", "3"], "Where": ["4", "4", "2"]}, NUMBERED)
    assert ([task.tower for task in found], "Where was read as the tower" in warnings) == (["4", "4", "2"], True)


def test_the_organizers_choice_beats_every_rule():
    columns = {"N°": ["1", "2", "3", "4"], "name": NAMES, "a": LON, "b": LAT, "lat": ["1"] * 4, "lon": ["1"] * 4}
    found, _ = tasks(columns, columns={"count": "N°", "name": "", "lat": "b", "lon": "3"})
    assert found == tuple(OwnTask(tower) for times, tower in enumerate(TOWERS, 1) for _ in range(times))
