"""What the Dispatch page answers: the routes, and who is owed what."""

import pandas as pd
import streamlit as st

from hytasker_core.figures.handouts.archive import file_stem
from hytasker_core.figures.handouts.page import handout_page
from hytasker_core.figures.scenes.plan import day_scene
from hytasker_core.planning.day import CampaignDay
from hytasker_core.reports import day as sheets
from hytasker_core.reports.distances import what_streets_change
from hytasker_core.reports.geojson import routes_geojson
from hytasker_core.reports.handouts.content import Handout, handout_for
from hytasker_core.reports.handouts.files import gpx, message
from hytasker_core.reports.payout import closing_summary, payout_sheet, unsettled_notes
from pages.parts import say
from pages.parts.dispatch import taking_in
from pages.parts.maps import show_legend, show_map
from pages.parts.open_campaign import OpenCampaign
from pages.parts.widgets import TASK_COLUMNS, download, sheet_downloads

_PAYOUT_COLUMNS = ("person", "name", "owed", "tasks", "km", "basis", "assumed")
_TASK_COLUMNS_FIRST = ("task", "name", "state", "worker", "worker_name", "time")
_TASK_COLUMNS_LAST = ("reports", "status", "tower", "worth", "why_undone")
_NOT_YET = "The routes appear here when you press Dispatch."


def route_map(day: CampaignDay) -> str | None:
    """Give the worker whose route alone is shown, if one is chosen."""
    picture, workers = st.container(), [day.campaign.participatory.ids[route.worker] for route in day.routes]
    worker = st.selectbox(
        "Show one route", workers, None, day.plan.user_lists.label, placeholder="All routes", disabled=not workers
    )
    with picture:
        scene = day_scene(day, worker)
        show_map(scene, "day.map", height=480)
        show_legend([scene])
    return worker


def routes(day: CampaignDay, worker: str | None) -> None:
    if not day.routes:
        say.note("No route stands. Hover over an open task to see why." if day.rounds else _NOT_YET)
        return
    if worker and (handout := handout_for(day, worker)):
        _own_files(handout)
    sheet = sheets.route_sheet_to_fill_in(day)
    readable = sheets.readable_routes(sheet, worker)
    st.dataframe(readable, hide_index=True, height=_height_of(readable), placeholder="", column_config=TASK_COLUMNS)
    timing = "" if day.campaign.is_timed else "For arrival times, plan with a travel speed."
    say.caption(f"{sheets.round_proof(day)} {what_streets_change(day.campaign, day.routes)} {timing}")
    with st.container(horizontal=True):
        sheet_downloads("Routes as CSV", "routes", lambda: sheet)
        download("Routes as GeoJSON", "routes.geojson", lambda: routes_geojson(day))


def _own_files(handout: Handout) -> None:
    st.code(message(handout), language=None, wrap_lines=True)
    with st.container(horizontal=True):
        download("Their page", f"{file_stem(handout)}-route.html", lambda: handout_page(handout))
        download("Their GPX file", f"{file_stem(handout)}-route.gpx", lambda: gpx(handout))


def left_out(day: CampaignDay) -> None:
    if len(sheet := sheets.left_out_sheet(day)):
        st.subheader("Open tasks, and what would get them done", anchor=False)
        st.dataframe(sheet, hide_index=True, height=_height_of(sheet))


def settlement(campaign: OpenCampaign) -> None:
    day = campaign.day
    st.subheader("3. At the end of the day", anchor=False)
    if not day.has_begun:
        st.caption("Who did what, and who is owed what, appears here.")
        return
    if day.campaign.has_calls and day.rounds:
        with st.columns(2, gap="medium")[0]:
            taking_in.results_box(campaign)
    say.plain(" ".join([closing_summary(day), *map(str, unsettled_notes(day))]))

    payout = payout_sheet(day)
    shown = [*_PAYOUT_COLUMNS, "note"] if payout["note"].any() else list(_PAYOUT_COLUMNS)
    st.dataframe(payout, column_order=shown, hide_index=True, height=_height_of(payout), column_config=TASK_COLUMNS)
    sheet_downloads("Payout sheet", "payout", lambda: payout)

    tasks = sheets.task_sheet(day)
    returned = tasks.columns[tasks.columns.get_loc("reports") + 1 :]
    shown = [*_TASK_COLUMNS_FIRST, *returned, *_TASK_COLUMNS_LAST]
    st.dataframe(tasks, column_order=shown, hide_index=True, height=_height_of(tasks), column_config=TASK_COLUMNS)
    sheet_downloads("Task sheet", "tasks-done", lambda: tasks)


def _height_of(sheet: pd.DataFrame) -> int:
    """In pixels: all of its rows, or seven and a half, so that it shows that there are more."""
    return min(35 * len(sheet) + 38, 300)
