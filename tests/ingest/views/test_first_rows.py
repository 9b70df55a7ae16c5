"""The view of a table shows what was really read, in whatever form the table came."""

import pytest

from hytasker_core.ingest.choices import FILE_NAME, FileChoices
from hytasker_core.ingest.formats import delimited
from hytasker_core.ingest.importers.roster import read_roster
from hytasker_core.ingest.importers.unread import unread_file_view
from hytasker_core.ingest.vocabulary.roles import Role
from hytasker_core.model.dataset import NO_CALLS
from hytasker_core.reports.first_rows import Cell, first_rows, first_rows_text
from hytasker_core.reports.role_options import ROLE_LABELS, present_option
from hytasker_core.services.datasets import CALL_ROLES, TOWER_ROLES
from hytasker_core.services.lists import ROSTER, TASK_LIST
from tests.support.call_forms import SAME_CALLS
from tests.support.made_up_calls import CALL_TEXT, CALLS, TOWERS, call_text, imported, source, tower_text
from tests.support.place_forms import FORMS, PLACES
from tests.support.time_forms import SPELLINGS, written
from tests.support.tower_forms import SAME_TOWERS

SHOWN_CALLS = {(user, f"{time.day} Mar 2024", f"{time:%H:%M}", tower) for user, time, tower in CALLS}
CALL_FORMS = SAME_CALLS | {spelling: written(write) for spelling, write in SPELLINGS.items()}
TOWER_FORMS = SAME_TOWERS | {form: write(PLACES) for form, write in FORMS.items()}


def roles_by_column(view):
    return {column.label: present_option(view, column).label for column in view.columns}


def test_every_form_of_calls_shows_true_calls():
    for form, content in CALL_FORMS.items():
        for view in imported(content)[1].views[:-1]:
            kept = [row.values for row in view.rows if not row.reason]
            shown = {tuple(values[role] for role in ("user", "time", "clock", "tower")) for values in kept}
            assert len(kept) == 5, form
            assert shown <= SHOWN_CALLS, form
            assert all(len(row.written) == len(view.columns) for row in view.rows), form


def test_every_form_of_towers_shows_true_positions():
    for form, content in TOWER_FORMS.items():
        view = imported(towers=content)[1].views[-1]
        kept = [row.values for row in view.rows if not row.reason]
        shown = {values["tower"]: (round(float(values["lat"]), 4), round(float(values["lon"]), 4)) for values in kept}
        assert shown == TOWERS, form


def test_roles_follow_the_values_and_not_the_names():
    _, report = imported(towers=tower_text(lambda name, lat, lon: (name, lon, lat)), lat_first=False)
    assert roles_by_column(report.views[-1]) == {"tower_id": "Tower id", "lat": "Longitude", "lon": "Latitude"}


def test_a_converted_cell_shows_what_was_written_too():
    calls = call_text(lambda user, time, tower: (user, f"{time:%m/%d/%Y %I:%M %p}", tower))
    row = first_rows(imported(calls)[1].views[0]).kept[0]
    assert row.cells == (Cell("u0"), Cell("8 Mar 2024 07:00", "03/08/2024 07:00 AM"), Cell("T1"))


def test_dropped_rows_show_with_their_reason_however_late_they_come():
    view = imported(CALL_TEXT + "\nu1,2024-03-09 10:00,T9\n,2024-03-09 10:00,T1\n")[1].views[0]
    dropped = [(row.where, row.cells[2].text, row.reason) for row in first_rows(view).dropped]
    assert dropped == [("line 43", "T9", "tower not listed"), ("line 44", "T1", "no user")]


def test_a_long_file_whose_times_are_held_as_numbers_shows_as_a_short_one(monkeypatch):
    calls = CALL_TEXT + "u1,2024-03-09 10:00:00,T9\n"
    as_a_short_file = first_rows_text(imported(calls)[1].views[0])
    monkeypatch.setattr(delimited, "_LONG_FILE_BYTES", 0)
    assert first_rows_text(imported(calls)[1].views[0]) == as_a_short_file


def test_columns_that_are_not_held_in_memory_still_show():
    calls = [(f"u{number % 20}", *call[1:]) for number, call in enumerate(CALLS)]
    wide = call_text(lambda *call: (*call, f"x{call[0]}"), ("user_id", "timestamp", "tower_id", "colour"), calls=calls)
    view = imported(wide)[1].views[0]
    assert [row.written[3] for row in view.rows] == ["xu0", "xu1", "xu2", "xu3", "xu4"]


def test_the_file_is_a_column_where_it_stands_for_the_user():
    files = {
        f"{user}.csv": call_text(lambda *call: call[1:], ("time", "tower"), calls=[c for c in CALLS if c[0] == user])
        for user in ("u0", "u1")
    }
    view = imported(files)[1].views[0]
    assert roles_by_column(view)[FILE_NAME] == "User"
    assert {row.cells[-1] for row in first_rows(view).kept} == {Cell("u0", "u0.csv"), Cell("u1", "u1.csv")}


def test_a_roster_shows_what_each_answer_was_taken_for():
    roster = "user_id,max_km,hours,chance\nAma,2 miles,9-5,0.8\nKofi,far,,\n"
    (view,) = read_roster(source(roster, "roster.csv"), NO_CALLS)[1].views
    assert first_rows_text(view).splitlines() == [
        "The first rows of roster.csv, as understood",
        "          Person's id  Longest distance  Hours        Acceptance rate",
        "          user_id      max_km            hours        chance",
        "  line 2  Ama          3.219 km          09:00-17:00  80%",
        "  line 3  Kofi         far                                             dropped: max_km is not a number of km "
        "up to 1,000",
    ]


def test_a_terminal_gets_no_control_characters():
    (view,) = read_roster(source("user_id\nA\x1b[2Jma\n", "roster.csv"), NO_CALLS)[1].views
    assert "\x1b" not in first_rows_text(view)


def test_a_refused_file_shows_as_written_with_the_roles_that_were_chosen():
    file = source("a,b\n1,2\n")
    view = unread_file_view("towers", [file], FileChoices(columns={Role.LAT: "b", Role.LON: "gone"}))
    assert (roles_by_column(view), view.rows[0].written) == ({"a": "Choose…", "b": "Latitude"}, ("1", "2"))
    assert unread_file_view("towers", [file], FileChoices(header_line=0)).rows[0].written == ("a", "b")
    assert unread_file_view("towers", [source(b"%PDF-1.4")], FileChoices()) is None


@pytest.mark.parametrize(
    ("kind", "roles"),
    [("calls", CALL_ROLES), ("towers", TOWER_ROLES), ("task", TASK_LIST.roles), ("roster", ROSTER.roles)],
)
def test_every_role_is_offered(kind, roles):
    assert {offered[0] for offered in ROLE_LABELS[kind] if len(offered) == 1} == set(roles)


def test_the_commands_print_the_first_rows(hytasker, tmp_path):
    (tmp_path / "calls.csv").write_text(CALL_TEXT)
    (tmp_path / "towers.csv").write_text(tower_text())
    files = "--calls calls.csv --towers towers.csv"
    by_import = hytasker(*f"import {files} --out clean".split())
    by_run = hytasker(*f"run {files} --methods opp --tasks 3 --workers 4".split(), told=True)
    for printed in (by_import, by_run):
        assert "line 2  u0       8 Mar 2024 07:00   T1" in printed
        assert "line 5  T4        40.7379   -74.0189" in printed
