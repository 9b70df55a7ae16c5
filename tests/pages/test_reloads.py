"""A reload keeps what a visitor gave, for their tab alone. Once that is erased, every page says so."""

import pytest

from hytasker_core.model.dataset import NO_CALLS
from hytasker_core.model.user_lists import NO_LISTS
from tests.support.app_runs import press, ran, reload, session_of
from tests.support.planners import TOWN
from tests.support.what_if_runs import KEEP, LISTS, small_app


def with_town_and_lists():
    app = small_app(uploaded=TOWN)
    session_of(app).lists.user_lists = LISTS
    return ran(app)


def warnings(app):
    return [warning.value.replace("\\", "") for warning in app.warning]


def test_a_what_if_keeps_its_lists_and_nothing_is_asked_for():
    app = press(with_town_and_lists(), KEEP)
    session_of(app).lists.user_lists = NO_LISTS
    again = reload(ran(app))
    assert session_of(again).data.uploaded is TOWN
    assert warnings(again) == []
    assert session_of(press(again, "Starting point")).lists.user_lists == LISTS


def test_another_link_sets_its_settings_but_an_address_that_lags_does_not():
    app = with_town_and_lists()
    session_of(app).scenario.change_settings(budget=77)  # As on the Data page, which writes no link.
    app = reload(app)
    assert session_of(app).scenario.values["budget"] == 77
    app = reload(app, query={"v": "3", "budget": "55", "methods": "par"})
    assert session_of(app).scenario.values["budget"] == 55
    assert session_of(app).data.uploaded is TOWN


def test_a_duplicated_tab_goes_its_own_way():
    first = press(with_town_and_lists(), KEEP)
    second = reload(first, is_duplicate=True)
    session_of(second).scenario.change_settings(budget=77)
    session_of(second).lists.remove("tasks", NO_CALLS)
    session_of(second).what_ifs.with_calls.what_ifs.clear()
    assert session_of(second).data.uploaded is TOWN

    session = session_of(reload(first))
    assert session.scenario.values["budget"] == 60
    assert session.lists.user_lists == LISTS
    assert session.what_ifs.with_calls.names == ["Starting point"]
    assert session_of(reload(second)).scenario.values["budget"] == 77


@pytest.mark.parametrize(
    ("page", "query", "stand_in"),
    [
        ("compare", None, "sample data"),
        ("data", {}, "sample data"),
        ("plan", {"v": "3", "no_calls": "true", "plan_method": "par"}, "made-up tasks and volunteers"),
    ],
)
def test_erased_files_are_said_to_be_gone_once(page, query, stand_in):
    app = reload(with_town_and_lists(), page, query=query, is_erased=True)
    [warning] = warnings(app)
    assert warning.startswith("Your files and lists are gone. For privacy, they were erased")
    assert stand_in in warning
    assert session_of(app).data.uploaded is None
    assert warnings(reload(app, page)) == []
