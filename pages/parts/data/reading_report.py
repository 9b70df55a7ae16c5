"""The import report and its downloads."""

from functools import partial

import pandas as pd
import streamlit as st

from hytasker_core.base.text import as_markdown
from hytasker_core.ingest.audit.report import assumptions, tally
from hytasker_core.ingest.audit.row_audit import RowAudit
from hytasker_core.ingest.read.calls.clean_tables import calls_csv, towers_csv
from pages.parts import corrections, say
from pages.parts.data.desk import Desk, Loaded
from pages.parts.widgets import download


def show(desk: Desk, loaded: Loaded) -> None:
    st.subheader("How the files were read", anchor=False)
    parts = loaded.report.parts[::-1]
    for column, rows in zip(st.columns(len(parts), gap="medium"), parts, strict=True):
        with column:
            _part(rows)
    corrections.show(loaded.files, f"loaded.{desk.turn}", desk.want)
    with st.container(horizontal=True):
        download("Cleaned calls", "calls.csv", partial(calls_csv, loaded.dataset))
        download("Cleaned towers", "towers.csv", partial(towers_csv, loaded.dataset))
        download("Dropped rows", "dropped.csv", loaded.report.dropped_csv, disabled=not loaded.report.rows_dropped)


def _part(rows: RowAudit) -> None:
    st.markdown(f"**{rows.title}**: {as_markdown(rows.name)}")
    points = {point: as_markdown(answer) for point, answer in assumptions(rows).items()}
    st.table(pd.Series(points), border="horizontal", hide_header=True)
    say.plain(tally(rows))
    st.markdown("\n".join(f"- {as_markdown(str(drop))}" for drop in rows.dropped))
