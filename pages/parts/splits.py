"""The chart of tasks done against the split of the budget between recruits and sent workers, with its downloads."""

from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from hytasker_core.base.progress import Progress
from hytasker_core.base.spreadsheets import as_safe_csv
from hytasker_core.figures.charts.splits import splits_file, splits_html
from hytasker_core.figures.export import PRINT_FORMATS
from hytasker_core.reports.splits import splits_sheet
from hytasker_core.services.comparisons import Trial
from hytasker_core.services.lessons import split_curve
from pages.parts.widgets import download_button


def show(trial: Trial, container: DeltaGenerator, progress: Progress) -> None:
    """Draw the chart in a container. Nothing is drawn if there are no alternative splits to compare."""
    curve = split_curve(trial, progress)
    if curve is None:
        return
    with container.container(gap=None, key="splits"):
        st.markdown(splits_html(curve.campaign, curve.splits), unsafe_allow_html=True)
        with st.popover("Save chart", type="tertiary"):
            for file_format in PRINT_FORMATS:
                build = partial(splits_file, curve.campaign, curve.splits, curve.caption, file_format)
                download_button(
                    f"Chart as {file_format.upper()}", f"hytasker-splits.{file_format}", build, type="tertiary"
                )
            sheet = splits_sheet(curve.splits)
            download_button("Numbers as CSV", "hytasker-splits.csv", partial(as_safe_csv, sheet), type="tertiary")
