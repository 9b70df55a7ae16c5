"""The scenario that the app opens on, and its stored result."""

import json
from dataclasses import replace

import pytest

from hytasker_core import Settings
from hytasker_core.base.memo import Memo
from hytasker_core.experiments import lesson
from hytasker_core.experiments.lesson import Lesson
from hytasker_core.simulation import comparison
from hytasker_core.simulation.comparison import Trial
from hytasker_core.simulation.short_budget import short_budget
from hytasker_core.storage.link import OPENING
from hytasker_core.storage.opening import opening_trial, remember_opening
from hytasker_core.storage.run_file import run_file
from tests.support.scenarios import EDGES


def untimed(trial):
    run = json.loads(run_file(trial.compare(OPENING.view.methods)))
    for result in run["results"]:
        del result["offline_seconds"], result["online_seconds"]
        result["dispatch_bound"] = round(result.get("dispatch_bound", 0), 3)
    return run, Lesson(trial).splits().round(9).to_dict()


def test_the_stored_result_equals_a_fresh_one_and_spares_all_playing(monkeypatch):
    """After a change to a method, write it again: python -m hytasker_core.storage.opening."""
    fresh, memo = untimed(opening_trial(Memo(20))), Memo(20)
    remember_opening(memo)
    monkeypatch.delattr(comparison, "warm_up")
    monkeypatch.delattr(lesson, "simulated_days")
    assert untimed(opening_trial(memo)) == fresh


def test_the_tight_budget_is_the_least_that_does_four_fifths_of_the_tasks():
    trial = replace(opening_trial(Memo(50)), settings=Settings(budget=100))
    less = replace(trial, settings=Settings(budget=80))
    assert short_budget(trial) == 100
    assert less.outcome("hytasker").completed < 72 <= trial.outcome("hytasker").completed


@pytest.mark.parametrize("edge", EDGES)
def test_the_rule_gives_a_budget_for_any_data(edge):
    dataset, settings = EDGES[edge]
    trial = Trial(dataset, Settings(**{"tasks": 10, "rounds": 2, **settings}))
    short, rich = (
        replace(trial, settings=replace(trial.settings, budget=budget)) for budget in (short_budget(trial), 1e8)
    )
    assert short.settings.budget >= trial.settings.recruit_reward
    assert short.outcome("hytasker").completed >= 0.8 * rich.outcome("hytasker").completed
