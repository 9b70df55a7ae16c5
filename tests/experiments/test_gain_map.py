"""A sweep of two settings, what mixing gains in it, and what a sweep's headline says."""

import re
from dataclasses import replace
from datetime import time

import pandas as pd
import pytest

from hytasker_core import HyTaskerError, Settings, compare, save_figure, sweep
from hytasker_core.base.issues import Remedy
from hytasker_core.experiments.choice import EXPERIMENTS, SweepChoice
from hytasker_core.experiments.gain import Gain, GainMap
from hytasker_core.experiments.sweep import Sweep
from hytasker_core.figures.charts.gain_map import gain_map_html
from hytasker_core.figures.export import picture_file
from hytasker_core.methods.table import METHODS
from hytasker_core.reports import claims
from hytasker_core.reports.effects import gain_text, gains_table, sweep_headline
from hytasker_core.services.sweeps import outcome_of
from hytasker_core.simulation.comparison import Trial
from tests.support.cities import random_city

CITY = random_city(0, towers=25, users=40, days=8, lattice=8)
BASE = Settings(tasks=20, workers=40, budget=60, rounds=4, seed=7, history_days=4)
THREE = ("opp", "par", "hytasker")


@pytest.fixture(scope="module")
def swept():
    return sweep(CITY, BASE, THREE, vary="budget", values=[20, 60, 100], by="gamma", by_values=[0.5, 0.9], repeats=3)


def test_every_cell_equals_the_same_scenarios_played_one_by_one(swept):
    gain_map = GainMap.of(swept._outcome.sweep, swept._outcome.results)
    table = swept.table().set_index(["budget", "gamma", "seed", "method"])["completed"]
    assert (len(gain_map.gains), len(table)) == (6, 54)
    for position, gain in gain_map.gains.items():
        values = swept._outcome.sweep.variations[position]
        alone = {
            seed: compare(CITY, replace(BASE, seed=seed, **values), THREE).table()["completed"] for seed in (7, 8, 9)
        }
        for seed, scores in alone.items():
            assert {method: table[values["budget"], values["gamma"], seed, method] for method in THREE} == dict(scores)
        means = sum(alone.values()) / 3
        assert gain.estimate.mean == pytest.approx(means["hytasker"] - max(means["opp"], means["par"]))


def test_the_page_the_table_and_the_figure_put_each_cell_in_its_place(swept, tmp_path):
    gain_map = GainMap.of(swept._outcome.sweep, swept._outcome.results)
    top_left = gain_text(gain_map.gains[swept._outcome.sweep.variations.index({"budget": 20, "gamma": 0.9})])
    assert gains_table(gain_map).iloc[0, 0] == gains_table(gain_map).loc["0.9", "20"] == top_left
    cells = re.findall(r'data-cell="(\d)" class="([^"]*)"', gain_map_html(gain_map, replace(BASE, budget=75, gamma=1)))
    assert [position for position, _ in cells] == list("345012")
    assert [position for position, classes in cells if "here" in classes] == ["4"]
    save_figure(swept, tmp_path / "map.svg")
    assert top_left in (tmp_path / "map.svg").read_text()
    assert ("6 cells" in swept.summary(), "<img" in swept._repr_html_()) == (True, True)


def scores(value=1, **by_method):
    rows = [(value, seed, method, score) for method, by_seed in by_method.items() for seed, score in enumerate(by_seed)]
    return pd.DataFrame(rows, columns=["value", "seed", "method", "completed"]).assign(test_day="a day")


@pytest.mark.parametrize(
    ("opp", "par", "text"),
    [
        ([40, 41, 42], [50, 52, 53], "+9.3"),
        ([40, 41, 42], [70, 72, 73], "−10.7"),
        ([40, 41, 42], [50, 70, 60], "(+1.0)"),
        # The better one is chosen by its mean, and not for each seed. A lead must be clear over both.
        ([20, 70, 50], [50, 52, 53], "(+9.3)"),
    ],
)
def test_a_gain_is_over_the_better_pure_method_and_noise_is_shown_as_noise(opp, par, text):
    assert gain_text(Gain.of(scores(opp=opp, par=par, hytasker=[60, 61, 62]))) == text


def test_one_seed_is_always_noise():
    assert not Gain.of(scores(opp=[1], par=[1], hytasker=[80])).is_clear


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"vary": "mu", "by": "mu"}, "named as both"),
        ({"vary": "mu", "by": "task_fee"}, "no sweep of task_fee"),
        ({"vary": "mu", "by": "currency", "by_values": "$"}, "cannot be varied"),
        ({"by": "mu"}, "Name the first too"),
        ({"vary": "mu", "by_values": [1]}, "belong to no setting"),
    ],
)
def test_a_second_setting_that_makes_no_sense_is_refused(arguments, words):
    with pytest.raises(HyTaskerError, match=words):
        sweep(CITY, BASE, **arguments)


def test_a_second_setting_that_the_paper_does_not_vary_asks_for_its_values():
    with pytest.raises(HyTaskerError) as raised:
        sweep(CITY, BASE, vary="mu", by="task_fee")
    assert raised.value.issue.remedies == (Remedy.naming("by_values"),)


def test_any_methods_and_any_kind_of_setting_can_be_swept_two_ways(tmp_path):
    arguments = {"vary": "dispatch_time", "values": ["12:00", "17:00"], "by": "tasks", "by_values": [5], "repeats": 2}
    alone = sweep(CITY, BASE, ["par"], **arguments)
    assert (len(alone.table()), "PAR completes from" in alone.summary(), "<img" in alone._repr_html_()) == (
        4,
        True,
        False,
    )
    with pytest.raises(HyTaskerError, match="needs opp, par"):
        save_figure(alone, tmp_path / "map.png")
    whole = sweep(CITY, BASE, THREE, ceiling=True, **arguments)
    assert (
        GainMap.of(whole._outcome.sweep, whole._outcome.results).nearest_to(replace(BASE, dispatch_time=time(16))) == 1
    )


def one_way(values=(1, 2, 3), methods=THREE, repeats=3):
    return Sweep(Trial(CITY, BASE), "budget", values, methods, repeats)


def headline(*by_value):
    results = pd.concat([scores(value, **methods) for value, methods in enumerate(by_value, 1)])
    return sweep_headline(one_way(tuple(range(1, len(by_value) + 1))), results)


@pytest.mark.parametrize(
    ("scores_by_value", "words"),
    [
        ([[10, 11, 12], [20, 22, 24]], "Budget from 1 to 2: HyTasker rises from 11 to 22 tasks."),
        ([[20, 22, 24], [10, 11, 12]], "HyTasker falls from 22 to 11 tasks."),
        ([[10, 11, 12], [14, 9, 13]], "goes from 11 to 12 tasks, which could be luck."),
        ([[10, 11, 12], [10, 11, 12]], "HyTasker does 11 tasks at both ends."),
        ([[10, 11, 12], [30, 32, 34], [12, 13, 15]], "HyTasker peaks at 2, with 32 tasks."),
    ],
)
def test_a_headline_says_what_the_setting_does(scores_by_value, words):
    assert words in headline(*({"hytasker": by_seed} for by_seed in scores_by_value))


def test_a_headline_says_where_mixing_pays_and_what_the_weights_do():
    pure = {"opp": [5, 6, 7], "par": [10, 12, 12]}
    assert headline(pure | {"hytasker": [20, 21, 22]}, pure | {"hytasker": [11, 11, 12]}).endswith("most at 1 (+10).")
    assert headline(pure | {"hytasker": [9, 13, 12]}, pure | {"hytasker": [11, 11, 12]}).endswith("none of these.")
    weights = {"hytasker": [20, 21, 22], "hytasker-equal": [22, 19, 22]}
    assert "no clear difference against equal weights" in headline(weights, weights)
    weights["hytasker-equal"] = [10, 12, 12]
    assert "gives +9.7 tasks against equal weights" in headline(weights, weights)


def test_without_hytasker_the_best_method_is_followed_and_its_gain_is_not_put_down_to_mixing():
    pure = {"opp": [0, 0, 0], "par": [10, 12, 12]}
    text = headline(pure | {"hytasker-plus": [20, 21, 22]}, pure | {"hytasker-plus": [30, 32, 34]})
    assert text.endswith("HyTasker+ rises from 21 to 32 tasks. HyTasker+ gains most at 2 (+21).")


def test_with_no_baseline_the_claim_on_time_is_not_said_to_hold():
    results = scores(**{"hytasker": [1, 2], "hytasker-equal": [1, 2]}).assign(offline_seconds=0.1)
    assert ("holds" in claims.time_claim(results), "No baseline" in claims.time_claim(results)) == (False, True)


@pytest.mark.parametrize(
    ("cells", "comparable", "seeds"),
    [
        ([(0, 0), (1, 0), (2, 0), (0, 1), (2, 1)], 3, "Seed 7 alone"),
        ([(0, 0), (1, 0), (0, 1)], 2, "Seed 7 alone"),
        ([(value, repeat) for value in range(3) for repeat in range(3)][:-1], 6, "Means of 2 seeds"),
    ],
)
def test_an_unfinished_sweep_is_one_even_snapshot_that_says_so(cells, comparable, seeds):
    chosen = one_way((20, 60, 200), ("opp", "hytasker"))
    played = {point.cell: point for point in chosen.run() if point.cell in cells}
    result = outcome_of(chosen, chosen.even_points(played))
    table = result.table()
    note = f"Unfinished: {comparable} of 9 scenarios."
    assert (set(table["note"]), seeds in result.caption, result.caption.endswith(note)) == ({note}, True, True)
    assert sweep_headline(chosen, result.results).startswith(note)
    assert b"Unfinished" in picture_file(result.picture(), "svg")
    assert ("cannot tell" in sweep_headline(chosen, result.results)) == ("alone" in seeds)
    points = table.groupby(["method", "budget"])["completed"].mean()
    assert f"({(points['hytasker'] - points['opp']).mean():+.1f}" in claims.tasks_claim(result.results)


@pytest.mark.parametrize("budget", [0, 7, 300, 1000, 40_000, 100_000_000])
@pytest.mark.parametrize("experiment", EXPERIMENTS)
def test_every_experiment_can_be_set_up_at_any_budget(experiment, budget):
    choice = SweepChoice.of(experiment)
    chosen = choice.sweep(Trial(CITY, replace(BASE, budget=budget)), [METHODS[name] for name in choice.methods])
    assert (chosen.by == "gamma") == (experiment == "map")
    if experiment == "map" and budget:
        assert chosen.values[0] / 2 < budget < chosen.values[-1] * 2


def test_a_map_keeps_its_points_when_the_user_moves_on_it():
    def key(**changes):
        return SweepChoice().sweep(Trial(CITY, replace(BASE, **changes)), [METHODS["par"]]).key

    assert key(budget=200, gamma=0.3) == key(budget=800, gamma=0.9) != key(budget=200, mu=0.5)
