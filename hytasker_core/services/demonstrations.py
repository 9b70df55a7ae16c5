"""Give a visitor something to look at before they have any data: a comparison, a campaign day and two lists.

All of it is made from the bundled samples. A `Trial` is what a scenario is drawn from, with a cache for its results.
"""

from dataclasses import replace

from hytasker_core.base.memo import Memo
from hytasker_core.base.progress import Progress, silent
from hytasker_core.model.dataset import NO_CALLS
from hytasker_core.model.settings import Settings
from hytasker_core.model.user_lists import UserLists
from hytasker_core.planning.example import example_day, example_lists
from hytasker_core.planning.fieldwork.day import CampaignDay
from hytasker_core.simulation.comparison import Trial
from hytasker_core.simulation.short_budget import RULE as TIGHT_BUDGET_RULE
from hytasker_core.simulation.short_budget import short_budget
from hytasker_core.storage.link import OPENING
from hytasker_core.storage.opening import opening_trial, remember_opening
from hytasker_core.synthetic.samples import Sample, load_sample

__all__ = [
    "TIGHT_BUDGET_RULE",
    "example_campaign_day",
    "example_roster_trial",
    "example_user_lists",
    "is_opening_scenario",
    "prepare_opening",
    "shared_results",
    "short_budget",
]

shared_results = Memo(size=600)
"""The cache for results on the samples. They hold nothing private, so all visitors share them."""


def prepare_opening() -> None:
    """Load the stored comparison for the app's first screen into the shared cache, unless it is there already."""
    shared_results.get("opening", lambda: remember_opening(shared_results))


def is_opening_scenario(sample: Sample, settings: Settings) -> bool:
    """Whether these are the sample and the settings that the app opens on."""
    return sample == OPENING.sample and settings == OPENING.settings


def example_campaign_day(progress: Progress = silent) -> CampaignDay:
    """A campaign in the opening scenario, just after its workers were sent out."""
    return example_day(opening_trial(shared_results), progress)


def example_user_lists() -> UserLists:
    """A task list and a roster of volunteers in the made-up town."""
    return shared_results.get("example lists", example_lists)


def example_roster_trial(settings: Settings) -> Trial:
    """The trial for planning from the example lists, on the made-up town's streets and with no calls."""
    streets_only = replace(NO_CALLS, name="Made-up town", streets=load_sample(Sample.TOWN).streets)
    return Trial(streets_only, settings, example_user_lists(), shared_results)
