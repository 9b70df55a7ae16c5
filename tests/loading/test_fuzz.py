"""Any bytes give a result or our own error. Set FUZZ_ROUNDS for a longer run."""

import contextlib
import io
import json
import os
import random
import warnings
import zipfile
from datetime import date

import pytest

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.spreadsheets import as_spreadsheet
from hytasker_core.loading.choices import FileChoices
from hytasker_core.loading.lists.day_calls import read_day_calls
from hytasker_core.loading.lists.roster import read_roster
from hytasker_core.loading.lists.tasks import read_tasks
from hytasker_core.loading.movement.area import Area
from hytasker_core.loading.movement.clean_tables import calls_csv, towers_csv
from hytasker_core.loading.movement.suggestion import suggested_area
from hytasker_core.loading.tables.reader import first_rows
from hytasker_core.loading.tables.request import Request
from hytasker_core.sheets.own_lists import roster_template, tasks_template
from tests.loading.doubts.cases import HARMLESS, MENDED, TOWN
from tests.loading.made_up import CALL_TEXT, TOWER_TEXT, TOWERS, call_text, imported, source, zipped
from tests.loading.movement.test_places import SAME_TOWERS
from tests.loading.tables.movement_forms import WITH_IDS, WITH_POSITIONS
from tests.loading.tables.test_formats import SAME_CALLS
from tests.loading.tables.test_place_files import FORMS, PLACES
from tests.loading.values.test_times import SPELLINGS, written

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "60"))
CITY = imported()[0]
PLACED_CALLS = [
    call_text(lambda u, t, at: (u, t, *TOWERS[at], at), header)
    for header in (None, ("user", "time", "y", "x", "place"))
]
CALL_FILES = [
    *(content for content in SAME_CALLS.values() if not isinstance(content, dict)),
    *map(written, list(SPELLINGS.values())[::4]),
    *PLACED_CALLS * 8,
    *[call_text(lambda u, t, at: (u, f"{t:%Y%m%d,%H%M}", at), ("user", "date", "time", "cell"))] * 4,
]
PLACE_FILES = [write(PLACES) for write in FORMS.values()]
DOUBTFUL = [calls for calls in (*HARMLESS.values(), *(calls for calls, _ in MENDED.values())) if isinstance(calls, str)]
SHARDS = [
    *"\0\n\r\t ,;|\"'-+.:/°%eE0\ufeff\u2028²٣é",
    *(
        "",
        "nan",
        "inf",
        "1e999",
        "-1",
        "0,0",
        "9" * 30,
        "1.5E+14",
        "24:00",
        "T1",
        "Total",
        "PM",
        "Z",
        "+99:99",
        "POINT(",
    ),
    *("[]", "{}", "null", "[[1]]", '{"a":[]}', "<a>", "&amp;", "geo:", "UTC", "Etc/", "下午", "NULL", "\\ud800"),
    *("lat", "lon", "user", "time", "date", "cell", "area", "31/12/2099 23:59", "1971-01-01 00:00Z", "90", "-180.0"),
]


def mangled(draw, content):
    """Mostly, a zip stays sound and a file inside it suffers. So does JSON, with one value changed."""
    if isinstance(content, bytes) and content.startswith(b"PK") and draw.random() < 0.7:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            files = {name: archive.read(name) for name in archive.namelist()}
        return zipped(files | {(name := draw.choice(list(files))): mangled(draw, files[name])})
    with contextlib.suppress(ValueError):
        if isinstance(content, str) and draw.random() < 0.7:
            return json.dumps(with_value(draw, json.loads(content))).encode()
    data = bytearray(content.encode() if isinstance(content, str) else content)
    for _ in range(draw.choice([1, 1, 2, 5])):
        at = draw.randrange(min(len(data), draw.choice([60, 10**6])) + 1)
        piece, shard = bytes(data[at : at + draw.choice([1, 1, 2, 4, 19])]), draw.choice(SHARDS).encode()
        match draw.randrange(6):
            case 0:
                del data[at:]
            case 1:
                data[at : at + 1] = draw.randbytes(draw.randrange(3))
            case 2:
                data[at : at + len(piece)] = shard
            case 3 if piece:
                data = data.replace(piece, shard)
            case _:
                data = with_column(draw, data, shard)
    return bytes(data)


def with_value(draw, value):
    if isinstance(value, dict | list) and value and draw.random() < 0.8:
        key = draw.choice(list(value) if isinstance(value, dict) else [0, draw.randrange(len(value))])
        value[key] = with_value(draw, value[key])
        return value
    return draw.choice(
        [None, True, 7, "", "Point", [], {}, [[]], [None], [{}], {"type": "Feature"}, [value], {"a": value}]
    )


def with_column(draw, data, shard):
    rows, column, share = (
        [line.split(b",") for line in data.split(b"\n")],
        draw.randrange(5),
        draw.choice([0.1, 0.5, 1]),
    )
    for row in rows[draw.randrange(2) :]:
        if column < len(row) and draw.random() < share:
            row[column] = shard
    return bytearray(b"\n".join(map(b",".join, rows)))


def import_everything(calls, towers):
    first_rows([source(calls)], Request(FileChoices(), for_calls=True))
    dataset, report = imported(calls, towers)
    assert len(dataset.calls) + sum(drop.count for drop in report.parts[-1].dropped) == len(report.parts[-1])
    assert all([calls_csv(dataset), towers_csv(dataset), report.dropped_csv()])
    assert isinstance(suggested_area(dataset), Area)
    return report


TARGETS = {
    "calls": (CALL_FILES, lambda content: import_everything(content, TOWER_TEXT)),
    "placed calls": (PLACED_CALLS, lambda content: import_everything(content, None)),
    "records": (list(WITH_IDS.values()), lambda content: import_everything(content, TOWER_TEXT)),
    "tracks": (
        [files for files in WITH_POSITIONS.values() if not isinstance(files, dict)],
        lambda content: import_everything(content, None),
    ),
    "doubtful calls": (DOUBTFUL, lambda content: import_everything(content, TOWN.tower_text())),
    "map files": (PLACE_FILES, lambda content: import_everything(CALL_TEXT, content)),
    "tasks on maps": (PLACE_FILES, lambda content: read_tasks(source(content), CITY.towers)[1]),
    "towers": (list(SAME_TOWERS.values()), lambda content: import_everything(CALL_TEXT, content)),
    "tasks": (
        [as_spreadsheet(tasks_template(CITY)), *SAME_TOWERS.values()],
        lambda content: read_tasks(source(content), CITY.towers)[1],
    ),
    "roster": ([as_spreadsheet(roster_template(CITY))], lambda content: read_roster(source(content), CITY)[1]),
    "day": (CALL_FILES, lambda content: read_day_calls([source(content)], CITY.towers, date(2024, 3, 9))[1]),
}


@pytest.mark.parametrize("target", TARGETS)
def test_mangled_files_give_a_result_or_a_refusal(target):
    seeds, read = TARGETS[target]
    outcomes = set()
    for seed in range(ROUNDS):
        draw = random.Random(seed)
        content = mangled(draw, draw.choice(seeds))
        try:
            with warnings.catch_warnings(action="error"):
                outcomes.add("result" if str(read(content)) else "")
        except HyTaskerError:
            outcomes.add("refusal")
        except Exception as error:
            error.add_note(f"seed {seed}: {content[:400]!r}")
            raise
    assert outcomes == {"result", "refusal"}
