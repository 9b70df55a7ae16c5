"""Save the open campaign after every change, and find it again after a reload or a restart of the server."""

import streamlit as st

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.planning.day import CampaignDay
from hytasker_core.reports.day import campaign_title, day_summary
from hytasker_core.storage.campaign_file import campaign_file, read_campaign_file
from hytasker_core.storage.campaign_store import CampaignStore
from pages.parts import browser_key, methods, visit
from pages.parts.open_campaign import OpenCampaign


def shelf() -> CampaignStore | None:
    """This browser's campaigns. None if keeping is off, or the browser has no key."""
    return CampaignStore.of(browser_key.current() or "")


def open_new(day: CampaignDay) -> None:
    visit.current().campaign = campaign = OpenCampaign(day)
    save(campaign)


def open_kept(name: str) -> None:
    if ours := shelf():
        content, version = ours.read(name)
        day = read_campaign_file(content, "The kept campaign", methods.offered())
        visit.current().campaign = OpenCampaign(day, saved_day=day, version=version)


def save(campaign: OpenCampaign) -> None:
    """A failure is noted for the page to show. The change itself stands, and is tried again on the next run."""
    ours = shelf()
    if ours is None or campaign.is_example or campaign.is_saved:
        return
    day = campaign.day
    try:
        campaign.version = ours.save(campaign_file(day), campaign_title(day), day_summary(day), campaign.version)
    except HyTaskerError as error:
        campaign.saving_fault = str(error)
        return
    campaign.saved_day = day
    campaign.saving_fault = ""


def catch_up(campaign: OpenCampaign) -> bool:
    """Take over what another tab has done to this campaign, and say whether there was anything.

    One that was deleted there is closed here too, since its next change would else bring it back.
    """
    ours = shelf()
    if not (ours and campaign.version and campaign.is_saved):
        return False
    if not ours.holds(campaign.version.name):
        visit.current().campaign = None
        raise HyTaskerError("The campaign that was open here has been deleted, in another tab or on the server.")
    if not ours.has_changed(campaign.version):
        return False
    content, version = ours.read(campaign.version.name)
    campaign.go_on_to(read_campaign_file(content, "The kept campaign", methods.offered()))
    campaign.saved_day = campaign.day
    campaign.version = version
    campaign.put_away_calls()
    return True


def restore() -> None:
    """Once in a visit: open the campaign that the address names, or else the last that was changed."""
    state = visit.current()
    ours = shelf()
    if ours is None or state.has_looked_for_campaigns:
        return
    state.has_looked_for_campaigns = True
    names = [listing.name for listing in ours.listings()]
    if names and (state.campaign is None or state.campaign.is_example):
        wanted = st.query_params.get("campaign")
        open_kept(wanted if wanted in names else names[0])


def keep_address(campaign: OpenCampaign) -> None:
    """Name the campaign in the address, so that each tab comes back to its own. The name opens nothing elsewhere."""
    if campaign.version is None:
        st.query_params.pop("campaign", None)
    elif st.query_params.get("campaign") != campaign.version.name:
        st.query_params["campaign"] = campaign.version.name
