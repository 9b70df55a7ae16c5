"""What-ifs side by side: their figures, what is gained and lost, luck, and why a day differs from an average."""

from dataclasses import replace

import pytest
from scipy.stats import ttest_rel

import hytasker_core
from hytasker_core.figures.scenes.what_ifs import GAINED, LOST, change_scenes, what_if_scenes
from hytasker_core.methods.table import METHODS
from hytasker_core.model.decisions import Forecast
from hytasker_core.reports.day_or_average import why_they_differ
from hytasker_core.reports.what_ifs import luck_text, side_by_side_headline, side_by_side_table
from hytasker_core.services.what_ifs import PlannedAlternative, PlayedAlternative, Setup, work_out
from hytasker_core.simulation.comparison import Trial
from hytasker_core.synthetic.samples import sample_city
from hytasker_core.what_ifs.luck import is_gap_known, paired_gap
from tests.support.cities import SMALL
from tests.support.what_ifs import alternative


def on_sample(**changes):
    setup = Setup(settings=replace(SMALL, **changes))
    return PlayedAlternative(str(changes), setup, Trial(sample_city(), setup.settings), METHODS["hytasker"])


def counted_symbols(scene, symbol):
    return sum(count for mark in scene.marks for shown, count in mark.symbols if shown == symbol)


@pytest.mark.parametrize("kind", [PlayedAlternative, PlannedAlternative])
def test_the_figures_are_those_worked_by_hand(kind):
    results, _ = work_out([alternative(name, kind, budget=budget) for name, budget in [("a", 25), ("b", 50), ("c", 0)]])
    table = side_by_side_table(results)
    assert table.loc["Tasks done"].tolist() == ["2 of 4", "3 of 4", "1 of 4"]
    assert table.loc["Spend"].tolist() == ["$20", "$40", "$0"]
    assert table.loc["Cost per task"].tolist() == ["$10", "$13.33", "$0"]
    assert side_by_side_headline(results) == "“b” does 1 more task than “a”, and “c” 1 fewer."
    assert side_by_side_headline(results[:2]) == "“b” does 1 more task than “a”, for $20 more."


def test_lists_of_different_lengths_are_not_subtracted_and_a_name_cannot_turn_the_headline():
    results, _ = work_out([alternative("a", budget=50), alternative("ميزانية 2", tasks="A")])
    assert side_by_side_headline(results) == "“a” does 3 of 4 tasks, and “\u2068ميزانية 2\u2069” 1 of 1."


def test_plans_name_the_recruits_that_not_all_of_them_have():
    plans = [alternative(str(budget), PlannedAlternative, "hytasker-plus", budget=budget) for budget in (100, 5)]
    assert side_by_side_table(work_out(plans)[0]).loc["Recruits not in all"].tolist() == ["olga", ""]


def test_a_what_if_that_fails_is_named_and_the_others_go_on():
    results, problems = work_out([alternative("good"), alternative("bad", test_day="2001-01-01")])
    assert [result.name for result in results] == ["good"]
    assert problems[0].startswith("“bad” is left out.")
    assert "2001-01-01" in problems[0]


def test_gains_and_losses_are_matched_by_place_and_not_by_number():
    sending = alternative("sending", budget=20).result()  # Does A and B.
    recruiting = alternative("recruiting", method="opp", tasks="DDBA", budget=20).result()  # Does A, and D twice.
    results = [sending, recruiting]
    (scene,) = change_scenes(results, what_if_scenes(results, layers=()))
    km_east = (scene.places.lon - scene.places.lon.min()) * 111.2
    shown = {round(km_east[mark.place]): (mark.symbols[0][0].label, mark.symbols[0][1]) for mark in scene.marks}
    assert shown == {0: ("No change", 1), 2: ("Lost", 1), 4: ("No change", 1), 6: ("Gained", 2)}
    assert scene.subtitle == "2 tasks gained, 1 lost"


@pytest.mark.parametrize("changes", [{"budget": 20}, {"seed": 4}, {"tasks": 30, "gamma": 0.9}])
def test_gained_less_lost_is_the_gap_between_the_scores(changes):
    results = [on_sample().result(), on_sample(**changes).result()]
    scenes = what_if_scenes(results, layers=())
    (scene,) = change_scenes(results, scenes)
    gap = counted_symbols(scene, GAINED) - counted_symbols(scene, LOST)
    assert gap == results[1].tasks_done - results[0].tasks_done != 0
    assert len({drawn.bounds for drawn in (*scenes, scene)}) == 1  # Or they would not pan together.


def test_maps_of_two_towns_keep_their_own_ground_and_are_not_subtracted():
    results = [alternative("here").result(), on_sample().result()]
    scenes = what_if_scenes(results, layers=())
    assert scenes[0].bounds[3] > 10 > 0 > scenes[1].bounds[3]
    assert change_scenes(results, scenes) == []


def test_luck_is_a_paired_t_test_on_the_baselines_seeds():
    baseline = on_sample(seed=7)
    other = on_sample(seed=99, budget=20)
    assert not is_gap_known(baseline, other)
    gap = paired_gap(baseline, other)

    def completed(budget):
        runs = [replace(SMALL, budget=budget, seed=seed) for seed in range(7, 27)]
        return [hytasker_core.compare(sample_city(), run, ["hytasker"]).table()["completed"].item() for run in runs]

    low, high = ttest_rel(completed(20), completed(60)).confidence_interval()
    assert (gap.tasks.mean - gap.tasks.margin, gap.tasks.mean + gap.tasks.margin) == pytest.approx((low, high))
    assert high < 0
    assert luck_text(gap).startswith(f"Not luck: over 20 random draws it averages {-(low + high) / 2:.1f} fewer")
    assert is_gap_known(baseline, other)


def test_a_gap_that_only_the_seed_makes_is_no_real_gap():
    baseline = on_sample()
    other = on_sample(seed=4)
    assert baseline.result().tasks_done != other.result().tasks_done
    assert luck_text(paired_gap(baseline, other)).startswith("No real gap")


def test_a_day_that_differs_from_the_average_is_accounted_for():
    what_if = alternative("", budget=50)
    comparison = what_if.trial.compare(["par", "hytasker-plus"])
    sending, mixing = comparison.outcomes.values()

    def note(planned, *forecast):
        plan = replace(what_if.planner.plan(), forecast=Forecast(*forecast))
        return why_they_differ(comparison, sending, planned, plan)

    assert note(sending, 3.2, 3, 4) == ""
    assert "3 tasks on Compare and 4 on Plan" in note(mixing, 4, 4, 4)
    assert note(mixing, 4, 4, 4).endswith("HyTasker+ did 4 on that day, where PAR did 3.")
    assert note(sending, 3.6, 3, 4).endswith("an ordinary day.")
    assert "a poor day" in note(sending, 4, 4, 4)


def test_a_day_is_not_blamed_for_what_other_workers_would_do():
    what_if = on_sample(history_days=1)
    comparison = what_if.trial.compare(["hytasker"])
    outcome = comparison.outcomes["hytasker"]
    plan = replace(what_if.planner.plan(), forecast=Forecast(99, 98, 100))
    note = why_they_differ(comparison, outcome, outcome, plan)
    assert "other workers" in note
    assert "poor day" not in note
