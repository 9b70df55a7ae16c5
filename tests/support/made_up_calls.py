"""A small made-up city, written out in whatever way a test needs, and the truth to compare with."""

import io
import zipfile
from datetime import datetime, timedelta

import openpyxl

from hytasker_core.base.source import Source
from hytasker_core.geo.area import EVERYWHERE
from hytasker_core.ingest.choices import Choices
from hytasker_core.ingest.importers.calls import read_files
from hytasker_core.ingest.importers.narrowing import narrow

# New York, over the weekend of 10 March 2024 when its clocks went forward.
TOWERS = {"T1": (40.7205, -73.9869), "T2": (40.7381, -74.0036), "T3": (40.7058, -73.9982), "T4": (40.7379, -74.0189)}
CALLS = [(f"u{n % 5}", datetime(2024, 3, 8 + n % 7, 7) + timedelta(minutes=23 * n), f"T{n % 4 + 1}") for n in range(40)]
TRUTH = sorted((user, time, *TOWERS[tower]) for user, time, tower in CALLS)
"""The calls as `calls_in` gives them, if they are read rightly."""


def lines(rows, separator=","):
    """Rows as delimited text, with no quoting."""
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def call_text(write=lambda *call: call, header=("user_id", "timestamp", "tower_id"), separator=",", calls=CALLS):
    """A file of calls. `write` turns a user, a time and a tower into a row."""
    return _with_header(header, [write(*call) for call in calls], separator)


def tower_text(write=lambda *tower: tower, header=("tower_id", "lat", "lon"), separator=",", towers=TOWERS):
    """A file of towers. `write` turns an id, a latitude and a longitude into a row."""
    return _with_header(header, [write(name, lat, lon) for name, (lat, lon) in towers.items()], separator)


def _with_header(header, rows, separator):
    if header:
        rows = [header, *rows]
    return lines(rows, separator)


def source(content, name="calls.csv"):
    """Text or bytes as an uploaded file."""
    if isinstance(content, str):
        content = content.encode()
    return Source.from_bytes(name, content)


CALL_TEXT = call_text()
TOWER_TEXT = tower_text()


def imported(calls=CALL_TEXT, towers=TOWER_TEXT, area=EVERYWHERE, **choices):
    """Import calls and towers, and give the dataset and the report.

    `calls` is one file's content, or a dictionary of several by name. Other keywords are fields of `Choices`, whose
    `calls` and `towers` are spelled `calls_are` and `towers_are` here.
    """
    if not isinstance(calls, dict):
        calls = {"calls.csv": calls}
    call_sources = [source(content, name) for name, content in calls.items()]
    tower_source = None
    if towers is not None:
        tower_source = source(towers, "towers.csv")
    choices = {name.removesuffix("_are"): value for name, value in choices.items()}
    return narrow(read_files(call_sources, tower_source, Choices(**choices)), area)


def calls_in(dataset):
    """A dataset's calls as sorted tuples of user, time, latitude and longitude."""
    towers = dataset.towers
    calls = dataset.calls
    return sorted(
        (dataset.user_ids[user], time, round(towers.lat[tower], 4), round(towers.standard_lon[tower], 4))
        for user, time, tower in zip(calls.user, calls.time.astype("datetime64[s]").tolist(), calls.tower, strict=True)
    )


def read(*files, **choices):
    """Import as `imported` does, and give only the calls."""
    return calls_in(imported(*files, **choices)[0])


def drops(report, part=-1):
    """For each reason why rows were dropped, their count and the first of them. The last part is the calls."""
    return {drop.reason: (drop.count, drop.examples[0]) for drop in report.parts[part].dropped}


def zipped(files):
    """A ZIP archive of contents by name."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


def workbook(**sheets):
    """An Excel file with these sheets, each a list of rows."""
    book = openpyxl.Workbook()
    content = io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(content)
    return content.getvalue()
