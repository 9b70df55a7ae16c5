"""Dispatch by the paper's rule: the cheapest offer wins, again and again."""

from hytasker_core.base.progress import Progress, silent
from hytasker_core.campaign.decisions import Dispatch, DispatchJob
from hytasker_core.dispatch.auction import run_auction
from hytasker_core.dispatch.geometry import geometry_for


def dispatch_by_paper_rule(job: DispatchJob, progress: Progress = silent) -> Dispatch:
    """Give the same routes as `flow_network.dispatch_by_flow`, at any size."""
    campaign = job.campaign
    geometry, starts = geometry_for(campaign, campaign.participatory.start)
    workers, tours = run_auction(geometry, campaign.tariff, starts, job.available, job.open_per_site, job.money_cents)
    return Dispatch(job.routes_through((worker, tour[tour >= 0]) for worker, tour in zip(workers, tours, strict=True)))
