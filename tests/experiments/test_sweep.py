"""Sweeps of one setting: their scenarios, their values, their statistics and the claims drawn from them."""

import threading
from dataclasses import replace
from datetime import time

import pandas as pd
import pytest

from hytasker_core import HyTaskerError, Settings, compare
from hytasker_core.base.memo import Memo
from hytasker_core.experiments.statistics import Estimate, gap, gaps_to, results_table
from hytasker_core.experiments.suggested_values import values_around
from hytasker_core.experiments.sweep import PRESETS, SWEEPABLE, Sweep, read_values
from hytasker_core.model.user_lists import UserLists
from hytasker_core.reports import claims
from hytasker_core.simulation.comparison import Trial
from tests.support.cities import day, random_city

CITY = random_city(0, towers=12, users=20, days=8)
BASE = Settings(tasks=10, budget=60, rounds=4, seed=7, history_days=4)


def sweep(setting="budget", values=(20, 60), methods=("par", "hytasker"), repeats=3, **options):
    return Sweep(Trial(CITY, BASE), setting, values, methods, repeats, **options)


def test_each_point_is_the_comparison_at_that_value_and_seed():
    results = results_table(sweep().run())
    assert len(results) == 12
    for row in results.itertuples():
        alone = compare(CITY, Settings(**vars(BASE) | {"budget": row.value, "seed": row.seed}), [row.method])
        assert row.completed == alone.table()["completed"].item()
    assert set(results["seed"]) == {7, 8, 9}


def test_a_stopped_sweep_goes_on_where_it_was():
    points = sweep().run()
    first = next(points)
    points.close()
    assert sorted([first.cell, *(point.cell for point in sweep().run({first.cell}))]) == sorted(sweep().cells)


def test_repeats_roll_back_over_the_days_with_a_whole_history():
    results = results_table(sweep(values=(20,), methods=("par",), repeats=5, roll_days=True).run())
    assert list(results["test_day"]) == [day(7), day(6), day(5), day(4), day(7)]


def test_no_method_passes_the_ceiling():
    results = results_table(sweep(methods=("hytasker-plus", "bp-hybrid-hindsight"), with_ceiling=True).run())
    wide = results.pivot(index=["value", "seed"], columns="method", values="completed")
    assert (wide.max(axis=1) == wide["ceiling"]).all()
    assert "ceiling" in claims.tasks_claim(results)


@pytest.mark.parametrize("setting", SWEEPABLE)
def test_every_numeric_setting_can_be_swept_over_its_suggested_values(setting):
    values = read_values(setting, values_around(BASE, setting))
    chosen = sweep(setting, values, ("par",), 2)
    assert results_table(chosen.run())["value"].nunique() == len(values) > 1


def test_a_pin_holds_for_every_seed():
    pinned = Trial(CITY, replace(BASE, workers=5), UserLists(pinned=frozenset({"u3"})))
    assert (results_table(Sweep(pinned, "gamma", (0, 1), ("par",), 4).run())["spent"] >= 10).all()


def test_values_are_read_and_sorted():
    assert all(read_values(preset.setting, preset.values) for preset in PRESETS.values())
    assert read_values("dispatch_time", "17:00, 9:30") == (time(9, 30), time(17))


@pytest.mark.parametrize(
    ("setting", "values"),
    [
        ("budget", ""),
        ("budget", "1,000"),
        ("budget", "500, 1,500, 2,500"),
        ("budget", "1,500,2,500"),
        ("budget", "10,500 20,500"),
        ("gamma", "2"),
        ("currency", "$"),
        ("tasks", "1 " * 99),
        ("day_end", "9:00"),
    ],
)
def test_bad_values_are_refused_before_any_work(setting, values):
    with pytest.raises(HyTaskerError):
        sweep(setting, read_values(setting, values))


def scores(**by_method):
    rows = [(1, seed, method, score) for method, by_seed in by_method.items() for seed, score in enumerate(by_seed)]
    return pd.DataFrame(rows, columns=["value", "seed", "method", "completed"])


def test_the_interval_is_students():
    # t(0.975, 3) = 3.182 and s = 1.291.
    assert Estimate.of([1, 2, 3, 4]).margin == pytest.approx(3.182 * 1.291 / 2, abs=0.001)
    assert Estimate.of([5]).standing == "within noise"


def test_pairing_finds_a_small_gap_under_large_noise():
    assert gap(scores(hytasker=[11, 52, 91, 32], par=[10, 50, 90, 30]), "hytasker", "par").standing == "ahead"


@pytest.mark.parametrize(
    ("others", "words"),
    [
        ({"par": [1, 2, 4]}, "that holds: on the same scenarios it is ahead of PAR (+8.7 ± 1.4)"),
        ({"par": [20, 21, 23]}, "does not hold: on the same scenarios it is behind PAR"),
        ({"par": [12, 9, 12]}, "is not shown: on the same scenarios it is within noise of PAR"),
        ({"opp": [1, 2, 4], "par": [12, 9, 12]}, "holds in part"),
    ],
)
def test_the_claim_follows_the_results(others, words):
    assert words in claims.tasks_claim(scores(hytasker=[10, 11, 12], **others))


def test_the_headline_says_whether_a_lead_is_luck():
    assert "PAR completes the most, and its lead over OPP is more" in claims.who_leads(
        scores(opp=[1, 2, 4], par=[9, 9, 11])
    )
    level = scores(opp=[1, 2, 4], par=[9, 12, 10], hytasker=[11, 10, 11], mine=[12, 9, 11])
    assert claims.who_leads(level).startswith("HyTasker, mine and PAR complete the most")
    assert "luck could explain" in claims.who_leads(scores(opp=[1, 12, 4], par=[9, 9, 11]))


def test_many_threads_at_once_get_the_results_of_one():
    def completed(seed):
        table = compare(CITY, Settings(seed=seed, tasks=25, budget=70), ["hytasker", "hytasker-plus"]).table()
        return table[["completed", "spent"]].to_numpy().tolist()

    alone, together = {seed: completed(seed) for seed in range(8)}, {}
    threads = [threading.Thread(target=lambda seed=seed: together.update({seed: completed(seed)})) for seed in alone]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert together == alone


def test_trials_share_results_only_when_data_and_settings_are_equal():
    memo = Memo(10)
    first = Trial(CITY, BASE, memo=memo).outcome("par")
    assert Trial(random_city(0, towers=12, users=20, days=8), BASE, memo=memo).outcome("par") is first
    assert Trial(random_city(1, towers=12, users=20, days=8), BASE, memo=memo).outcome("par") is not first
    assert Trial(CITY, Settings(), memo=memo).outcome("par") is not first


def test_gaps_are_taken_within_each_scenario():
    rows = [(5, 0, "a", 10), (5, 0, "b", 7), (5, 1, "a", 1), (5, 1, "b", 2), (6, 0, "b", 20), (6, 0, "a", 20)]
    results = pd.DataFrame(rows, columns=["value", "seed", "method", "completed"])
    assert gaps_to(results, "a").dropna().to_dict() == {1: 3, 3: -1, 4: 0}
