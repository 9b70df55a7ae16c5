"""Print results to standard output, and warnings and notes to standard error, with their remedies as flags."""

import sys
from collections.abc import Iterable

import pandas as pd

from hytasker_core.base.issues import Notice
from hytasker_core.cli.progress_line import clear_progress_line
from hytasker_core.cli.wording import with_flags
from hytasker_core.reports.first_rows import first_rows_text
from hytasker_core.services.datasets import ImportReport


def print_paragraphs(paragraphs: Iterable[Notice]) -> None:
    """Print the paragraphs that are not empty, with a blank line between them."""
    print(*filter(None, map(with_flags, paragraphs)), sep="\n\n")


def print_warnings(warnings: Iterable[Notice]) -> None:
    """Print each warning to standard error, on a line that begins with "Warning" so that scripts can find it."""
    for warning in warnings:
        print_aside(f"Warning: {with_flags(warning)}")


def print_notes(notes: Iterable[Notice]) -> None:
    """Print each note to standard error, on a line that begins with "Note"."""
    for note in notes:
        print_aside(f"Note: {with_flags(note)}")


def print_report(report: ImportReport) -> None:
    """Print a file's import report to standard error, which keeps it out of the command's result."""
    print_aside(f"{report_text(report)}\n")


def report_text(report: ImportReport) -> str:
    """An import's report, with the first rows of each table as they were understood."""
    return report.text(with_flags, [first_rows_text(view) for view in report.views])


def print_aside(text: str) -> None:
    """Print to standard error, in the place of any progress line."""
    clear_progress_line()
    print(text, file=sys.stderr)


def table_text(title: str, table: pd.DataFrame) -> str:
    """A table under its title, as plain text. An empty table gives an empty string."""
    if table.empty:
        return ""
    return f"{title}\n{table.to_string(index=False, na_rep='')}"
