"""Methods as a user would write them, through the public views alone."""

import numpy as np
import pandas as pd


def busiest(briefing):
    """Recruits those who pass the most tasks."""
    return briefing.chances.sum(axis=1).nlargest(int(briefing.budget // 20)).index


def nobody(briefing):
    return []


def opp(briefing):
    """The paper's OPP: again and again, whoever adds the most expected tasks for their reward."""
    people, money, recruits = briefing.candidates, briefing.budget, []
    undone = pd.Series(1.0, briefing.tasks.index)
    while len(people := people[people.reward <= money + 1e-9]):
        choice = people[people.pinned] if people.pinned.any() else people
        best = (briefing.chances.loc[choice.index] @ undone / choice.reward.clip(lower=1e-4)).idxmax()
        recruits.append(best)
        money -= people.reward[best]
        undone *= 1 - briefing.chances.loc[best]
        people = people.drop(best)
    return recruits


def nearest_first(evening):
    """Each worker in turn goes on to the nearest open task, while their rules and the money allow."""
    routes, money, left = {}, evening.budget, evening.tasks.index
    for worker in evening.workers.index:
        route, away = [], evening.start_distances.loc[worker]
        while len(near := left[evening.reach.loc[worker, left]]):
            task = near[np.argmin(away[near])]
            if evening.pay(worker, [*route, task]) > money:
                break
            route.append(task)
            left, away = left.drop(task), evening.distances.loc[task]
        routes[worker] = route
        money = round(money - evening.pay(worker, route), 2)
    return routes
