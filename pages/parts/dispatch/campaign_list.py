"""Which campaign is open: the list of those that are kept for this browser, a file, or the example."""

from datetime import UTC, timedelta, timezone

import streamlit as st

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.text import as_markdown
from hytasker_core.storage.campaign_file import campaign_file, read_campaign_file
from hytasker_core.storage.campaign_store import CampaignStore, Listing
from hytasker_core.storage.records import MOST_BYTES
from hytasker_core.storage.store_settings import store_folder
from pages.parts import browser_key, keeping, methods, say, visit
from pages.parts.dispatch import replies
from pages.parts.navigation import page_file
from pages.parts.open_campaign import OpenCampaign
from pages.parts.widgets import download

_DELETING = "day.deleting"


def current() -> OpenCampaign:
    """The campaign to show, up to date and saved. It is the example until the visitor has one of their own."""
    state = visit.current()
    if store_folder():
        browser_key.ask_the_browser()
    try:
        keeping.restore()
        if state.campaign and keeping.catch_up(state.campaign):
            st.toast("This campaign was changed in another tab. It is now shown as it stands.")
    except HyTaskerError as error:
        replies.refuse("opening", str(error))
    if state.campaign is None:
        with say.progress_bar() as progress:
            state.campaign = visit.example_campaign(progress)
    keeping.save(state.campaign)
    keeping.keep_address(state.campaign)
    return state.campaign


def example_note() -> None:
    st.info(
        "The town and its workers are made up. Try it: let someone drop out, dispatch again, or undo. "
        "For a real day, start on the Plan page, or open its campaign file.",
        icon=":material/science:",
    )
    if user_lists := visit.current().uploaded:
        label = f"To play a day in **{as_markdown(user_lists.name)}**, start from its plan"
        st.page_link(page_file("plan"), label=label, icon=":material/checklist:")


def show(campaign: OpenCampaign) -> None:
    shelf = keeping.shelf()
    listings = shelf.listings() if shelf else []
    # The key holds the fold as the visitor left it, until another campaign opens.
    with st.expander("Your campaigns", campaign.is_example, icon=":material/folder:", key=f"day.list.{campaign.token}"):
        with st.container():
            if shelf:
                for listing in listings:
                    _row(campaign, shelf, listing)
        _opener(campaign)
        _closer(campaign)
        if shelf and not listings:
            say.caption("A campaign that you open is kept for this browser, on the computer that runs HyTasker.")
        elif shelf:
            say.caption(
                f"Campaigns are kept until you delete them, on the computer that runs HyTasker, in {shelf.folder}. "
                "Only this browser can open them here, and only while it keeps its site data. "
                "They hold people's names and homes, but no call records."
            )
    replies.show_reply("opening")


def saving_state(campaign: OpenCampaign) -> None:
    """Say whether the work is safe, and offer it as a file."""
    day = campaign.day
    if campaign.saving_fault:
        say.error(f"The last change is not saved, so download the campaign. {campaign.saving_fault}")
    with st.container(horizontal=True, vertical_alignment="center"):
        kind = "primary" if campaign.has_unsaved_work and browser_key.current() is not None else "secondary"
        download("Download the campaign", f"campaign-{day.plan.day}.json", lambda: campaign_file(day), type=kind)
        say.caption(_what_is_kept(campaign))


def _what_is_kept(campaign: OpenCampaign) -> str:
    if campaign.is_example:
        return "The example is not kept."
    if campaign.is_saved:
        return "Every change is saved by itself, with people's names and homes, on the computer that runs HyTasker."
    if store_folder() is None:
        return "This server keeps nothing, so download the campaign after each change."
    if browser_key.current() == "":
        return "This browser stores no site data, so nothing can be kept for it. Download after each change."
    return "Not saved yet."


def _row(campaign: OpenCampaign, shelf: CampaignStore, listing: Listing) -> None:
    name = listing.name
    is_open = campaign.version is not None and campaign.version.name == name
    offset = st.context.timezone_offset
    saved_at = listing.saved_at.astimezone(UTC if offset is None else timezone(-timedelta(minutes=offset)))
    with st.container(border=True, gap="xsmall"):
        st.markdown(f"**{as_markdown(listing.title)}**{' :blue-badge[open]' if is_open else ''}")
        say.caption(f"{listing.summary} Saved {saved_at:%Y-%m-%d %H:%M}.")
        with st.container(horizontal=True, vertical_alignment="center"):
            if st.session_state.get(_DELETING) == name:
                st.markdown("Its results and pay are then gone for good.")
                st.button("Keep it", key=f"day.keep.{name}", on_click=_ask_to_delete, args=(None,))
                st.button("Delete it", key=f"day.gone.{name}", type="primary", on_click=_delete, args=(shelf, name))
                return
            if not is_open:
                disabled = campaign.has_unsaved_work
                st.button("Open", key=f"day.open.{name}", on_click=_open_kept, args=(name,), disabled=disabled)
            download("Download", f"campaign-{name}.json", lambda: shelf.read(name)[0], key=f"day.download.{name}")
            st.button("Delete", key=f"day.delete.{name}", on_click=_ask_to_delete, args=(name,))


def _opener(campaign: OpenCampaign) -> None:
    key = f"day.file.{campaign.token}"

    def open_file() -> None:
        if upload := st.session_state[key]:
            try:
                keeping.open_new(read_campaign_file(upload.getvalue(), upload.name, methods.offered()))
            except HyTaskerError as error:
                replies.refuse("opening", str(error))

    # Opening another would drop the unsaved work without a word. Closing says so first.
    disabled = campaign.has_unsaved_work
    size = MOST_BYTES // 2**20
    st.file_uploader("Campaign file", "json", key=key, on_change=open_file, max_upload_size=size, disabled=disabled)


def _closer(campaign: OpenCampaign) -> None:
    if campaign.is_example:
        if campaign.day is not campaign.first_day:
            st.button("Start the example again", on_click=_close)
    elif not campaign.has_unsaved_work:
        st.button("Close this campaign", on_click=_close, help="Shows the example.")
    else:
        is_sure = st.checkbox("I have downloaded this campaign, or do not need it", key=f"day.sure.{campaign.day_turn}")
        st.button("Close this campaign", on_click=_close, disabled=not is_sure)


def _open_kept(name: str) -> None:
    try:
        keeping.open_kept(name)
    except HyTaskerError as error:
        replies.refuse("opening", str(error))


def _close() -> None:
    visit.current().campaign = None


def _ask_to_delete(name: str | None) -> None:
    st.session_state[_DELETING] = name


def _delete(shelf: CampaignStore, name: str) -> None:
    _ask_to_delete(None)
    try:
        shelf.delete(name)
    except HyTaskerError as error:
        replies.refuse("opening", str(error))
        return
    campaign = visit.current().campaign
    if campaign and campaign.version and campaign.version.name == name:
        _close()
