"""The routes of a plan with no calls, as sentences and a table."""

import numpy as np
import pandas as pd

from hytasker_core.base.issues import Issue, Notice, Remedy
from hytasker_core.base.text import counted, listed, sentence
from hytasker_core.model.dataset import clock_text
from hytasker_core.model.itinerary import Itinerary
from hytasker_core.planning.plan import Plan
from hytasker_core.reports.names import with_names
from hytasker_core.reports.outcomes import proof_note, worth_text


def summary_ahead(plan: Plan) -> str:
    campaign, forecast, routes = plan.campaign, plan.forecast, plan.routes
    who = [f"send {counted(len(routes), 'volunteer')} on {sum(r.km for r in routes):,.1f} km"] * bool(routes)
    who += [f"recruit {len(plan.recruits):,} on their daily way"] * bool(plan.recruits)
    if not who:
        return f"Nobody can do any of the {counted(len(campaign.tasks), 'task')}. The list of those left out says why."
    is_sure = np.isin(plan.task_chances, (0, 1)).all()
    count = f"{forecast.mean:,.0f} of {counted(len(campaign.tasks), 'task')}"
    outlook = f"That does {count}" if is_sure else f"Expect {count} (80% likely: {forecast.low} to {forecast.high})"
    cost = f", for {campaign.money(forecast.spend_cents)}" if forecast.spend_cents else ""
    worth = forecast.worth and (forecast.worth if is_sure else float(f"{forecast.worth:.3g}"))
    return f"{sentence(' and '.join(who))} {outlook}{worth_text(campaign, worth)}{cost}."


def plan_proof(plan: Plan) -> str:
    """Of the routes that are planned ahead, given the recruits."""
    return proof_note(plan.campaign, plan.preplanned.is_proven) if plan.preplanned and plan.routes else ""


def preplanned_routes(plan: Plan) -> pd.DataFrame:
    """A row for each volunteer who is sent."""
    campaign, rows = plan.campaign, []
    for route in plan.routes:
        walk = Itinerary.of(campaign, route.worker, route.tasks)
        times = clock_text(walk.leaves), clock_text(walk.ends)
        person, mode = campaign.participatory.ids[route.worker], walk.shift.mode.value
        rows.append((person, mode, len(route.tasks), round(route.km, 2), *times, route.pay_cents / 100))
    sheet = pd.DataFrame(rows, columns=["person", "travel", "tasks", "km", "from", "until", "pay"])
    return with_names(sheet.drop(columns="pay" if campaign.is_unpaid else []), plan, "person", "name")


def idle_note(plan: Plan) -> Notice:
    """Who gets no route, and what could change that."""
    campaign, routes = plan.campaign, plan.routes
    idle = sorted({*range(len(campaign.participatory))} - {route.worker for route in routes})
    if not idle or not routes:
        return ""
    could_share = not (campaign.settings.share_evenly or plan.advice)
    names = [plan.user_lists.label(campaign.participatory.ids[worker]) for worker in idle]
    note = f"No route for {listed(names)}."
    if not could_share:
        return note
    return Issue(
        "idle-workers",
        f"{note} The others do it all in less way. To bring them in, share the work evenly",
        Remedy.naming("share_evenly"),
        ".",
    )
