"""The report of how call files were read, with the form that corrects it and the cleaned tables to download."""

from functools import partial

import pandas as pd
import streamlit as st

from hytasker_core.base.text import as_markdown
from hytasker_core.services.call_imports import LoadedCalls, RowAudit, assumptions, tally
from hytasker_core.services.datasets import calls_csv, towers_csv
from pages.parts import messages
from pages.parts.reading import view
from pages.parts.widgets import download_button
from pages.state.call_import import CallImport


def show(call_import: CallImport, loaded: LoadedCalls) -> None:
    """Draw a column for the calls and one for any tower table, and under them the form and the downloads."""
    report = loaded.report
    st.subheader("How the files were read", anchor=False)
    audits = list(reversed(report.parts))  # The towers are read first, but the calls matter most.
    for column, audit in zip(st.columns(len(audits), gap="medium"), audits, strict=True):
        with column:
            _show_audit(audit)
    view.show_calls(loaded.files, report, f"loaded.{call_import.key_suffix}", call_import.queue)
    with st.container(horizontal=True):
        download_button("Cleaned calls", "calls.csv", partial(calls_csv, loaded.dataset))
        download_button("Cleaned towers", "towers.csv", partial(towers_csv, loaded.dataset))
        download_button("Dropped rows", "dropped.csv", report.dropped_csv, disabled=not report.rows_dropped)


def _show_audit(audit: RowAudit) -> None:
    """Draw what was assumed about one table, how many of its rows were kept, and why others were dropped."""
    st.markdown(f"**{audit.title}**: {as_markdown(audit.name)}")
    assumed = {topic: as_markdown(assumption) for topic, assumption in assumptions(audit).items()}
    st.table(pd.Series(assumed), border="horizontal", hide_header=True)
    messages.paragraph(tally(audit))
    st.markdown("\n".join(f"- {as_markdown(str(dropped_rows))}" for dropped_rows in audit.dropped))
