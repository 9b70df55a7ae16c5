"""What each step of the walk through the method shows, in words."""

import pandas as pd

from hytasker_core.dispatch.flow_network import Augmentation
from hytasker_core.experiments.lesson import Lesson


def coverage_story(lesson: Lesson, size: int) -> str:
    if not size:
        return "With nobody recruited, no task is done in passing."
    name = lesson.campaign.opportunistic.ids[lesson.snapshots.order[size - 1]]
    before, after = lesson.coverage(size - 1).sum(), lesson.coverage(size).sum()
    return (
        f"Recruit {size}, {name}, adds {after - before:.1f} expected tasks, for {after:.1f} in all. "
        f"{lesson.campaign.money(lesson.snapshots.money_left[size])} is left for dispatch."
    )


def splits_story(lesson: Lesson, splits: pd.DataFrame) -> str:
    chosen, best = splits["estimate"].idxmax(), splits["real"].idxmax()
    return (
        f"HyTasker recruits {chosen} and keeps {lesson.campaign.money(lesson.snapshots.money_left[chosen])}. "
        f"It estimates {splits['estimate'][chosen]:.1f} tasks, and the test day gives {splits['real'][chosen]}. "
        f"In hindsight the best split gives {splits['real'][best]}."
    )


def augmentation_story(lesson: Lesson, step: Augmentation) -> str:
    route, campaign = step.route, lesson.campaign
    stops = " then ".join(campaign.tasks.ids[task] for task in route.tasks)
    return (
        f"Of the offers that {campaign.money(step.money_cents)} covers, the cheapest is "
        f"{campaign.participatory.ids[route.worker]}'s: {stops}, "
        f"{route.km:.2f} km, for {campaign.money(route.pay_cents)}. That worker and those tasks leave the network."
        + (" A task at a worker's own tower needs no travel." if not route.length_cm else "")
    )
