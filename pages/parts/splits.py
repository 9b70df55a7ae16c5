"""The chart of tasks against the split of the budget, with a way to save it."""

from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from hytasker_core.base.progress import Progress
from hytasker_core.base.spreadsheets import as_spreadsheet
from hytasker_core.experiments.lesson import Lesson
from hytasker_core.figures.charts.splits import splits_file, splits_html
from hytasker_core.figures.export import PRINT_FORMATS
from hytasker_core.reports.caption import caption
from hytasker_core.reports.splits import splits_sheet
from hytasker_core.simulation.comparison import Trial
from pages.parts.widgets import download


def show(trial: Trial, place: DeltaGenerator, progress: Progress) -> None:
    """With no choice of splits, there is no chart."""
    splits = Lesson(trial).splits(progress)
    if len(splits) < 2:
        return
    campaign = trial.scenario.campaign
    words = caption(trial.compare(["hytasker"], progress))
    with place.container(gap=None, key="splits"):
        st.markdown(splits_html(campaign, splits), unsafe_allow_html=True)
        with st.popover("Save chart", type="tertiary"):
            for ending in PRINT_FORMATS:
                build = partial(splits_file, campaign, splits, words, ending)
                download(f"Chart as {ending.upper()}", f"hytasker-splits.{ending}", build, type="tertiary")
            sheet = splits_sheet(splits)
            download("Numbers as CSV", "hytasker-splits.csv", partial(as_spreadsheet, sheet), type="tertiary")
