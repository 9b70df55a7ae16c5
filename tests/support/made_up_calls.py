"""A small made-up city, written out in whatever way a test needs, and the truth to compare with."""

import io
import zipfile
from datetime import datetime, timedelta

import openpyxl

from hytasker_core.base.source import Source
from hytasker_core.geo.area import EVERYWHERE
from hytasker_core.ingest.choices import Choices
from hytasker_core.ingest.read.calls.importer import read_files
from hytasker_core.ingest.read.calls.narrowing import narrow

# New York, over the weekend of 10 March 2024 when its clocks went forward.
TOWERS = {"T1": (40.7205, -73.9869), "T2": (40.7381, -74.0036), "T3": (40.7058, -73.9982), "T4": (40.7379, -74.0189)}
CALLS = [(f"u{n % 5}", datetime(2024, 3, 8 + n % 7, 7) + timedelta(minutes=23 * n), f"T{n % 4 + 1}") for n in range(40)]
TRUTH = sorted((user, time, *TOWERS[tower]) for user, time, tower in CALLS)


def lines(rows, separator=","):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def call_text(write=lambda *call: call, header=("user_id", "timestamp", "tower_id"), separator=",", calls=CALLS):
    return lines([*([header] if header else []), *(write(*call) for call in calls)], separator)


def tower_text(write=lambda *tower: tower, header=("tower_id", "lat", "lon"), separator=",", towers=TOWERS):
    return lines([*([header] if header else []), *(write(name, *at) for name, at in towers.items())], separator)


def source(content, name="calls.csv"):
    return Source.from_bytes(name, content.encode() if isinstance(content, str) else content)


CALL_TEXT, TOWER_TEXT = call_text(), tower_text()


def imported(calls=CALL_TEXT, towers=TOWER_TEXT, area=EVERYWHERE, **choices):
    """`calls` is one file's content, or a dictionary of several by name."""
    files = calls if isinstance(calls, dict) else {"calls.csv": calls}
    sources = [source(content, name) for name, content in files.items()]
    choices = {name.removesuffix("_are"): value for name, value in choices.items()}
    reading = read_files(sources, None if towers is None else source(towers, "towers.csv"), Choices(**choices))
    return narrow(reading, area)


def calls_in(dataset):
    towers, calls = dataset.towers, dataset.calls
    return sorted(
        (dataset.user_ids[user], time, round(towers.lat[tower], 4), round(towers.standard_lon[tower], 4))
        for user, time, tower in zip(calls.user, calls.time.astype("datetime64[s]").tolist(), calls.tower, strict=True)
    )


def read(*files, **choices):
    return calls_in(imported(*files, **choices)[0])


def drops(report, part=-1):
    return {drop.reason: (drop.count, drop.examples[0]) for drop in report.parts[part].dropped}


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


def workbook(**sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(content)
    return content.getvalue()
