"""Random days at the command line, judged by the files alone."""

import json
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from hytasker_core.base import output
from hytasker_core.cli.main import main
from hytasker_core.model.dataset import day_number
from hytasker_core.storage.campaign_file import read_campaign_file
from tests.browser.driving import HYTASKER
from tests.support.cities import as_files, day, random_city
from tests.support.days import facts
from tests.support.sheets import rows

CAMPAIGN = Path("campaign.json")
STEPS = {
    "dispatch": 5,
    "decline": 3,
    "tick": 1,
    "reopen": 1,
    "calls": 2,
    "corrected calls": 2,
    "undo": 3,
    "two at once": 3,
}


def planned(hytasker, seed, *flags):
    """Plan a day, and give three files that each claim to hold its calls."""
    city = random_city(seed, users=14, days=5)
    today = city.calls.day == day_number(day(4))
    towers, history = as_files(replace(city, calls=city.calls[~today]), Path("history"))
    hytasker("plan", "--towers", towers, "--calls", history, "--tasks", 14, "--seed", seed, "--out", CAMPAIGN, *flags)
    moved = [replace(city.calls[today], tower=(city.calls.tower[today] + shift) % 6) for shift in range(3)]
    return [as_files(replace(city, calls=calls), Path(f"day{n}"))[1] for n, calls in enumerate(moved)]


def saved():
    return json.loads(CAMPAIGN.read_text())


def opened():
    return read_campaign_file(CAMPAIGN.read_bytes(), "")


def ticked():
    day = opened()
    return [day.campaign.tasks.ids[task] for task in sorted(day.ticked)]


def standing(state):
    return [route for route in state["routes"] if route["worker"] not in state["declined"]]


def at_once(*commands):
    start = threading.Barrier(len(commands))

    def run(words):
        start.wait()
        return main(["dispatch", str(CAMPAIGN), *words])

    with ThreadPoolExecutor(len(commands)) as pool:
        assert not any(pool.map(run, commands))


def check_the_money(hytasker, budget):
    before = CAMPAIGN.read_bytes()
    hytasker("dispatch", CAMPAIGN, "--payout", "payout.csv", "--routes", "routes.csv")
    payout, stops = rows(Path("payout.csv")), [row for row in rows(Path("routes.csv")) if row["task"]]
    assert CAMPAIGN.read_bytes() == before
    assert len({row["task"] for row in stops}) == len(stops)
    assert len({row["person"] for row in payout}) == len(payout)
    assert sum(int(row["tasks"]) for row in payout if row["kind"] == "participatory") == len(stops)
    assert sum(int(row["tasks"]) for row in payout) <= 14
    assert not {*saved()["day"]["declined"]} & {row["person"] for row in payout}
    assert round(sum(float(row["owed"]) for row in payout), 2) <= budget
    assert all(row["arrival"] <= "18:00" for row in stops)


@pytest.mark.parametrize("seed", range(12))
def test_whatever_happens_no_task_is_paid_twice_the_budget_holds_and_undo_gives_the_plan_back(hytasker, seed):
    random, budget = np.random.default_rng(seed), 50 + seed
    flags = ["--budget", budget, "--gamma", 0.3, "--task-fee", seed % 3, "--speed-kmh", seed % 2 * 6]
    files = planned(hytasker, seed, *flags, "--method", ["hytasker-plus", "hytasker", "bp-hybrid", "par"][seed % 4])
    plan, workers = CAMPAIGN.read_bytes(), [worker["id"] for worker in saved()["participatory"]]
    earlier = []  # The state before each change; None between two that came at once.
    for minute, step in enumerate(random.choice([*STEPS], 14, p=np.array([*STEPS.values()]) / sum(STEPS.values()))):
        content, before = facts(opened()), saved()["day"]
        free = [
            worker
            for worker in [*(r["worker"] for r in before["routes"]), *workers]
            if worker not in before["declined"]
        ]
        free, task, file = list(dict.fromkeys(free)), f"t{random.integers(1, 15)}", files[random.integers(3)]
        if step == "undo":
            hytasker("dispatch", CAMPAIGN, "--undo")
            assert (earlier.pop() if earlier else plan) in (None, facts(opened()))
        elif step == "two at once" and len(free) > 1:
            at_once(*(["--declined", worker] for worker in free[:2]))
            assert {*saved()["day"]["declined"]} == {*before["declined"], *free[:2]}
            earlier += [content, None]
        else:
            words = {
                "decline": ["--declined", (free or workers)[0], "--settle"],
                "tick": ["--done", task],
                "reopen": ["--not-done", (ticked() or [task])[0]],
                "calls": ["--calls", file],
                "corrected calls": ["--calls", file, "--replace-calls"],
            }.get(step, ["--at", f"17:{4 * minute:02}"])
            told = hytasker("dispatch", CAMPAIGN, *words, told=True)
            earlier += [content] * (facts(opened()) != content)
            assert facts(opened()) != content or "Warning" in told
        now = saved()["day"]
        if step != "undo":
            new = [route for route in standing(now) if route not in before["routes"]]
            assert all(route in now["routes"] or route["worker"] in now["declined"] for route in before["routes"])
            done = {*ticked(), *(seen["task"] for seen in now["seen"] if seen["time"] < "17")}
            assert not done & {task for route in new for task in route["tasks"]}
        check_the_money(hytasker, budget)
    for _ in earlier:
        hytasker("dispatch", CAMPAIGN, "--undo")
    assert facts(opened()) == plan


def test_a_wrong_calls_file_is_mended_in_one_command(hytasker):
    right, wrong, _ = planned(hytasker, 1, "--budget", 90, "--method", "bp-hybrid")
    plan = CAMPAIGN.read_bytes()
    hytasker("dispatch", CAMPAIGN, "--calls", right)
    wanted = saved()
    CAMPAIGN.write_bytes(plan)
    hytasker("dispatch", CAMPAIGN, "--calls", wrong)
    assert saved()["day"]["seen"] != wanted["day"]["seen"]
    hytasker("dispatch", CAMPAIGN, "--calls", right, "--replace-calls", "--settle")
    assert saved()["day"]["seen"] == wanted["day"]["seen"]
    hytasker("dispatch", CAMPAIGN, "--undo")
    assert "Took back the calls" in hytasker("dispatch", CAMPAIGN, "--undo", "--calls", right)
    assert saved() == wanted


@pytest.mark.thorough
def test_commands_in_separate_processes_take_turns_however_they_spell_the_file(hytasker):
    planned(hytasker, 0, "--gamma", 0, "--method", "par")
    Path("history/link.json").symlink_to(CAMPAIGN.absolute())
    workers = [worker["id"] for worker in saved()["participatory"]][:3]
    names = [CAMPAIGN, CAMPAIGN.absolute(), "history/link.json"]
    commands = [[HYTASKER, "dispatch", name, "--declined", one] for name, one in zip(names, workers, strict=True)]
    assert [process.wait() for process in [subprocess.Popen(words) for words in commands]] == [0, 0, 0]
    assert (sorted(saved()["day"]["declined"]), len(saved()["changes"])) == (sorted(workers), 3)


def test_a_command_that_never_gets_its_turn_says_so(hytasker, monkeypatch):
    planned(hytasker, 0, "--method", "par")
    monkeypatch.setattr(output, "_LOCK_PATIENCE_SECONDS", 0.1)
    with output.locked(CAMPAIGN), ThreadPoolExecutor(1) as pool:
        told = pool.submit(hytasker, "dispatch", CAMPAIGN, fails=True).result()
    assert ("still at work" in told, saved()["changes"]) == (True, [])
