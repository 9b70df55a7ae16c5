"""Dispatch where the way back differs from the way there, or there is none, between places that are no towers."""

import math
from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest

from hytasker_core import Settings
from hytasker_core.figures.scenes.outcomes import outcome_scene
from hytasker_core.methods.table import METHODS
from hytasker_core.model.decisions import DispatchJob
from hytasker_core.model.outcome import Reason, Status
from hytasker_core.routing.exact.optimal import dispatch_optimally
from hytasker_core.routing.paper.flow_network import dispatch_by_flow
from hytasker_core.routing.paper.rule import dispatch_by_paper_rule
from hytasker_core.scenario.scenario import build_scenario
from hytasker_core.simulation.ceiling import ceiling
from hytasker_core.simulation.day import play
from tests.support.brute_force import allowed, cheapest_by_tasks, km, pay, validate
from tests.support.cities import MadeUpTravel, random_city, random_job, street, with_one_way_streets


def jobs(count, **options):
    """Random dispatch jobs on one-way streets."""
    for seed in range(count):
        job = random_job(seed, tasks=8, workers=5, most=3)
        yield replace(job, campaign=with_one_way_streets(job.campaign, seed, **options))


def check_the_papers_rule(job, routes):
    """Replay the rule by brute force. Each route must be a cheapest offer at its turn, and none may be left."""
    campaign = job.campaign
    routes = list(routes)
    money = job.money_cents
    free = set(np.flatnonzero(job.available))
    left = set(np.flatnonzero(job.open_tasks))

    def offers(size_limit):
        for worker in free:
            near = [task for task in left if campaign.reach[worker, campaign.tasks.site[task]]]
            size = min(size_limit, len(near), int(campaign.participatory.task_limit[worker]))
            for order in permutations(near, size) if size else ():
                if allowed(job, worker, order) and (price := math.ceil(pay(campaign, worker, order) - 1e-6)) <= money:
                    yield price, -size, worker

    for size_limit in (3, 2, 1):
        while best := min(offers(size_limit), default=None):
            route = routes.pop(0)
            assert (route.pay_cents, -len(route.tasks), route.worker) == best
            free = free - {route.worker}
            left = left - set(route.tasks)
            money = money - route.pay_cents
    assert not routes


def test_the_papers_rule_equals_brute_force_and_the_flow_network():
    one_way = blocked = 0
    for job in jobs(300):
        dispatch = dispatch_by_paper_rule(job)
        validate(job, dispatch)
        check_the_papers_rule(job, dispatch.routes)
        assert dispatch.routes == dispatch_by_flow(job).routes
        table = job.campaign.travel.km
        campaign = job.campaign
        stops = [campaign.stops(route.worker, route.tasks) for route in dispatch.routes]
        one_way += any(np.any(table[at[:-1], at[1:]] != table[at[1:], at[:-1]]) for at in stops)
        blocked += np.isinf(
            table[np.ix_(campaign.participatory.start, campaign.tasks.site_places)][campaign.reach]
        ).any()
    assert min(one_way, blocked) > 100


def test_optimal_routes_equal_brute_force():
    for number, job in enumerate(jobs(300)):
        best = max((len(tasks), -cost) for tasks, cost in cheapest_by_tasks(job).items())
        dispatch = dispatch_optimally(job)
        validate(job, dispatch)
        assert (dispatch.served, -dispatch.pay_cents) == best, number
        assert dispatch.bound >= best[0]


@pytest.mark.parametrize("dispatcher", [dispatch_by_paper_rule, dispatch_optimally])
def test_a_table_in_which_detours_are_shorter_still_gives_routes_that_can_be_walked(dispatcher):
    served = 0
    for job in jobs(200, shortest=False):
        dispatch = dispatcher(job)
        validate(job, dispatch)
        served += dispatch.served
    assert served > 200


def test_the_bound_holds_where_detours_are_shorter():
    """A stop lets a driver turn round, so a task that is worth nothing more may still shorten a route."""
    for number, job in enumerate(jobs(300, shortest=False)):
        assert dispatch_optimally(job).bound >= max(map(len, cheapest_by_tasks(job))), number


def test_a_hand_worked_street():
    """Traffic runs A → C → B, and nothing leads to E. Tasks are at B, C, C and E."""
    scenario = street()
    table = np.full((5, 5), np.inf)
    np.fill_diagonal(table, 0)
    table[0, 2] = 2
    table[2, 1] = 1
    table[0, 1] = 3
    wide = replace(scenario.campaign.participatory, region=np.array([[-1.0, 0, 1, 20]]))
    campaign = replace(scenario.campaign, travel=MadeUpTravel(scenario.campaign.towers, table), participatory=wide)
    for dispatcher in (dispatch_by_paper_rule, dispatch_optimally):
        (route,) = dispatcher(DispatchJob(campaign, np.ones(4, bool), 9000, np.ones(1, bool))).routes
        assert (route.tasks, route.km, route.pay_cents) == ((1, 2, 0), 3, 3000)
    outcome = play(replace(scenario, briefing=replace(scenario.briefing, campaign=campaign)), "par")
    assert outcome.tasks[3].reason is Reason.NO_WAY
    (line,) = outcome_scene(campaign, outcome, ["routes"]).lines
    assert line.points[:, 1].tolist() == campaign.towers.lon[[0, 4, 2, 4, 2, 4, 1]].tolist()


@pytest.mark.parametrize("seed", range(6))
def test_every_method_plays_a_day_between_places_that_share_towers(seed):
    city = random_city(seed, users=14)
    scenario = build_scenario(city, Settings(seed=seed, tasks=14, budget=45, gamma=0.5, rounds=3))
    campaign = with_one_way_streets(scenario.campaign, seed)
    same_tower = np.searchsorted(scenario.campaign.tasks.site_towers, campaign.tasks.site_towers)
    day = replace(scenario.day, first_call=scenario.day.first_call[:, same_tower])
    moved = replace(scenario, briefing=replace(scenario.briefing, campaign=campaign), day=day)
    chances = moved.briefing.history.visit_chances
    assert (chances(campaign.tasks.site_towers) == chances(np.unique(campaign.tasks.tower))[:, same_tower]).all()
    for method in METHODS:
        outcome = play(moved, method)
        assert outcome.spent_cents <= campaign.budget_cents
        assert 0 < outcome.completed <= ceiling(moved)
        assert [route.km for route in outcome.dispatch.routes] == [
            km(campaign, route.worker, route.tasks) for route in outcome.dispatch.routes
        ]
        undone = campaign.tasks.tower[[task.status is Status.UNDONE for task in outcome.tasks]]
        assert not {*undone} & {*campaign.tasks.tower[[task.status is Status.OPPORTUNISTIC for task in outcome.tasks]]}
