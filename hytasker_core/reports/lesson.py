"""The words on the slides of the lesson, which walks through the HyTasker method on one scenario.

The method recruits people who are likely to pass tasks anyway, judging by their phone calls. It keeps the number of
recruits with the most expected tasks (the split of the budget), and late in the day sends others to the open tasks.
"""

from collections.abc import Sequence
from datetime import time
from typing import NamedTuple

import pandas as pd

from hytasker_core.base.progress import Progress, silent
from hytasker_core.base.text import counted
from hytasker_core.experiments.lesson import Lesson
from hytasker_core.experiments.slides import Chapter, Slide
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.decisions import Route, pay_of
from hytasker_core.model.outcome import Outcome, Status, TaskResult
from hytasker_core.routing.paper.flow_network import Augmentation


class SlideWords(NamedTuple):
    """A slide's title, and a text short enough to be read from the back of a room."""

    title: str
    text: str


_CHANCES_WORDS = SlideWords(
    "Habits become chances",
    "The more calls at a tower, the likelier one tomorrow.\n\n"
    "A recruit does the tasks wherever they call, for a flat reward.",
)
_WEIGHTS_WORDS = SlideWords(
    "Remote tasks weigh more",
    "Other workers can be sent out, paid by the km. The shading shows where they are.\n\n"
    "Where few of them go, a recruit may be the only hope.",
)


def slide_words(lesson: Lesson, outcome: Outcome, slide: Slide, progress: Progress = silent) -> SlideWords:
    """Give a slide's title and text. `outcome` is how the day went with the method."""
    match slide.chapter:
        case Chapter.TASKS:
            return _tasks_words(lesson.campaign)
        case Chapter.DAYS:
            return _person_words(lesson, slide.number)
        case Chapter.CHANCES:
            return _CHANCES_WORDS
        case Chapter.WEIGHTS:
            return _WEIGHTS_WORDS
        case Chapter.RECRUITING:
            return _recruiting_words(lesson, slide.number)
        case Chapter.SPLIT:
            return _split_words(lesson.splits(progress)["estimate"], slide.number)
        case Chapter.DAY:
            return _daytime_words(lesson, outcome, slide.now)
    return _dispatch_words(lesson, outcome, slide.now)


def _tasks_words(campaign: Campaign) -> SlideWords:
    return SlideWords(
        f"{counted(len(campaign.tasks), 'task')}, {campaign.money(campaign.budget_cents)}",
        "A task is a reading to take at a cell tower today, such as of noise or air.\n\n"
        "Whom should we pay, to get the most done?",
    )


def _person_words(lesson: Lesson, days: int) -> SlideWords:
    """Describe the calls that the lesson's example person made in their first days."""
    calls_by_tower = lesson.calls_of(lesson.person or 0, days)
    calls = f"{counted(int(calls_by_tower.sum()), 'call')} at {counted(int((calls_by_tower > 0).sum()), 'tower')}"
    if days == 1:
        text = f"Each phone call shows which tower someone was near.\n\nThis person made {calls}."
        return SlideWords("One person's day", text)
    return SlideWords(f"After {days:,} days", f"That makes {calls}.\n\nPeople return to the same few places.")


def _recruiting_words(lesson: Lesson, recruit_count: int) -> SlideWords:
    """Say what recruit number `recruit_count`, counting from 1, adds to those before."""
    expected_before = lesson.coverage(recruit_count - 1).sum()
    expected_after = lesson.coverage(recruit_count).sum()
    money_left = lesson.campaign.money(lesson.snapshots.money_left[recruit_count])
    return SlideWords(
        f"Recruit {recruit_count:,}",
        f"Take whoever adds the most weight. This one adds {expected_after - expected_before:.1f} expected tasks, "
        f"for {expected_after:.1f} in all.\n\n{money_left} is left.",
    )


def _split_words(expected_tasks: pd.Series, recruit_count: int) -> SlideWords:
    """Say how many recruits are kept. `expected_tasks` is indexed by the number of recruits."""
    return SlideWords(
        f"Keep {counted(recruit_count, 'recruit')}",
        "Each recruit leaves less money for sending. "
        f"Simulated days promise most here: {expected_tasks[recruit_count]:.0f} tasks.",
    )


def _daytime_words(lesson: Lesson, outcome: Outcome, now: time) -> SlideWords:
    """Say what recruits have done so far, before anybody is sent."""
    results, _ = lesson.day_so_far(outcome, now)
    if outcome.recruits:
        opening = "Recruits do tasks as they pass."
    else:
        opening = "Nobody was recruited, so the tasks wait."
    score = f"{_count(results, Status.OPPORTUNISTIC):,} done, {_count(results, Status.UNDONE):,} open."
    return SlideWords(f"{now:%H:%M}", f"{opening}\n\n{score}")


def _dispatch_words(lesson: Lesson, outcome: Outcome, now: time) -> SlideWords:
    """Say who is sent out, or at the end of the day what was done."""
    campaign = lesson.campaign
    results, routes = lesson.day_so_far(outcome, now)
    if now < campaign.settings.day_end:
        return SlideWords(
            f"{now:%H:%M}: workers go out",
            "The cheapest route is sent, again and again, until the money is gone or nothing is left.\n\n"
            f"{_who_goes_out(campaign, routes)}",
        )
    return SlideWords(
        f"{outcome.completed:,} of {counted(len(results), 'task')} done",
        f"Recruits did {_count(results, Status.OPPORTUNISTIC):,} in passing by {now:%H:%M}, "
        f"and the workers sent out did {_count(results, Status.PARTICIPATORY):,}.\n\n"
        f"That cost {campaign.money(outcome.spent_cents)}.",
    )


def _count(results: Sequence[TaskResult], status: Status) -> int:
    return sum(result.status is status for result in results)


def _who_goes_out(campaign: Campaign, routes: Sequence[Route]) -> str:
    """Count the workers who travel, and separately those already at their tasks, who have no line on the map."""
    travelling = [route for route in routes if route.length_cm]
    text = f"{counted(len(travelling), 'worker travels', 'workers travel')}, for {campaign.money(pay_of(travelling))}."
    if standing := len(routes) - len(travelling):
        text += f" Another {standing:,} stood at their tasks."
    return text


def augmentation_story(lesson: Lesson, step: Augmentation) -> str:
    """Describe one step of dispatch by the flow network, in which the cheapest route on offer is taken."""
    route = step.route
    campaign = lesson.campaign
    stops = " then ".join(campaign.tasks.ids[task] for task in route.tasks)
    text = (
        f"Of the offers that {campaign.money(step.money_cents)} covers, the cheapest is "
        f"{campaign.participatory.ids[route.worker]}'s: {stops}, "
        f"{route.km:.2f} km, for {campaign.money(route.pay_cents)}. That worker and those tasks leave the network."
    )
    if not route.length_cm:
        text += " A task at a worker's own tower needs no travel."
    return text
