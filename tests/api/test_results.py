"""Sweeps, plans and days from Python: the same as from the commands, and shown in a notebook."""

import base64
import io
import math
import pickle
import re
import warnings
import zipfile
from html import unescape
from pathlib import Path

import pandas as pd
import pytest
from PIL import Image

from hytasker_core import (
    HyTaskerError,
    Settings,
    compare,
    dispatch_day,
    plan,
    sample_city,
    save_figure,
    save_run,
    sweep,
)
from hytasker_core.base.paths import SAMPLE_CALLS
from tests.support import walks
from tests.support.cities import AWKWARD_TEXT, SMALL, SMALL_FLAGS

TASKS = pd.DataFrame([(f"P{km}", *walks.at(km)) for km in (1, 2, 3, 9)], columns=["name", "lat", "lon"])
ROSTER = pd.DataFrame(
    [("V1", *walks.at(0), 2.5), ("V2", *walks.at(3.5), 1)], columns=["user_id", "start_lat", "start_lon", "max_km"]
)


@pytest.fixture(scope="module")
def walk():
    return plan(tasks=TASKS, roster=ROSTER, settings=Settings(budget=50), day=walks.DAY)


def owed(day):
    return day.payout().set_index("person")["owed"].round(1).to_dict()


def test_a_sweep_is_the_commands_and_its_rows_are_single_comparisons(hytasker):
    swept = sweep(sample_city(), SMALL, ["OPP", "par"], vary="mu", repeats=2)
    hytasker("sweep", "mu", "--methods", "opp,par", "--repeats", 2, "--csv", "sweep.csv", *SMALL_FLAGS)
    columns = ["mu", "seed", "method", "completed", "spent"]
    assert swept.table()[columns].values.tolist() == pd.read_csv("sweep.csv")[columns].values.tolist()
    seeds = sweep(sample_city(), SMALL, "par", repeats=3).table()
    assert seeds["completed"].tolist() == [
        compare(sample_city(), Settings(**vars(SMALL) | {"seed": seed}), ["par"]).table()["completed"].item()
        for seed in range(3)
    ]


def test_a_plan_from_two_dataframes_is_the_commands_from_two_files(walk, hytasker):
    TASKS.to_csv("tasks.csv", index=False), ROSTER.to_csv("roster.csv", index=False)
    lists = ("--task-file", "tasks.csv", "--roster", "roster.csv")
    hytasker("plan", "--no-calls", *lists, "--budget", 50, "--day", walks.DAY, "--out", "theirs.json")
    walk.save("ours.json")
    assert Path("ours.json").read_bytes() == Path("theirs.json").read_bytes()
    assert walk.routes().query("task != ''")[["worker", "name"]].values.tolist() == [
        ["V1", "P1"],
        ["V1", "P2"],
        ["V2", "P3"],
    ]
    assert walk.task_table()["chance"].tolist() == [1, 1, 1, 0]
    with pytest.raises(HyTaskerError, match="replace=True"):
        walk.save("ours.json")
    dispatch_day(walk).save("ours.json", replace=True)
    hytasker("dispatch", "theirs.json")
    assert Path("ours.json").read_bytes() == Path("theirs.json").read_bytes()


def test_a_day_from_hand_outs_to_the_payout_leaves_each_earlier_step_as_it_was(walk, tmp_path):
    sent = dispatch_day(walk)
    sent.save_hand_outs(tmp_path / "all.zip")
    sheet = pd.read_csv(io.BytesIO(zipfile.ZipFile(tmp_path / "all.zip").read("V1/V1-results.csv")))
    back = dispatch_day(sent, results=sheet.assign(done=[True, False]))
    moved = dispatch_day(back, moves={"P2": "V2"}, beyond_limits=True)
    assert [owed(day) for day in (sent, back, moved)] == [
        {"V1": 20, "V2": 5},
        {"V1": 10, "V2": 5},
        {"V1": 10, "V2": 15},
    ]
    assert owed(dispatch_day(moved, undo=2)) == owed(sent)
    assert dispatch_day(walk, send=False).routes().empty
    with pytest.warns(UserWarning, match="Nobody new is sent"):
        assert owed(dispatch_day(sent, declined="V2")) == {"V1": 20}


def test_planning_again_and_starting_afresh_lose_no_pay(walk, tmp_path):
    evening = dispatch_day(dispatch_day(walk), done="P1", finished="V1")
    longer = pd.concat([ROSTER, pd.DataFrame([("V3", *walks.at(2.5), 1)], columns=ROSTER.columns)])
    again = dispatch_day(evening, plan_again=plan(tasks=TASKS, roster=longer, settings=Settings(budget=50)))
    assert owed(again) == {"V1": 10, "V2": 5, "V3": 5}
    with pytest.warns(UserWarning, match="call back V3"):
        undone = dispatch_day(again, undo=1)
    assert owed(dispatch_day(undone, redo=1)) == owed(again)
    again.save(tmp_path / "walk.json")
    with pytest.warns(UserWarning, match="was owed"):
        walk.save(tmp_path / "walk.json", replace=True)
    assert owed(dispatch_day(tmp_path / "walk.replaced-1.json", send=False)) == owed(again)


def test_a_day_with_calls_is_the_commands(hytasker):
    calls = pd.read_csv(SAMPLE_CALLS)
    day = sample_city().days[-1]
    today, recruit = calls[calls["timestamp"] >= str(day)], sample_city().user_ids[3]
    today.to_csv("today.csv", index=False)
    hytasker("plan", *SMALL_FLAGS, "--method", "hytasker", "--day", day, "--pin", recruit, "--out", "theirs.json")
    hytasker("dispatch", "theirs.json", "--calls", "today.csv", "--at", "16:00")
    planned = plan(sample_city(), SMALL, "hytasker", day=day, pin=recruit)
    dispatch_day(planned, calls=today, at="16:00").save("ours.json")
    assert Path("ours.json").read_bytes() == Path("theirs.json").read_bytes()
    assert (planned.recruits()["person"][0], planned.routes().empty) == (recruit, True)


def test_what_a_list_leaves_in_doubt_is_warned_of_and_can_be_answered():
    with pytest.warns(UserWarning, match="no start for V1 and V2"):
        plan(tasks=TASKS, roster=ROSTER[["user_id"]])
    with warnings.catch_warnings(action="error"):
        valued = plan(tasks=TASKS.assign(q=[1, 2, 3, 4]), roster=ROSTER, answers="--task-column worth=q")
    assert valued.task_table()["worth"].tolist() == [1, 2, 3, 4]


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda walk: compare("calls.csv"), "what load"),
        (lambda walk: compare(sample_city(), ["opp"]), r"Settings\(...\), not as list"),
        (lambda walk: sweep(sample_city(), values=[1, 2]), "Name it"),
        (lambda walk: sweep(sample_city(), vary="money"), "cannot be varied"),
        (lambda walk: sweep(sample_city(), vary="task_fee"), "no sweep of task_fee"),
        (lambda walk: sweep(sample_city(), repeats=1), "Repeats must be"),
        (lambda walk: plan(tasks=TASKS), "Give a roster"),
        (lambda walk: plan(sample_city(), streets="town.osm.pbf"), "Give them to load"),
        (lambda walk: plan(sample_city(), day="soon"), "The day must be"),
        (lambda walk: plan(sample_city(), method="bp-hybrid-hindsight"), "cannot plan"),
        (lambda walk: dispatch_day(sample_city()), "a plan, a day or the path"),
        (lambda walk: dispatch_day(walk, calls=TASKS), "planned with no calls"),
        (lambda walk: dispatch_day(walk, moves=["t1", "V1"]), "dict from task to worker"),
        (lambda walk: dispatch_day(walk, undo=-1), "undo must be"),
        (lambda walk: dispatch_day(walk, undo=1, redo=1), "contradict"),
        (lambda walk: dispatch_day(walk, plan_again="yes"), "True or a plan"),
        (lambda walk: dispatch_day(walk, declined=[7]), 'no worker to send called "7"'),
        (lambda walk: dispatch_day(walk, done={"P1": False}), "list of ids or names, not as a dict"),
        (lambda walk: save_run(walk, "run.json"), "what compare gives"),
        (lambda walk: save_figure(TASKS, "a.png"), "has no figure"),
    ],
)
def test_a_slip_gets_a_message(call, words, walk):
    with pytest.raises(HyTaskerError, match=words):
        call(walk)


RESULTS = {
    "data": (sample_city, 2, "1,000"),
    "comparison": (lambda: compare(sample_city(), SMALL, ["opp", "par"]), 1, "Where the budget went"),
    "sweep": (lambda: sweep(sample_city(), SMALL, ["opp", "par"], repeats=2), 1, "OPP − PAR"),
    "plan": (lambda: plan(sample_city(), SMALL, "opp"), 1, "likely to pass"),
    "day": (lambda: dispatch_day(plan(sample_city(), SMALL, "par")), 1, "owed"),
}


@pytest.mark.parametrize("kind", RESULTS)
def test_in_a_notebook_it_shows_pictures_and_a_table_and_asks_for_nothing(kind):
    make, pictures, words = RESULTS[kind]
    html = make()._repr_html_()
    images = [
        Image.open(io.BytesIO(base64.b64decode(data))) for data in re.findall('src="data:image/png;base64,(.*?)"', html)
    ]
    assert [len(image.getcolors(2**24)) > 100 for image in images] == [True] * pictures
    assert ("<table" in html, words in unescape(html)) == (True, True)
    assert not re.search(r"<script|<link|<style|href=|url\(|src=\"(?!data:)", html)


def test_a_lists_words_stay_text_in_a_notebook_and_in_saved_maps(tmp_path):
    names = AWKWARD_TEXT[:1] + AWKWARD_TEXT[-3:]
    planned = plan(tasks=TASKS.assign(name=names), roster=ROSTER.assign(user_id=names[::3]))
    for result in (planned, dispatch_day(planned)):
        html = result._repr_html_()
        assert ("<b>bold" in html, "</script>" in html, "<b>bold" in unescape(html)) == (False, False, True)
        save_figure(result, tmp_path / "map.html")
        assert "leaflet" in (tmp_path / "map.html").read_text("utf-8")


def test_with_no_calls_a_stated_hour_holds_even_if_it_is_the_default():
    def leaves(settings):
        return plan(tasks=TASKS, roster=ROSTER, settings=settings, pin=None).routes()["arrival"][0]

    assert [leaves(Settings(budget=50, **stated)) for stated in ({}, {"dispatch_time": "17:00"})] == ["08:00", "17:00"]


def test_results_survive_pickling(walk, tmp_path):
    swept = sweep(sample_city(), SMALL, ["opp"], repeats=2)
    assert pickle.loads(pickle.dumps(swept)).table().equals(swept.table())
    walk.save(tmp_path / "first.json"), pickle.loads(pickle.dumps(walk)).save(tmp_path / "copy.json")
    assert (tmp_path / "first.json").read_bytes() == (tmp_path / "copy.json").read_bytes()


def test_numbers_in_a_dataframe_are_never_guessed_at():
    with warnings.catch_warnings(action="error"):
        valued = plan(tasks=TASKS.assign(worth=[1.125, 2, 3, 1.414]), roster=ROSTER.assign(max_km=[math.inf, 1.125]))
    assert valued.task_table()[["worth", "chance"]].values.tolist() == [[1.125, 1], [2, 1], [3, 1], [1.414, 1]]
