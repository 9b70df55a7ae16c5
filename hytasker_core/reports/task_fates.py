"""What each method did with one task, and what that cost or would have cost."""

from hytasker_core.base.text import counted, sentence
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.decisions import Route
from hytasker_core.model.outcome import Outcome, Reason, Status
from hytasker_core.reports.outcomes import story
from hytasker_core.routing.unserved import diagnose_unserved, route_states
from hytasker_core.simulation.comparison import PlayedComparison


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
    """The cost of the whole stop. Without just one of its tasks, the worker would still go there for the others."""
    route = next(route for route in outcome.dispatch.routes if task in route.tasks)
    place = campaign.tasks.place[task]
    elsewhere = [other for other in route.tasks if campaign.tasks.place[other] != place]
    added_cents = route.pay_cents - Route.of(campaign, route.worker, elsewhere).pay_cents
    if added_cents > 0:
        tasks = counted(len(route.tasks) - len(elsewhere), "task")
        return f"That stop added {campaign.money(added_cents)} to their pay, for {tasks}."
    if campaign.participatory.start[route.worker] == place:
        return "It was free, because they stood there."
    if not campaign.tariff.cents_per_km:
        return "It was free, because travel is not paid."
    return "It added nothing to their pay, because it lay on their way."


def _cost_if_sent(comparison: PlayedComparison, outcome: Outcome, task: int) -> str:
    campaign = comparison.campaign
    workers = route_states(campaign, outcome.dispatch.routes, comparison.accepts)
    miss = diagnose_unserved(campaign, [task], workers, campaign.budget_cents - outcome.spent_cents)[task]
    if miss.reason is Reason.NO_WORTH:
        return "Its worth is 0."
    if miss.worker is None:
        return "No money would have got a sent worker there."
    who = campaign.participatory.ids[miss.worker]
    text = f"Sending {who} would have cost {campaign.money(max(miss.extra_cents, 0))}"
    if miss.excess_tasks or miss.excess_cm or miss.excess_seconds:
        return f"{text}, and broken their limits."
    return f"{text}."
