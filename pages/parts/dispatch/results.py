"""What the Dispatch page answers: the routes, and who is owed what."""

import streamlit as st

from hytasker_core.figures.handouts.archive import file_stem
from hytasker_core.figures.handouts.page import handout_page
from hytasker_core.figures.scenes.plan import day_scene
from hytasker_core.loading.questions import without_flags
from hytasker_core.planning.day import CampaignDay
from hytasker_core.sheets import day as sheets
from hytasker_core.sheets.distances import what_streets_change
from hytasker_core.sheets.geojson import routes_geojson
from hytasker_core.sheets.handouts.content import Handout, handout_for
from hytasker_core.sheets.handouts.files import gpx, message
from pages.parts import say
from pages.parts.dispatch import field_work, replies
from pages.parts.maps import show_legend, show_map
from pages.parts.widgets import TASK_COLUMNS, download, sheet_downloads

_TASK_ORDER = ("task", "name", "state", "worker", "worker_name", "status", "time", "tower", "worth", "why_undone")
_NOT_YET = "The routes appear here when you press Dispatch."


def route_map(day: CampaignDay) -> str | None:
    """Give the worker whose route alone is shown, if one is chosen."""
    picture, workers = st.container(), [day.campaign.participatory.ids[route.worker] for route in day.routes]
    worker = st.selectbox(
        "Show one route", workers, None, day.plan.own.label, placeholder="All routes", disabled=not workers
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
    sheet = sheets.route_sheet(day)
    readable = sheets.readable_routes(sheet, worker)
    st.dataframe(readable, hide_index=True, height=330, placeholder="", column_config=TASK_COLUMNS)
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
        st.dataframe(sheet, hide_index=True, height=min(35 * len(sheet) + 38, 250))


def settlement(day: CampaignDay) -> None:
    st.subheader("3. At the end of the day", anchor=False)
    if not day.has_begun:
        st.caption("Who did what, and who is owed what, appears here.")
        return
    if day.campaign.has_calls and day.rounds:
        left, right = st.columns(2, gap="medium")
        with left:
            field_work.results_box(day)
        with right:
            field_work.finishing(day)
        replies.show_reply("results")
    say.plain(f"{sheets.closing_summary(day)} {without_flags(sheets.unsettled_note(day))}".strip())
    payout, tasks = sheets.payout_sheet(day), sheets.task_sheet(day)
    left, right = st.columns(2, gap="medium")
    with left:
        st.dataframe(payout, hide_index=True, height=300, column_config=TASK_COLUMNS)
        sheet_downloads("Payout sheet", "payout", lambda: payout)
    with right:
        st.dataframe(tasks, column_order=_TASK_ORDER, hide_index=True, height=300, column_config=TASK_COLUMNS)
        sheet_downloads("Task sheet", "tasks-done", lambda: tasks)
