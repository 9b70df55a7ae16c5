"""The samples and made-up people on the pages, without a browser."""

from dataclasses import replace

import pytest

from hytasker_core.base.source import Source
from hytasker_core.model.user_lists import NO_LISTS, ListedTask, UserLists
from hytasker_core.reports.made_up import MADE_UP_WARNING
from pages.state.streets import StreetUpload
from tests.support.app_runs import new_app, press, ran, said, session_of
from tests.support.file_list import rename
from tests.support.street_uploads import PEOPLE, TOWN
from tests.support.towns import river_town


def everything(app):
    tables = " ".join(table.value.to_csv() for table in app.dataframe)
    return " ".join([said(app), tables, *(part.value for part in (*app.header, *app.info))]).replace("\\", "")


@pytest.fixture
def app():
    app = ran(
        ran(new_app(v="2", sample="town", methods="par", rounds="3", tasks="12", workers="40")).switch_page(
            "pages/data.py"
        )
    )
    session_of(app).data.street_files.candidate = StreetUpload(Source.from_bytes("Ford.osm", TOWN.xml()))
    return ran(app)


def test_the_app_opens_on_the_town_and_abidjan_is_one_click_away():
    app = ran(new_app(utm_source="mail"))
    assert ("Made-up town and people" in said(app), app.query_params["sample"]) == (True, "town")
    session = session_of(app)
    session.lists.user_lists = UserLists((ListedTask("T005"),))
    assert "Synthetic Abidjan" in said(press(app, "Show the Abidjan sample"))
    assert (session.lists.user_lists, "sample" in app.query_params) == (NO_LISTS, False)  # Both have a T005.


def test_every_page_says_that_the_people_are_made_up_whatever_they_are_called(app):
    assert MADE_UP_WARNING in everything(app)
    rename(app, "Real town")
    assert MADE_UP_WARNING in everything(ran(app.switch_page("pages/compare.py")))
    assert "Real town (made-up people)" in said(app)
    assert "Real town (made-up people)" in said(ran(app.switch_page("pages/experiments.py")))
    ran(app.switch_page("pages/plan.py")).sidebar.selectbox(key="plan.method").set_value("opp")
    plan = everything(ran(app))
    assert ("A rough guide" in plan, "app users" in plan, "made-up-" in plan, list(app.multiselect)) == (
        True,
        True,
        False,
        [],
    )
    assert ("does it for nothing" in plan, "near the map's stars" in plan) == (False, True)  # OPP sends nobody.
    assert "This is a rehearsal" in everything(ran(press(app, "Rehearse the day").switch_page("pages/dispatch.py")))


def test_the_crowding_is_chosen_on_the_data_page(app):
    ran(app.selectbox(key="data.people.crowding").select_index(1))
    assert "In use: Ford (made-up app users)" in everything(press(app, "Make them up again"))


def test_a_file_with_a_plain_name_is_your_town(app):
    session_of(app).data.street_files.candidate = StreetUpload(Source.from_bytes("map.osm", TOWN.xml()))
    assert session_of(ran(app)).data.uploaded.name.startswith("Your town")


def test_people_are_made_again_as_chosen_and_a_failure_changes_nothing(app):
    data = session_of(app).data
    for name, value in {"people": 50, "towers": 9, "days": 3, "seed": 4}.items():
        ran(app.number_input(key=f"data.people.{name}").set_value(value))
    ran(
        ran(app.toggle(key="data.people.area").set_value(True))
        .radio(key="data.people.shape")
        .set_value("Around a centre")
    )
    ran(app.number_input(key="data.people.radius_km").set_value(1.0))
    made = session_of(press(app, "Make them up again")).data.uploaded
    assert (len(made.user_ids), len(made.towers), len(made.days)) == (50, 9, 3)
    assert made.towers.km_from(*TOWN.degrees((1500, 1500))).max() < 1.02

    ran(app.number_input(key="data.people.Latitude").set_value(40.0))
    next(button for button in app.button if button.label == "Make them up again").click().run()
    assert ("no streets to walk in the chosen area" in app.error[0].value, data.uploaded) == (True, made)
    assert "towers 9, days 3" in ran(app.switch_page("pages/compare.py")).query_params["files"]


def test_calls_take_the_place_of_made_up_people_and_a_file_of_another_town_can_take_theirs(app):
    data = session_of(app).data
    data.uploaded = replace(PEOPLE, files=("calls.csv",))
    data.people = None
    assert (MADE_UP_WARNING in everything(ran(app)), data.uploaded.streets.name) == (False, "Ford.osm")
    data.uploaded = replace(river_town(lat=1)[1], files=("other.csv",))
    assert "another town" in app.run().error[0].value
    assert "In use: Ford (made-up people)" in everything(
        press(app, "Drop my calls, and make up people on these streets")
    )
    assert "In use: Made-up town" in everything(press(app, "Remove"))


def test_a_host_can_switch_the_button_off(app):
    assert "switched off" in said(app)
    assert "Get the streets" not in [button.label for button in app.button]
