"""The examples teach what they say, on seeds that played no part in choosing them."""

from dataclasses import replace

import pytest

from hytasker_core.base.memo import Memo
from hytasker_core.experiments.examples import EXAMPLES, example_of
from hytasker_core.model.outcome import Status
from hytasker_core.reports.causes import free_tasks
from hytasker_core.simulation.comparison import Trial
from hytasker_core.synthetic.samples import load_sample

FRESH_SEEDS = range(1000, 1012)
MEMO = Memo(1000)


def trials(name, seeds=FRESH_SEEDS, **changes):
    example = EXAMPLES[name]
    data = load_sample(example.sample)
    return [Trial(data, replace(example.settings, seed=seed, **changes), memo=MEMO) for seed in seeds]


def mean(played, method, measure=lambda outcome: outcome.completed):
    return sum(measure(trial.outcome(method)) for trial in played) / len(played)


def test_in_the_first_mixing_pays_and_both_kinds_of_worker_have_a_large_share():
    played = trials("mixing")
    mixed = mean(played, "hytasker")
    assert mixed >= max(mean(played, "opp"), mean(played, "par")) + 8
    assert 0.3 <= mean(played, "hytasker", lambda outcome: outcome.count(Status.OPPORTUNISTIC)) / mixed <= 0.7


def test_its_gamma_is_the_one_that_its_rule_gives():
    def imbalance(gamma):
        played = trials("mixing", range(24), gamma=gamma)
        return abs(mean(played, "opp") - mean(played, "par"))

    assert min((step / 20 for step in range(21)), key=imbalance) == EXAMPLES["mixing"].settings.gamma


@pytest.mark.parametrize(("name", "enough", "other"), [("sending", "par", "opp"), ("recruiting", "opp", "par")])
def test_in_the_counter_examples_one_pure_method_is_enough(name, enough, other):
    played = trials(name)
    assert abs(mean(played, "hytasker") - mean(played, enough)) <= 3
    assert mean(played, other) <= mean(played, "hytasker") - 10


def test_each_examples_cause_is_true_of_every_fresh_seed():
    def missed(trial, method):
        return {task for task, result in enumerate(trial.outcome(method).tasks) if result.status is Status.UNDONE}

    for trial in trials("mixing"):
        assert len(trial.scenario.campaign.participatory) < 45
        assert (
            min(len(missed(trial, "opp") - missed(trial, "par")), len(missed(trial, "par") - missed(trial, "opp"))) > 5
        )
    for trial in trials("sending"):
        assert len(free_tasks(trial.scenario.campaign, trial.outcome("par"))) > 45
    for trial in trials("recruiting"):
        assert (len(trial.outcome("opp").recruits), len(missed(trial, "opp")) <= 9) == (100, True)
        assert trial.scenario.campaign.notes == ()
    for trial in trials("paper"):
        assert (len(missed(trial, "par")) <= 4, trial.outcome("par").spent_cents < 400_00) == (True, True)


def test_an_example_is_known_with_any_seed_but_no_other_change():
    example = EXAMPLES["sending"]
    assert example_of(example.sample, replace(example.settings, seed=7)) == "sending"
    assert example_of(example.sample, replace(example.settings, mu=0.5)) is None
    assert example_of("abidjan", example.settings) is None
