"""How a campaign's tasks, candidates and days follow from the data, the settings and the roster."""

from dataclasses import replace

import numpy as np
import pytest

from hytasker_core import HyTaskerError, Settings, sample_city
from hytasker_core.geo.travel import GridTravel
from hytasker_core.model.user_lists import Kind, ListedTask, UserLists, Volunteer
from hytasker_core.scenario.scenario import build_scenario
from tests.support.cities import city, day, random_city, street


def drawn(**settings):
    return build_scenario(sample_city(), Settings(**settings))


def limits(scenario):
    """Each participatory worker's task limit, by id."""
    workers = scenario.campaign.participatory
    return dict(zip(workers.ids, workers.task_limit, strict=True))


def test_a_new_budget_keeps_the_scenario():
    a = drawn(mu=0.6)
    b = drawn(mu=0.6, budget=50)
    assert limits(a) == limits(b)
    assert list(a.campaign.tasks.tower) == list(b.campaign.tasks.tower)
    assert list(a.day.accepts) == list(b.day.accepts)


def test_more_tasks_keep_the_earlier_ones():
    assert list(drawn(tasks=150).campaign.tasks.tower[:30]) == list(drawn(tasks=30).campaign.tasks.tower)


def test_more_workers_keep_the_earlier_ones():
    assert limits(drawn(workers=100)).items() < limits(drawn(workers=500)).items()


def test_a_higher_gamma_only_turns_participatory_workers_opportunistic():
    low = drawn(gamma=0.3)
    high = drawn(gamma=0.8)
    assert limits(high).items() < limits(low).items()
    assert set(high.campaign.opportunistic.ids) == {*low.campaign.opportunistic.ids, *limits(low)} - set(limits(high))
    assert len(high.campaign.opportunistic) == pytest.approx(240, abs=20)


def test_limits_and_acceptance_follow_their_distributions():
    everyone = drawn(gamma=0, workers=900)
    some = drawn(gamma=0, workers=900, mu=0.6)
    rates = some.campaign.participatory.acceptance_rate
    assert everyone.day.accepts.all()
    assert np.bincount(everyone.campaign.participatory.task_limit) / 900 == pytest.approx([0, 0, *[0.25] * 4], abs=0.05)
    assert (rates.mean(), rates.std()) == pytest.approx((0.6, 0.1), abs=0.01)
    assert some.day.accepts.mean() == pytest.approx(0.6, abs=0.05)


def test_a_worker_starts_where_they_call_most_and_reaches_the_border_of_their_rectangle():
    campaign = street().campaign
    assert campaign.towers.ids[campaign.participatory.start[0]] == "A"
    assert campaign.reach.tolist() == [[True, True, False]]


def test_sensing_hours_include_their_start_and_not_their_end():
    calls = [
        (user, 0, clock, "A") for user, clock in zip("abcd", ["07:59:59", "08:00", "17:59:59", "18:00"], strict=True)
    ]
    campaign = build_scenario(city({"A": (0, 0)}, calls), Settings(gamma=1, test_day=day(1))).campaign
    assert sorted(campaign.opportunistic.ids) == ["b", "c"]
    assert "Only 2 people" in campaign.notes[0]


def busy_days(numbers, until=18):
    """Forty calls on each of the days, from 08:00 to the hour `until`."""
    return [(f"u{n % 5}", d, f"{8 + n % (until - 8):02}:{n:02}", "A") for d in numbers for n in range(40)]


def test_history_is_the_nine_days_with_data_before_the_last():
    scenario = build_scenario(city({"A": (0, 0)}, busy_days([*range(6), *range(8, 14)])), Settings())
    assert scenario.briefing.date == day(13)
    assert scenario.briefing.history.days == tuple(map(day, [2, 3, 4, 5, 8, 9, 10, 11, 12]))


def test_weekdays_only():
    scenario = build_scenario(city({"A": (0, 0)}, busy_days(range(7))), Settings(weekdays_only=True))
    assert (scenario.briefing.date, len(scenario.briefing.history.days)) == (day(4), 4)


def test_a_cut_off_last_day_is_passed_over_unless_it_is_chosen():
    dataset = city({"A": (0, 0)}, busy_days(range(3)) + busy_days([3], until=12))
    assert build_scenario(dataset, Settings()).briefing.date == day(2)
    assert "looks cut off" in build_scenario(dataset, Settings(test_day=day(3))).campaign.notes[-1]


@pytest.mark.parametrize(("settings", "words"), [({}, "needs two"), ({"test_day": day(0)}, "nothing to learn from")])
def test_one_day_is_refused(settings, words):
    with pytest.raises(HyTaskerError, match=words):
        build_scenario(city({"A": (0, 0)}, busy_days([0])), Settings(**settings))


def test_distance_is_manhattan_and_shrinks_east_west_with_latitude():
    towers = city({"A": (0, -1), "B": (6, 1)}, [("u", 0, "09:00", "A")], lat=-60).towers
    assert GridTravel(towers).distances_cm(np.array([0]), np.array([1])) == pytest.approx(500_000, abs=2)


def test_a_city_across_the_180th_meridian_is_like_any_other():
    here, there = (build_scenario(random_city(1, lon=lon), Settings(gamma=0)).campaign for lon in (10, 179.99))
    every = np.arange(6)
    assert there.towers.standard_lon.min() < 0
    assert GridTravel(there.towers).distances_cm(every, every) == pytest.approx(
        GridTravel(here.towers).distances_cm(every, every), abs=2
    )
    assert (there.reach == here.reach).all()


ROSTER = (
    Volunteer("u1", Kind.PARTICIPATORY, task_limit=7, acceptance_rate=0, start_tower="T3"),
    Volunteer("u2", Kind.OPPORTUNISTIC, reward=12.5),
    Volunteer("new recruit", Kind.OPPORTUNISTIC),
    Volunteer("new walker", Kind.PARTICIPATORY),
    Volunteer("new local", Kind.PARTICIPATORY, start_tower="T0"),
)


def test_a_reward_that_is_not_used_is_named():
    user_lists = UserLists(roster=(Volunteer("u1", Kind.PARTICIPATORY, reward=50),))
    assert "reward is not used for u1" in build_scenario(random_city(0), Settings(), user_lists).campaign.notes[0]


def test_a_roster_overrides_the_draws_and_people_without_history_are_named():
    scenario = build_scenario(random_city(0), Settings(), UserLists(roster=ROSTER))
    campaign = scenario.campaign
    sent = scenario.campaign.participatory
    assert (sent.ids, list(sent.start), sent.task_limit[0]) == (("u1", "new local"), [3, 0], 7)
    assert list(scenario.day.accepts) == [False, True]
    assert list(campaign.opportunistic.reward_cents) == [1250, 1000]
    assert "new recruit, new walker and new local" in campaign.notes[0]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"pinned": frozenset({"u1"})}, "Cannot pin u1"),
        ({"pinned": frozenset({"u2", "new recruit"})}, r"\$22.50, which is over the budget"),
        ({"tasks": (ListedTask("nowhere"),)}, 'no tower "nowhere"'),
    ],
)
def test_impossible_wishes_are_refused(change, words):
    with pytest.raises(HyTaskerError, match=words):
        build_scenario(random_city(0), Settings(budget=20), replace(UserLists(roster=ROSTER), **change))
