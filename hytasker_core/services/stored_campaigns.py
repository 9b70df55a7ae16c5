"""Keep campaigns on the server between visits. Each browser has its own store, which its random key opens.

A `Version` names one saved state of one campaign, and a `Listing` describes a stored campaign without opening it.
"""

from hytasker_core.planning.fieldwork.day import CampaignDay
from hytasker_core.reports.day import campaign_title, day_summary
from hytasker_core.services import host_methods
from hytasker_core.storage.campaign_file import campaign_file, read_campaign_file
from hytasker_core.storage.campaign_store import CampaignStore, Listing, Version, is_browser_key
from hytasker_core.storage.records import MAX_BYTES
from hytasker_core.storage.store_settings import store_folder

__all__ = [
    "MAX_FILE_MB",
    "CampaignStore",
    "Listing",
    "Version",
    "is_browser_key",
    "is_storing_on",
    "load_campaign",
    "save_campaign",
]

MAX_FILE_MB = MAX_BYTES // 2**20
"""The size of the largest campaign file or run file that can be read."""


def is_storing_on() -> bool:
    """Whether this server keeps campaigns at all."""
    return store_folder() is not None


def save_campaign(store: CampaignStore, day: CampaignDay, replacing: Version | None) -> Version:
    """Overwrite the version `replacing`. If that is None or has changed meanwhile, save a new campaign instead."""
    return store.save(campaign_file(day), campaign_title(day), day_summary(day), replacing)


def load_campaign(store: CampaignStore, name: str) -> tuple[CampaignDay, Version]:
    """Read the campaign that is stored under this name."""
    content, version = store.read(name)
    return read_campaign_file(content, "The kept campaign", host_methods.offered_methods()), version
