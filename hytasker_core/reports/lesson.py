"""What each step of the walk through the method shows, in words."""

from collections.abc import Sequence

import pandas as pd

from hytasker_core.base.progress import Progress, silent
from hytasker_core.base.text import counted
from hytasker_core.experiments.lesson import Lesson
from hytasker_core.experiments.story import Chapter, Slide
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.decisions import Route, pay_of
from hytasker_core.model.outcome import Outcome, Status
from hytasker_core.routing.paper.flow_network import Augmentation


def slide_words(lesson: Lesson, outcome: Outcome, slide: Slide, progress: Progress = silent) -> tuple[str, str]:
    """A title, and no more text than reads from the back of a room."""
    campaign = lesson.campaign
    match slide.chapter:
        case Chapter.TASKS:
            return f"{counted(len(campaign.tasks), 'task')}, {campaign.money(campaign.budget_cents)}", (
                "A task is a reading to take at a cell tower today, such as of noise or air.\n\n"
                "Whom should we pay, to get the most done?"
            )
        case Chapter.DAYS:
            return _days(lesson, slide.number)
        case Chapter.CHANCES:
            return "Habits become chances", (
                "The more calls at a tower, the likelier one tomorrow.\n\n"
                "A recruit does the tasks wherever they call, for a flat reward."
            )
        case Chapter.WEIGHTS:
            return "Remote tasks weigh more", (
                "Other workers can be sent out, paid by the km. The shading shows where they are.\n\n"
                "Where few of them go, a recruit may be the only hope."
            )
        case Chapter.RECRUITING:
            return _recruiting(lesson, slide.number)
        case Chapter.SPLIT:
            return _split(lesson.splits(progress)["estimate"], slide.number)
    return _the_day(lesson, outcome, slide)


def _days(lesson: Lesson, days: int) -> tuple[str, str]:
    calls = lesson.calls_of(lesson.person or 0, days)
    made = f"{counted(int(calls.sum()), 'call')} at {counted(int((calls > 0).sum()), 'tower')}"
    if days == 1:
        return "One person's day", f"Each phone call shows which tower someone was near.\n\nThis person made {made}."
    return f"After {days:,} days", f"That makes {made}.\n\nPeople return to the same few places."


def _recruiting(lesson: Lesson, size: int) -> tuple[str, str]:
    before, after = lesson.coverage(size - 1).sum(), lesson.coverage(size).sum()
    return f"Recruit {size:,}", (
        f"Take whoever adds the most weight. This one adds {after - before:.1f} expected tasks, "
        f"for {after:.1f} in all.\n\n{lesson.campaign.money(lesson.snapshots.money_left[size])} is left."
    )


def _split(estimates: pd.Series, size: int) -> tuple[str, str]:
    return f"Keep {counted(size, 'recruit')}", (
        f"Each recruit leaves less money for sending. Simulated days promise most here: {estimates[size]:.0f} tasks."
    )


def _the_day(lesson: Lesson, outcome: Outcome, slide: Slide) -> tuple[str, str]:
    campaign, (results, routes) = lesson.campaign, lesson.day_so_far(outcome, slide.now)
    passing, sent, left = (sum(result.status is status for result in results) for status in Status)
    if slide.chapter is Chapter.DAY:
        who = "Recruits do tasks as they pass." if outcome.recruits else "Nobody was recruited, so the tasks wait."
        return f"{slide.now:%H:%M}", f"{who}\n\n{passing:,} done, {left:,} open."
    if slide.now < campaign.settings.day_end:
        return f"{slide.now:%H:%M}: workers go out", (
            "The cheapest route is sent, again and again, until the money is gone or nothing is left.\n\n"
            f"{_who_goes_out(campaign, routes)}"
        )
    return f"{outcome.completed:,} of {counted(len(results), 'task')} done", (
        f"Recruits did {passing:,} in passing by {slide.now:%H:%M}, and the workers sent out did {sent:,}.\n\n"
        f"That cost {campaign.money(outcome.spent_cents)}."
    )


def _who_goes_out(campaign: Campaign, routes: Sequence[Route]) -> str:
    """Only those who travel have a line on the map."""
    travelling = [route for route in routes if route.length_cm]
    text = f"{counted(len(travelling), 'worker travels', 'workers travel')}, for {campaign.money(pay_of(travelling))}."
    if standing := len(routes) - len(travelling):
        text += f" Another {standing:,} stood at their tasks."
    return text


def augmentation_story(lesson: Lesson, step: Augmentation) -> str:
    route, campaign = step.route, lesson.campaign
    stops = " then ".join(campaign.tasks.ids[task] for task in route.tasks)
    return (
        f"Of the offers that {campaign.money(step.money_cents)} covers, the cheapest is "
        f"{campaign.participatory.ids[route.worker]}'s: {stops}, "
        f"{route.km:.2f} km, for {campaign.money(route.pay_cents)}. That worker and those tasks leave the network."
        + (" A task at a worker's own tower needs no travel." if not route.length_cm else "")
    )
