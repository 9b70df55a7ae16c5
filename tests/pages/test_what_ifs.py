"""Keeping what-ifs, bringing them back and sharing them, without a browser."""

from dataclasses import replace

import pytest
from streamlit.testing.v1 import AppTest

from hytasker_core.model.user_lists import NO_LISTS, ListedTask, UserLists
from hytasker_core.services.what_ifs import MAX_KEPT, Setup, WhatIf
from hytasker_core.storage.view import View
from hytasker_core.synthetic.samples import Sample
from pages.state.data_changes import use_dataset, use_sample
from pages.state.what_if_changes import side_by_side
from pages.state.what_ifs import Shelf, WhatIfState
from tests.support.app_runs import app_with, new_app, press, ran, said, session_of
from tests.support.cities import SMALL, random_city
from tests.support.planners import TOWN
from tests.support.what_if_runs import KEEP, LISTS, small_app


def with_settings(app, **values):
    session_of(app).scenario.change_settings(**values)
    return ran(app)


def names(app):
    return session_of(app).what_ifs.with_calls.names


def reloaded(app, page="pages/compare.py"):
    return ran(new_app(**app.query_params).switch_page(page))


def headline(app):
    return app.header[0].value.replace("\\", "")


def test_a_click_brings_one_back_and_a_flip_returns_even_to_what_was_not_kept():
    app = press(with_settings(press(small_app(), KEEP), budget=120), KEEP)
    assert names(app) == ["Starting point", "Double the budget"]
    with_settings(app, budget=77)
    budgets = [
        session_of(press(app, label)).scenario.values["budget"] for label in ("Starting", "Starting", "Flip", "Flip")
    ]
    assert budgets == [60, 60, 77, 60]
    assert "This is kept as “Starting point”" in press(app, KEEP).toast[0].value
    assert len(names(app)) == 2


def test_they_survive_a_reload_with_their_new_names():
    app = press(with_settings(press(small_app(), KEEP), budget=120), KEEP)
    ran(app.text_input[1].set_value("  Plan\tB "))
    for page in ("pages/compare.py", "pages/how_it_works.py"):
        app.query_params.clear()
        again = reloaded(ran(app.switch_page(page)))
        assert session_of(again).what_ifs.kept == session_of(app).what_ifs.kept
    assert headline(press(again, "Side by side")).startswith("“Plan B” does ")


def test_one_of_another_sample_brings_its_sample_back_but_never_drops_uploaded_calls():
    app = press(small_app(), KEEP)
    use_sample(session_of(app), Sample.TOWN)
    assert session_of(press(ran(app), "Starting point")).data.sample is Sample.ABIDJAN

    use_sample(session_of(app), Sample.TOWN)
    press(with_settings(app, distance="streets", test_day=session_of(app).data.dataset.days[-2]), KEEP)
    own_calls = random_city(1)
    use_dataset(session_of(app), own_calls)
    press(with_settings(app, distance=None, budget=5), "Made")
    assert session_of(app).data.dataset is own_calls
    assert session_of(app).scenario.settings() == SMALL


def test_own_lists_are_kept_with_a_what_if_and_are_not_lost_to_one():
    app = press(small_app(uploaded=TOWN), KEEP)
    session_of(app).lists.user_lists = LISTS
    press(ran(app), "Starting point")
    assert session_of(app).lists.user_lists == NO_LISTS
    assert names(app) == ["Starting point", "4 listed tasks, 3 volunteers"]
    assert session_of(press(app, "4 listed tasks")).lists.user_lists == LISTS
    assert "olga" not in str(app.query_params)


def test_lists_that_name_one_samples_towers_outlast_a_what_if_of_the_other():
    app = small_app()
    session_of(app).what_ifs.add(WhatIf("In town", Setup(settings=SMALL, sample=Sample.TOWN)))
    lists = UserLists((ListedTask(session_of(app).data.dataset.towers.ids[0]),))
    session_of(app).lists.user_lists = lists
    assert session_of(press(ran(app), "In town")).lists.user_lists == NO_LISTS
    assert session_of(press(app, "Synthetic Abidjan, 1 listed task")).lists.user_lists == lists
    assert list(app.warning) == []


def test_a_flip_returns_to_the_what_if_last_left_and_outlasts_the_removal_of_another():
    app = small_app()
    for budget in (10, 20, 30):
        press(with_settings(app, budget=budget), KEEP)
    with_settings(press(app, "Starting point"), budget=77)
    assert session_of(press(app, "Flip")).scenario.values["budget"] == 10
    app.text_input[2].set_value("Typed just before the click")
    [button for button in app.button if button.label == "Remove"][2].click()
    assert names(ran(app)) == ["Starting point", "Double the budget"]
    assert session_of(press(app, "Flip")).scenario.values["budget"] == 77


def test_after_a_reload_missing_lists_are_asked_for_and_recognised():
    app = small_app(uploaded=TOWN)
    session_of(app).lists.user_lists = LISTS
    again = reloaded(press(ran(app), KEEP))
    assert any("Starting point" in warning.value for warning in again.warning)
    assert [what_if.name for what_if in side_by_side(session_of(again), has_calls=True)] == ["Starting point (2)"]
    use_dataset(session_of(again), TOWN)
    session_of(again).lists.user_lists = LISTS
    assert list(ran(again).warning) == []


def test_a_plan_with_no_calls_has_its_own_and_reloads_as_it_was():
    app = ran(new_app(v="3", no_calls="true", plan_method="par", if1="Starting point").switch_page("pages/plan.py"))
    press(ran(press(app, KEEP).toggle(key="lists.unpaid").set_value(True)), KEEP)
    again = reloaded(app, "pages/plan.py")
    assert again.toggle(key="lists.unpaid").value
    chips = [button.label for button in again.button if "chip" in (button.key or "")]
    assert chips == ["Starting point", "Unpaid"]
    assert not press(again, "Starting point").toggle(key="lists.unpaid").value
    assert session_of(again).scenario.values["reward_per_km"] == 10


@pytest.mark.parametrize("page", ["pages/compare.py", "pages/plan.py"])
def test_settings_that_contradict_each_other_leave_the_sidebar_in_place(page):
    app = app_with(SMALL)
    session_of(app).what_ifs.add(WhatIf("Kept", Setup()))
    session_of(app).scenario.change_settings(min_task_limit=8)
    assert "lowest task limit" in app.switch_page(page).run().error[0].value
    assert app.sidebar.select_slider


def test_compare_and_plan_both_say_why_they_differ():
    app = app_with(replace(SMALL, budget=20), View(methods=("opp",)), uploaded=TOWN)
    session_of(app).lists.user_lists = replace(LISTS, tasks=tuple(map(ListedTask, "BBBD")))
    assert "on Plan?" not in said(ran(app))
    note = "Why 1 task on Compare and 3 on Plan?"
    assert note in said(ran(app.switch_page("pages/plan.py")))
    assert note in said(ran(app.switch_page("pages/compare.py")))


def test_at_most_four_are_shown_and_the_first_stays():
    shelf = Shelf()
    for number in range(MAX_KEPT):
        shelf.add(WhatIf(str(number), Setup().with_budget(number)))
    shelf.set_shown(Setup().with_budget(1), True)
    shelf.put_first(Setup().with_budget(2))
    shelf.rename(Setup().with_budget(11), "10")
    assert [what_if.name for what_if in shelf.what_ifs if what_if.is_shown] == ["2", "1", "10", "10 (2)"]


def test_going_back_revives_none_that_was_removed_and_loses_none():
    first, second, third = (WhatIf(str(number), Setup().with_budget(number)) for number in range(3))
    state = WhatIfState()
    state.add_from_link([first, second])
    state.remove(first.setup)
    state.add_from_link([first, third])
    assert state.kept == (second, third)


@pytest.mark.parametrize("step", ["what-if", "remove my files"])
def test_lists_that_were_set_aside_outlive_a_what_if_and_the_removal_of_files(step):
    def visit(step):
        import streamlit as st

        from hytasker_core.model.user_lists import ListedTask, UserLists
        from hytasker_core.services.what_ifs import Setup
        from hytasker_core.synthetic.samples import Sample
        from pages.state.data_changes import erase_uploads, use_dataset, use_sample
        from pages.state.session import current_session
        from pages.state.setups import use_setup
        from tests.support.cities import random_city

        session = current_session()
        use_sample(session, Sample.TOWN)
        if step == "remove my files":
            use_dataset(session, random_city(0))
        session.lists.user_lists = UserLists((ListedTask(session.data.dataset.towers.ids[5]),))
        if step == "remove my files":
            erase_uploads(session)
            use_dataset(session, random_city(0))
        else:
            use_sample(session, Sample.ABIDJAN)
            use_setup(session, Setup(settings=session.scenario.settings(), sample=Sample.TOWN))
            use_sample(session, Sample.ABIDJAN)
            use_sample(session, Sample.TOWN)
        st.text(len(session.lists.user_lists.tasks))

    assert ran(AppTest.from_function(visit, args=(step,), default_timeout=60)).text[0].value == "1"
