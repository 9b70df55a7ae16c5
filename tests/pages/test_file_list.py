"""The Data page's list of files, case by case: wrong boxes, many files, and what outlasts a change."""

from dataclasses import replace

import pytest
from streamlit.testing.v1 import AppTest

from hytasker_core.ingest.choices import Choices, FileChoices
from hytasker_core.services.streets import USUAL_RECIPE
from pages.parts.data import overview
from pages.state.file_changes import correct
from tests.support.app_runs import session_of
from tests.support.file_list import click, data_page, give, lines, plain, press_beside, rename, run, states, title
from tests.support.made_up_calls import CALL_TEXT, CALLS, TOWER_TEXT, TOWERS, TRUTH, call_text, calls_in, tower_text
from tests.support.towns import Town

FAR_TOWERS = {name: (lat + 2, lon) for name, (lat, lon) in TOWERS.items()}
IN_USE = [("calls", "calls.csv", "In use: 40 calls by 5 users"), ("towers", "towers.csv", "In use: 4 towers")]


@pytest.fixture
def app(monkeypatch):
    for drawing in ("show_map", "show_charts"):  # They take most of a run's time.
        monkeypatch.setattr(overview, drawing, lambda *arguments, **options: None)
    app = data_page()
    session_of(app).data.last_recipe = replace(USUAL_RECIPE, people=10, days=2)
    return app


def load(app, calls=CALL_TEXT):
    return give(give(app, "towers", {"towers.csv": TOWER_TEXT}), "calls", {"calls.csv": calls})


def with_positions(calls=CALLS, north=0):
    def row(user, time, tower):
        return user, time, round(TOWERS[tower][0] + north, 4), TOWERS[tower][1]

    return call_text(row, ("user", "time", "lat", "lon"), calls=calls)


def test_files_in_the_wrong_boxes_are_moved_by_one_click(app):
    give(give(app, "calls", {"towers.csv": TOWER_TEXT}), "towers", {"calls.csv": CALL_TEXT})
    assert lines(click(app, "Swap the two files")) == IN_USE

    streets = Town(*TOWERS["T1"]).blocks(0, 0, 600, 600, 200).xml()
    give(app, "calls", {"town.osm": streets})
    assert lines(click(app, "Use it as the streets"))[2][:2] == ("streets", "town.osm")
    give(press_beside(app, "towers.csv", "Remove"), "streets", {"towers.csv": TOWER_TEXT})
    assert lines(click(app, "Use it as the towers"))[:2] == IN_USE
    assert session_of(app).data.dataset.streets.name == "town.osm"


def test_a_day_at_a_time_adds_up_and_files_of_one_name_are_told_apart(app):
    first, second = (call_text(calls=[call for call in CALLS if call[1].day == day]) for day in (8, 9))
    assert states(load(app, first))["calls.csv"] == "Waiting for calls of another day"
    click(give(app, "calls", {"calls.csv": second}), "Add")
    assert [states(app)[name] for name in ("calls.csv", "calls (2).csv")] == ["In use: 6 calls"] * 2
    assert "already given calls (2).csv" in plain(give(app, "calls", {"copy.csv": second}).info[0].value)
    assert len(session_of(app).data.dataset.calls) == 12


def test_many_files_fold_into_a_line_and_a_bad_one_among_them_stands_out(app):
    tracks = {f"u{n}.csv": with_positions([call for call in CALLS if call[0] == f"u{n}"]) for n in range(5)}
    give(app, "calls", {**tracks, "letter.pdf": "%PDF-1.7"})
    assert (states(app)["u0.csv and 4 more"], states(app)["letter.pdf"]) == ("Waiting for the other calls", "Refused")
    assert states(press_beside(app, "letter.pdf", "Remove"))["u0.csv and 4 more"] == "In use: 40 calls by 5 users"
    run(next(box for box in app.selectbox if box.label == "File").set_value("u3.csv"))
    click(app, "Remove")  # That of the chosen file is drawn before that of them all.
    assert session_of(app).data.dataset.user_ids == ("u0", "u1", "u2", "u4")


def test_corrections_stay_with_their_file_and_come_back_with_it(app):
    early = [call for call in CALLS if call[1].day <= 12]
    ambiguous = call_text(lambda user, time, tower: (user, f"{time:%d/%m/%Y %H:%M}", tower), calls=early)
    assert states(load(app, ambiguous))["calls.csv"] == "Needs an answer"
    rename(click(app, "Day first"), "Manhattan")
    moved = {name: (lat + 0.01, lon) for name, (lat, lon) in TOWERS.items()}
    give(app, "towers", {"moved.csv": tower_text(towers=moved)})
    assert (states(app)["moved.csv"], title(app)) == ("In use: 4 towers", "Manhattan")

    give(press_beside(app, "calls.csv", "Replace"), "calls", {"other.csv": ambiguous.replace("u1", "v1")})
    assert states(app)["other.csv"] == "Needs an answer"
    press_beside(app, "other.csv", "Remove")
    assert (session_of(app).call_import.wanted.choices, title(app)) == (Choices(day_first=True), "Manhattan")


def test_a_correction_that_fails_changes_nothing_and_one_that_works_keeps_the_name(app):
    session = session_of(rename(load(app), "Manhattan"))
    files = session.call_import.wanted
    correct(session, replace(files, choices=Choices(timezone="Nowhere/Else")))
    assert "has not changed" in plain(run(app).error[0].value)
    assert (lines(app), calls_in(session.data.dataset)) == (IN_USE, TRUTH)
    assert not click(app, "Take back that correction").error
    correct(session, replace(files, choices=Choices(lat_first=False)))
    assert (title(run(app)), session.data.dataset.towers.lat[0]) == ("Manhattan", TOWERS["T1"][1])


def test_a_name_does_not_go_to_another_town_whose_towers_have_the_same_ids(app):
    rename(load(app), "Manhattan")
    assert title(give(app, "towers", {"towers.csv": tower_text(towers=FAR_TOWERS)})) == "calls.csv"
    assert "replace the calls too" in plain(app.info[0].value)


def test_calls_with_their_own_positions_are_not_held_up_by_the_towers_of_earlier_calls(app):
    click(give(load(app), "calls", {"albany.csv": with_positions(north=2)}), "Replace")
    assert lines(app) == [("calls", "albany.csv", "In use: 40 calls by 5 users")]


@pytest.mark.parametrize(
    ("marks", "addresses", "name"),
    [
        ({(0, 0): ("city", "Ford"), (200, 200): ("village", "Wick")}, "Wick", "Ford"),
        ({(200, 200): ("village", "Wick"), (0, 9000): ("city", "Far")}, "Ford", "Ford"),
        ({(0, 0): ("town", "Edge"), (200, 400): ("town", "Ford")}, "", "Ford"),
        ({(0, 9000): ("city", "Far")}, "", "calls.csv"),
    ],
)
def test_calls_are_named_after_the_town_that_the_street_file_has_around_them(app, marks, addresses, name):
    town = Town(48, 11).blocks(0, 0, 600, 600, 200)
    for point, (kind, place_name) in marks.items():
        town.node(point, place=kind, name=place_name)
    for east in range(6 * bool(addresses)):
        town.node((east, 50), addr__city=addresses)
    towers = dict(zip(TOWERS, map(town.degrees, [(0, 0), (600, 0), (0, 600), (600, 600)]), strict=True))
    give(give(app, "calls", {"calls.csv": CALL_TEXT}), "towers", {"towers.csv": tower_text(towers=towers)})
    assert title(give(app, "streets", {"map.osm": town.xml()})) == name
    assert title(press_beside(app, "map.osm", "Remove")) == "calls.csv"


def test_a_box_ignores_a_file_that_it_has_handed_over_and_that_is_gone():
    def page():
        from unittest import mock

        import streamlit as st
        from streamlit.runtime.uploaded_file_manager import DeletedFile

        from pages.parts.widgets import self_emptying_uploader

        for content in (DeletedFile("1"), [DeletedFile("1")]):
            st.session_state["box.0"] = content
            with mock.patch.object(st, "file_uploader", lambda label, key, on_change: on_change()):
                self_emptying_uploader("Calls", "box", st.text)

    assert not run(AppTest.from_function(page)).text


def test_a_box_hands_over_a_file_whose_callback_never_ran():
    def page():
        from unittest import mock

        import streamlit as st
        from streamlit.runtime.uploaded_file_manager import UploadedFile

        from pages.parts.widgets import self_emptying_uploader

        st.session_state["box.0"] = mock.Mock(UploadedFile)
        taken = st.session_state.setdefault("taken", [])
        with mock.patch.object(st, "file_uploader", lambda label, key, on_change: st.session_state.get(key)):
            self_emptying_uploader("Calls", "box", taken.append)

    assert len(run(AppTest.from_function(page)).session_state["taken"]) == 1


def test_towers_among_the_calls_give_way_to_a_tower_file_of_the_same_name(app):
    give(app, "calls", {"calls.csv": CALL_TEXT, "towers.csv": TOWER_TEXT})
    give(app, "towers", {"towers.csv": tower_text(towers=FAR_TOWERS)})
    in_use = [role for role, name, state in lines(app) if name == "towers.csv" and state.startswith("In use")]
    assert (in_use, session_of(app).data.dataset.towers.lat[0]) == (["towers"], pytest.approx(FAR_TOWERS["T1"][0]))


def test_a_failed_correction_does_not_hold_up_the_next_file(app):
    session = session_of(load(app))
    correct(session, replace(session.call_import.wanted, choices=Choices(towers=FileChoices(header_line=4000))))
    assert run(app).error
    click(give(app, "calls", {"april.csv": CALL_TEXT.replace("-03-", "-04-")}), "Replace")
    assert states(app)["april.csv"].startswith("In use")


def test_who_replaces_both_files_is_advised_only_after_the_first(app):
    click(give(load(app), "calls", {"april.csv": CALL_TEXT.replace("-03-", "-04-")}), "Replace")
    assert "Replace them too" in plain(app.info[0].value)
    assert not give(app, "towers", {"far.csv": tower_text(towers=FAR_TOWERS)}).info
