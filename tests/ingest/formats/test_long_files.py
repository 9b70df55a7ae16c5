"""A long file, which is held more compactly, must read exactly as a short one does."""

import random
from datetime import datetime, timedelta

import pytest

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.ingest.files import decoding
from hytasker_core.ingest.formats import delimited, regular_lines
from hytasker_core.ingest.formats.regular_lines import RegularLineReader
from tests.support.made_up_calls import TOWER_TEXT, calls_in, imported
from tests.support.mangling import CALL_FILES, PLACED_CALLS, mangled


def read_long(*cells):
    """What some cells become in a column of a long file."""
    ((_, columns),) = RegularLineReader(",", 2, [0]).read_long(iter(["".join(cell + ",\n" for cell in cells).encode()]))
    return columns[0].to_pylist()


def test_every_day_of_the_calendar():
    times = [datetime(1970, 1, 1) + timedelta(days=day, seconds=day * 7919 % 86_400) for day in range(47_482)]
    assert times[-1].date().isoformat() == "2099-12-31"
    assert read_long(*map(str, times)) == times


@pytest.mark.parametrize(
    "odd",
    ["2023-02-29 10:00:00", "2024-13-01 10:00:00", "2024-04-31 10:00:00", "2024-04-00 10:00:00", "2024-04-01 24:00:00",
     "2024-04-01 10:60:00", "2024-04-01 10:00:0x", "2024/04/01 10:00:00", "2024-04-01 10:00:00Z",
     "2024-04-01", "", "é" * 10],
)  # fmt: skip
def test_anything_but_a_real_time_is_kept_as_text(odd):
    assert read_long("2024-02-29T10:00:00", odd) == ["2024-02-29T10:00:00", odd]


def test_ids_of_any_length_keep_apart():
    draw = random.Random(0)
    ids = ["".join(draw.choices("01é", k=draw.randrange(20))) for _ in range(50_000)]
    assert read_long(*ids) == ids


def outcome(calls, towers):
    """All that an import gives, or the words of its refusal. A compactly held time loses its T."""
    try:
        dataset, report = imported(calls, towers)
    except HyTaskerError as refusal:
        return str(refusal).replace("T", " ")
    return calls_in(dataset), dataset.user_ids, dataset.towers.ids, str(report)


@pytest.mark.parametrize(("seeds", "towers"), [(CALL_FILES, TOWER_TEXT), (PLACED_CALLS, None)], ids=["ids", "places"])
def test_clean_and_mangled_files_read_the_same_either_way(seeds, towers, monkeypatch):
    monkeypatch.setattr(decoding, "_BLOCK_BYTES", 400)
    monkeypatch.setattr(regular_lines, "_BLOCKS_AT_ONCE", 2)
    draw = random.Random(0)
    files = [*dict.fromkeys(seeds), *(mangled(draw, draw.choice(seeds)) for _ in range(15))]
    outcomes_as_short_files = [outcome(calls, towers) for calls in files]
    monkeypatch.setattr(delimited, "_LONG_FILE_BYTES", 0)
    for calls, expected in zip(files, outcomes_as_short_files, strict=True):
        assert outcome(calls, towers) == expected, calls
