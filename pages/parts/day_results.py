"""What the Dispatch page answers: the routes, and who is owed what."""

import streamlit as st

from hytasker_core.base.text import as_spreadsheet
from hytasker_core.figures.plan_scenes import day_scene
from hytasker_core.planning import day_sheets as sheets
from hytasker_core.planning.day import CampaignDay
from pages.parts import say
from pages.parts.maps import show_legend, show_map
from pages.parts.widgets import download


def routes(day: CampaignDay) -> None:
    sheet = sheets.route_sheet(day)
    left, right = st.columns(2, gap="medium")
    with right:
        worker = None
        if day.routes:
            worker = st.selectbox("Show one route", sheet["worker"].unique(), index=None, placeholder="All routes")
            st.dataframe(sheets.readable_routes(sheet, worker), hide_index=True, height=330, placeholder="")
            with st.container(horizontal=True):
                download("Routes as CSV", "routes.csv", lambda: as_spreadsheet(sheet))
                download("Routes as GeoJSON", "routes.geojson", lambda: sheets.routes_geojson(day))
        elif day.rounds:
            say.note("No route stands. Hover over an open task to see why.")
        else:
            say.note("The routes appear here when you press Dispatch.")
    with left:
        scene = day_scene(day, worker)
        show_map(scene, "day.map", height=440)
        show_legend([scene])


def settlement(day: CampaignDay) -> None:
    st.subheader("3. At the end of the day", anchor=False)
    say.plain(sheets.closing_summary(day))
    payout, tasks = sheets.payout_sheet(day), sheets.task_sheet(day)
    left, right = st.columns(2, gap="medium")
    with left:
        st.dataframe(payout, hide_index=True, height=300)
        download("Payout sheet", "payout.csv", lambda: as_spreadsheet(payout))
    with right:
        st.dataframe(tasks.drop(columns=["lat", "lon"]), hide_index=True, height=300)
        download("Task sheet", "tasks-done.csv", lambda: as_spreadsheet(tasks))
