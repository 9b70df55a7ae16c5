"""What is chosen in the view of a table is how the table is then read."""

import random
from contextlib import suppress

import pytest

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.cli.wording import with_flags
from hytasker_core.ingest.choices import FileChoices
from hytasker_core.ingest.importers.roster import read_roster
from hytasker_core.ingest.importers.tasks import read_tasks
from hytasker_core.ingest.importers.unread import unread_file_view, unread_list_view
from hytasker_core.ingest.views.role_choice import with_roles
from hytasker_core.ingest.vocabulary.roles import Role
from hytasker_core.model.dataset import NO_CALLS
from hytasker_core.reports.role_options import present_option, role_options
from hytasker_core.services.lists import ROSTER, TASK_LIST
from tests.support.made_up_calls import CALLS, TOWERS, TRUTH, call_text, calls_in, imported, read, source, workbook

SITES = [("site", "lat", "lon"), ("Oak", 5.601, -0.201), ("Elm", 5.602, -0.195), ("Ash", 5.603, -0.191)]
OTHER_SITES = [SITES[0], ("Yew", 5.611, -0.211)]
COUNTS = [("site", "species", "birds"), *(("Oak", f"kind {number}", number) for number in range(20))]
VOLUNTEERS = [("user_id", "start_lat", "start_lon"), *((f"V{number}", 5.604, -0.202) for number in range(9))]
CALL_SHEET = [("user_id", "timestamp", "tower_id"), *CALLS]
TOWER_SHEET = [("tower_id", "lat", "lon"), *((name, *position) for name, position in TOWERS.items())]


def tasks_in(content, choices=None):
    return read_tasks(source(content, "sites.xlsx"), NO_CALLS.towers, choices or FileChoices())


def names(tasks):
    return [task.name for task in tasks]


def chosen(choices, view, label, option_label):
    """The choices after a pick in the list above one column."""
    (column,) = (column for column in view.columns if column.label == label)
    (option,) = (option for option in role_options(view, column) if option.label.startswith(option_label))
    return with_roles(choices, view, column, option.roles, joins=option.joins)


def test_the_sheet_with_places_is_read_and_not_the_longest_or_the_volunteers():
    tasks, report = tasks_in(workbook(counts=COUNTS, people=VOLUNTEERS, ours=SITES))
    assert names(tasks) == ["Oak", "Elm", "Ash"]
    assert "--task-worksheet counts" in with_flags(report.notices[0])


def test_sheets_with_the_same_columns_are_joined_with_a_question_that_parts_them():
    book = workbook(old=OTHER_SITES, new=SITES)
    tasks, report = tasks_in(book)
    (question,) = report.notices
    assert names(tasks) == ["Yew", "Oak", "Elm", "Ash"]
    tasks, report = tasks_in(book, FileChoices().with_options(question.answers[1].options))
    assert (names(tasks), report.notices) == (["Oak", "Elm", "Ash"], ())


@pytest.mark.parametrize("sheet", ["Été", "ete", "2"])
def test_a_sheet_is_chosen_by_name_or_number(sheet):
    assert names(tasks_in(workbook(a=SITES, Été=OTHER_SITES), FileChoices(worksheet=sheet))[0]) == ["Yew"]


@pytest.mark.parametrize(
    ("content", "sheet", "words"),
    [
        (workbook(a=SITES, b=COUNTS), "c", "no sheet 'c'. Its sheets are a and b"),
        (workbook(a=SITES, b=COUNTS), "b", "Or choose another sheet: it has a"),
        ("name,lat,lon\nOak,5.6,-0.2\n", "a", "there is no workbook"),
    ],
    ids=["unknown", "with no places", "no workbook"],
)
def test_a_wrong_sheet_is_refused(content, sheet, words):
    with pytest.raises(HyTaskerError, match=words):
        tasks_in(content, FileChoices(worksheet=sheet))


def test_a_chosen_sheet_of_calls_keeps_the_towers_of_the_same_workbook():
    elsewhere = [TOWER_SHEET[0], *((name, lat + 0.5, lon - 0.5) for name, lat, lon in TOWER_SHEET[1:])]
    tests = [CALL_SHEET[0], ("tester", *CALLS[0][1:])]
    assert read(workbook(t=tests, c=CALL_SHEET, a=TOWER_SHEET), None, calls_are=FileChoices(worksheet="c")) == TRUTH
    book = workbook(c=CALL_SHEET, old=elsewhere, new=TOWER_SHEET)
    assert read(book, None, towers_are=FileChoices(worksheet="new")) == TRUTH


def test_calling_the_latitude_the_longitude_swaps_the_two():
    book = workbook(a=SITES)
    tasks, report = tasks_in(book)
    swapped, _ = tasks_in(book, chosen(FileChoices(), report.views[0], "lat", "Longitude"))
    assert [task.spot for task in swapped] == [task.spot[::-1] for task in tasks]


SWAPPED_STARTS = "user_id,start_lat,start_lon,end_lat,end_lon,max_km\nAma,139.7,35.6,{},3\nKofi,139.7,35.6,{},far\n"


def test_the_chosen_coordinates_of_an_end_are_not_swapped_with_those_of_the_start():
    file = source(SWAPPED_STARTS.format("35.61,139.71", "35.62,139.72"), "roster.csv")
    choices = FileChoices(columns={"end_lat": "end_lat", "end_lon": "end_lon"})
    (person,), _ = read_roster(file, NO_CALLS, choices)
    assert (person.start, person.end) == ((35.6, 139.7), (35.61, 139.71))


def test_a_dropped_row_has_its_end_swapped_back_as_its_start_is():
    file = source(SWAPPED_STARTS.format("139.71,35.61", "139.72,35.62"), "roster.csv")
    _, dropped = read_roster(file, NO_CALLS)[1].views[0].rows
    assert (dropped.values[Role.LAT], dropped.values[Role.END_LAT]) == ("35.6", "35.62")


def test_a_column_can_be_joined_to_another_and_parted_again():
    file = source("name,clan\nAma,Oak\nAma,Elm\n", "roster.csv")
    view = read_roster(file, NO_CALLS)[1].views[0]
    choices = chosen(FileChoices(), view, "clan", "Person's id, joined")
    people, report = read_roster(file, NO_CALLS, choices)
    assert [person.user for person in people] == ["Ama Oak", "Ama Elm"]
    people, _ = read_roster(file, NO_CALLS, chosen(choices, report.views[0], "name", "Not used"))
    assert [person.user for person in people] == ["Oak", "Elm"]


def test_a_column_that_is_chosen_in_one_file_leaves_other_files_as_they_were():
    files = {
        "a.csv": call_text(calls=CALLS[:20]),
        "b.csv": call_text(lambda *call: ("x", *call), ("user", "who", "timestamp", "tower_id"), calls=CALLS[20:]),
    }
    assert calls_in(imported(files, calls_are=FileChoices(columns={"user": "who"}))[0]) == TRUTH


def _view_of_calls(file, choices):
    with suppress(HyTaskerError):
        return imported(file.content(), None, calls_are=choices)[1].views[0]
    return unread_file_view("calls", [file], choices)


def _view_of_tasks(file, choices):
    with suppress(HyTaskerError):
        return read_tasks(file, NO_CALLS.towers, choices)[1].views[0]
    return unread_list_view(TASK_LIST, file, choices)


def _view_of_roster(file, choices):
    with suppress(HyTaskerError):
        return read_roster(file, NO_CALLS, choices)[1].views[0]
    return unread_list_view(ROSTER, file, choices)


WIDE_CALLS = call_text(
    lambda user, time, tower: (user, f"b{user}", time, time.replace(minute=1), tower, *TOWERS[tower], "n"),
    ("user_id", "bike", "start", "stop", "station", "lat", "lon", "note"),
)
WIDE_LIST = "name,id,lat,lon,count,from,map,note\n" + "".join(
    f'{name},{number},{lat},{lon},2,09:00,"{lat}, {lon}",x\n' for number, (name, lat, lon) in enumerate(SITES[1:], 7)
)


@pytest.mark.parametrize(
    ("content", "view_of"),
    [(WIDE_CALLS, _view_of_calls), (WIDE_LIST, _view_of_tasks), (WIDE_LIST, _view_of_roster)],
    ids=["calls", "tasks", "roster"],
)
def test_a_column_always_shows_the_role_that_it_was_just_given(content, view_of):
    file = source(content)
    for seed in range(40):
        draw = random.Random(seed)
        choices = FileChoices()
        view = view_of(file, choices)
        for _ in range(4):
            position = draw.randrange(8)
            option = draw.choice(role_options(view, view.columns[position]))
            choices = with_roles(choices, view, view.columns[position], option.roles, joins=option.joins)
            view = view_of(file, choices)
            if option.roles:
                assert present_option(view, view.columns[position]).roles == option.roles, (seed, choices.columns)
