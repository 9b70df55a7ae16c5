"""The chart of tasks done against the split of the budget between recruits and sent workers, with its downloads."""

from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from hytasker_core.base.progress import Progress
from hytasker_core.base.spreadsheets import as_safe_csv
from hytasker_core.figures.charts.splits import splits_html, splits_picture
from hytasker_core.reports.splits import splits_sheet
from hytasker_core.services.comparisons import Trial
from hytasker_core.services.lessons import split_curve
from pages.parts import saving
from pages.parts.widgets import download_button
from pages.state.session import current_session


def show(trial: Trial, container: DeltaGenerator, progress: Progress) -> None:
    """Draw the chart in a container. Nothing is drawn if there are no alternative splits to compare."""
    curve = split_curve(trial, progress)
    if curve is None:
        return

    def offer_numbers() -> None:
        build = partial(as_safe_csv, splits_sheet(curve.splits))
        download_button("Numbers as CSV", "hytasker-splits.csv", build, type="tertiary")

    with container.container(gap=None, key="splits"):
        st.markdown(splits_html(curve.campaign, curve.splits), unsafe_allow_html=True)
        picture = splits_picture(curve.campaign, curve.splits, curve.caption)
        saving.show_menu(current_session(), picture, "hytasker-splits", "Save chart", more_downloads=offer_numbers)
