"""HyTasker+'s recruiting, its chances of a visit and its forecast, and the ceiling on what any method completes."""

from itertools import combinations

import numpy as np
import pytest

from hytasker_core import Settings, sample_city
from hytasker_core.model.decisions import DispatchJob, Forecast
from hytasker_core.model.tasks import Tasks
from hytasker_core.model.user_lists import Kind, ListedTask, UserLists, Volunteer
from hytasker_core.recruiting.forecast import forecast_from, held_out_scenarios
from hytasker_core.recruiting.prediction import VisitChances, learned_chances
from hytasker_core.recruiting.price_aware import cheapest_of_the_best
from hytasker_core.recruiting.swaps import improved_by_swaps
from hytasker_core.scenario.scenario import NEVER, build_scenario
from hytasker_core.simulation.ceiling import ceiling
from hytasker_core.simulation.day import play
from tests.support.brute_force import cheapest_by_tasks
from tests.support.cities import city, day, random_city, street


def habits(calls, tasks, participatory="", **settings):
    """Six days of history in a city where A is far from B."""
    users = dict.fromkeys(call[0] for call in calls)
    roster = tuple(Volunteer(u, Kind.PARTICIPATORY if u == participatory else Kind.OPPORTUNISTIC, 5) for u in users)
    user_lists = UserLists(tuple(map(ListedTask, tasks)), roster)
    return build_scenario(city({"A": (0, 0), "B": (9, 0)}, calls), Settings(test_day=day(6), **settings), user_lists)


def daily(user, tower, days=range(7), clock="10:00"):
    """One call on each of the days."""
    return [(user, number, clock, tower) for number in days]


def test_it_recruits_for_the_task_that_dispatch_cannot_do_for_free():
    scenario = habits(daily("near", "A") + daily("far", "B") + daily("pat", "A"), "AAAB", "pat", budget=10)
    outcome = play(scenario, "hytasker-plus")
    assert [scenario.campaign.opportunistic.ids[worker] for worker in outcome.recruits] == ["far"]
    assert (outcome.completed, play(scenario, "hytasker").completed) == (4, 3)


def test_it_hires_nobody_when_dispatch_does_it_all():
    assert play(habits(daily("near", "A") + daily("pat", "A"), "AA", "pat"), "hytasker-plus").recruits == ()


@pytest.mark.parametrize("budget", [100, 1000, 1e8])
@pytest.mark.parametrize(("reward", "spent"), [(10, 10), (95, 90)])
def test_where_either_way_does_every_task_it_takes_the_cheaper(budget, reward, spent):
    calls = daily("far", "B") + daily("pat", "A") + daily("pat", "B", [0])
    outcome = play(habits(calls, "B", "pat", budget=budget, recruit_reward=reward), "hytasker-plus")
    assert (outcome.completed, outcome.spent_cents, outcome.forecast.spend_cents) == (1, 100 * spent, 100 * spent)


def test_a_task_comes_before_any_saving():
    calls = daily("far", "B") + daily("near", "A") + daily("pat", "A")
    assert play(habits(calls, "AAAB", "pat", budget=1e6, recruit_reward=4e5), "hytasker-plus").completed == 4


def test_a_route_that_costs_many_rewards_is_still_expected():
    calls = daily("near", "A") + daily("pat", "A") + daily("pat", "B", [0])
    outcome = play(habits(calls, "AAAB", "pat", recruit_reward=0.05), "hytasker-plus")
    assert outcome.forecast.mean == outcome.completed == 4


def test_the_cheapest_of_the_level_choices_wins_if_it_is_really_cheaper():
    tasks = np.array([88, 89.8, 89.9, 90])
    assert cheapest_of_the_best(tasks, np.array([10, 200, 260, 300]), tolerance=0.25) == 1
    assert cheapest_of_the_best(tasks, np.array([10, 398, 399, 400]), tolerance=0.25) == 3


def test_more_budget_does_not_buy_the_same_work_dearer():
    def means(budget):
        scenarios = [build_scenario(sample_city(), Settings(budget=budget, seed=seed)) for seed in range(6)]
        outcomes = [play(scenario, "hytasker-plus") for scenario in scenarios]
        return np.mean([(one.completed, one.spent_cents, one.forecast.spend_cents) for one in outcomes], axis=0)

    tasks, spent, _ = means(250)
    more_tasks, more_spent, expected = means(1600)
    assert more_tasks >= tasks > 89
    assert more_spent <= 1.1 * spent
    assert expected == pytest.approx(more_spent, rel=0.1)


def test_a_burst_of_calls_on_one_day_is_no_habit():
    scenario = habits(daily("steady", "A") + daily("burst", "A", [1] * 30), "A")
    steady, burst = learned_chances(scenario.briefing).whole_day[:, 0]
    assert steady > 0.9
    assert burst < 0.2


def test_late_chances_are_conditional_on_the_site_being_open():
    chances = VisitChances(whole_day=np.array([[0.6], [0.5]]), before_dispatch=np.array([[0.2], [0.5]]))
    assert (chances.coverage([0, 1])[0], chances.late([0, 1])[0]) == pytest.approx((0.6, 0.5))


def test_a_swap_undoes_a_greedy_mistake():
    campaign = habits(daily("both", "A") + daily("left", "A") + daily("right", "B"), "AB").campaign
    chances = np.array([[0.6, 0.6], [0.99, 0], [0, 0.99]])
    assert sorted(improved_by_swaps(campaign, chances, np.ones(2), [0, 1])) == [1, 2]


def test_a_held_out_day_is_missing_from_its_own_history():
    scenario = habits(daily("o", "A") + daily("o", "B", [2]), "AB")
    for number, held_out in enumerate(held_out_scenarios(scenario.briefing)):
        history = held_out.briefing.history
        assert held_out.briefing.date == day(number)
        assert day(number) not in history.days
        assert (held_out.day.first_call[0, 1] < NEVER) == (number == 2)
        assert history.opportunistic.counts(np.arange(2)).tolist() == [[5, number != 2]]
    assert number == 5


def test_the_forecast_is_not_flattered_by_the_days_that_chose_the_recruit():
    # Each person came once and never again. In-sample, a recruit seems to cover one day in six.
    calls = [call for number in range(7) for call in daily(f"u{number}", "A", [number])]
    outcome = play(habits(calls, "A" * 60, budget=60), "hytasker-plus")
    assert outcome.recruits
    assert outcome.forecast.mean == outcome.completed == 0


def test_the_interval_is_students_for_one_more_day():
    # t(0.9, 4) = 1.533, s = 7.906, and 1.533 × 7.906 × √1.2 = 13.3.
    def tasks(count):
        return Tasks.at_towers(np.zeros(count, dtype=int), ("",) * count)

    assert forecast_from([40, 45, 50, 55, 60], tasks(90), [100, 300], []) == Forecast(50, 37, 63, 200)
    assert forecast_from([40, 45, 50, 55, 60], tasks(61), [0], []).high == 61


def test_the_ceiling_is_never_below_brute_force_and_seldom_far_above():
    excess = []
    for seed in range(40):
        settings = Settings(seed=seed, tasks=6, budget=10 + seed, max_task_limit=3, mu=0.8)
        scenario = build_scenario(random_city(seed), settings)
        campaign = scenario.campaign
        best = 0
        for size in range(campaign.budget_cents // 1000 + 1):
            for recruits in combinations(range(len(campaign.opportunistic)), size):
                done = (scenario.day.first_call[list(recruits)] < NEVER).any(axis=0)[campaign.tasks.site]
                job = DispatchJob(campaign, ~done, campaign.cents_left_after(recruits), scenario.day.accepts)
                best = max(best, done.sum() + max(map(len, cheapest_by_tasks(job))))
        excess.append(ceiling(scenario) - best)
    assert min(excess) == 0
    assert np.mean(excess) < 0.25


def test_the_ceiling_on_a_hand_worked_day():
    passing = [("omar", 2, "17:30", "E")]
    assert [ceiling(street(budget=budget, test_day=passing)) for budget in (0, 20, 30)] == [0, 3, 4]
