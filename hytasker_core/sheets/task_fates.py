"""What each method did with one task, and what that cost or would have cost."""

from hytasker_core.base.text import counted, sentence
from hytasker_core.campaign.campaign import Campaign
from hytasker_core.campaign.decisions import Route
from hytasker_core.play.comparison import PlayedComparison
from hytasker_core.play.misses import misses, standings
from hytasker_core.play.outcome import Outcome, Status
from hytasker_core.sheets.outcomes import story


def tasks_at(campaign: Campaign, place: int) -> list[int]:
    return [task for task, its_place in enumerate(campaign.tasks.place) if its_place == place]


def fates(comparison: PlayedComparison, task: int) -> dict[str, str]:
    """By method, a sentence on who did the task or why nobody did, and one on the money."""
    return {
        method: f"{sentence(story(outcome.tasks[task]))} {_cost_text(comparison, outcome, task)}".strip()
        for method, outcome in comparison.outcomes.items()
    }


def _cost_text(comparison: PlayedComparison, outcome: Outcome, task: int) -> str:
    match outcome.tasks[task].status:
        case Status.OPPORTUNISTIC:
            return _cost_in_passing(comparison.campaign, outcome, task)
        case Status.PARTICIPATORY:
            return _cost_on_a_route(comparison.campaign, outcome, task)
    return _cost_if_sent(comparison, outcome, task)


def _cost_in_passing(campaign: Campaign, outcome: Outcome, task: int) -> str:
    person = outcome.tasks[task].worker
    rewards = {campaign.opportunistic.ids[one]: campaign.recruiting_cents([one]) for one in outcome.recruits}
    if person not in rewards:  # A run file need not say who did a task.
        return ""
    theirs = sum(result.worker == person for result in outcome.tasks)
    return f"Their {campaign.money(rewards[person])} paid for {counted(theirs, 'task')}."


def _cost_on_a_route(campaign: Campaign, outcome: Outcome, task: int) -> str:
    route = next(route for route in outcome.dispatch.routes if task in route.tasks)
    without = Route.of(campaign, route.worker, [other for other in route.tasks if other != task])
    if (added_cents := route.pay_cents - without.pay_cents) > 0:
        return f"It added {campaign.money(added_cents)} to their pay."
    if campaign.participatory.start[route.worker] == campaign.tasks.place[task]:
        return "It was free, because they stood there."
    return "It added nothing to their pay, because they came by anyway."


def _cost_if_sent(comparison: PlayedComparison, outcome: Outcome, task: int) -> str:
    campaign = comparison.campaign
    workers = standings(campaign, outcome.dispatch.routes, comparison.accepts)
    miss = misses(campaign, [task], workers, campaign.budget_cents - outcome.spent_cents)[task]
    if miss.worker is None:
        return "No money would have got a worker there."
    who = campaign.participatory.ids[miss.worker]
    text = f"Sending {who} would have cost {campaign.money(max(miss.extra_cents, 0))}"
    if miss.excess_tasks or miss.excess_cm or miss.excess_seconds:
        return f"{text}, and broken their limits."
    return f"{text}."
