"""The same calls in every container, encoding and layout."""

import gzip
import os
import threading
from datetime import datetime

import pytest

from hytasker_core import load
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.ingest.choices import FileChoices
from hytasker_core.ingest.files import decoding
from tests.support.call_forms import BYTES, FRAME, HEADER, SAME_CALLS, parquet
from tests.support.made_up_calls import (
    CALL_TEXT,
    CALLS,
    TOWER_TEXT,
    TOWERS,
    TRUTH,
    call_text,
    calls_in,
    drops,
    imported,
    read,
    tower_text,
    workbook,
    zipped,
)

TOWER_ROWS = [("id", "lat", "lon"), *((name, *position) for name, position in TOWERS.items())]


@pytest.mark.parametrize("form", SAME_CALLS)
def test_every_form_gives_the_same_calls(form):
    assert read(SAME_CALLS[form]) == TRUTH


@pytest.mark.parametrize("form", ["line breaks in a cell", "stray quotes", "line ends '\\r\\n'", "utf-16"])
def test_a_block_may_end_anywhere(form, monkeypatch):
    for size in range(700, 760, 7):
        monkeypatch.setattr(decoding, "_BLOCK_BYTES", size)
        dataset, report = imported(SAME_CALLS[form])
        assert (calls_in(dataset), report.rows_dropped) == (TRUTH, 0)


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["Adjamé", "Biétry", "Cœur de ville", "Attécoubé"]),
        ("cp850", ["Adjamé", "Biétry", "Côte", "Attécoubé"]),
        ("mac_roman", ["Adjamé", "Biétry", "Côte", "Attécoubé"]),
        ("cp1250", ["Łódź Śródmieście", "Poznań Główny", "Wrocław Różanka", "Gdańsk Żabianka"]),
        ("cp1251", ["Центральный вокзал", "Площадь Ленина", "Северный рынок", "Старый город"]),
        ("gb18030", ["杭州火车东站", "西湖文化广场", "武林门", "城西银泰"]),
        ("cp932", ["東京駅", "しんじゅく", "渋谷センター", "上野公園"]),
    ],
)
def test_ids_in_a_code_page_match_those_in_utf8(encoding, names):
    name_of = dict(zip(TOWERS, names, strict=True))
    calls = call_text(lambda user, time, tower: (user, time, name_of[tower]))
    towers = tower_text(lambda tower, *position: (name_of[tower], *position))
    assert read(calls.encode(encoding), towers) == read(calls, towers.encode(encoding)) == TRUTH


def test_the_first_accent_may_come_late(monkeypatch):
    monkeypatch.setattr(decoding, "_BLOCK_BYTES", 500)
    dataset, report = imported((CALL_TEXT + "Zoé,2024-03-09 10:00:00,T1\n").encode("cp1252"))
    assert "Zoé" in dataset.user_ids
    assert "Windows-1252" in str(report)


def test_the_user_has_the_last_word_on_the_layout():
    calls = ("user~time~tower~note\n" + call_text(header=HEADER, separator="~")).encode("cp037")
    assert read(calls, calls_are=FileChoices(encoding="cp037", separator="~", header_line=2)) == TRUTH


@pytest.mark.parametrize(
    "both",
    [
        zipped({"calls.csv": CALL_TEXT, "antennas.csv": TOWER_TEXT}),
        workbook(notes=[("Made on Monday",)], towers=TOWER_ROWS, calls=[HEADER, *CALLS]),
    ],
    ids=["zip", "workbook"],
)
def test_one_file_may_hold_both_tables(both):
    assert read(both, None) == read(both, both) == read(both, TOWER_TEXT) == TRUTH


def test_what_else_a_zip_holds_is_named():
    dataset, report = imported(zipped({"calls.csv": CALL_TEXT, "tariffs.csv": "plan,price\nbasic,10\n"}))
    assert calls_in(dataset) == TRUTH
    assert ["tariffs.csv" in warning for warning in report.warnings] == [True]


def test_midnight_in_a_workbook_is_a_time():
    midnight = datetime(2024, 3, 9)
    assert ("u9", midnight, *TOWERS["T1"]) in read(workbook(calls=[HEADER, *CALLS, ("u9", midnight, "T1")]))


def test_line_numbers_are_those_of_an_editor():
    calls = 'Title\n\nuser_id,timestamp,tower_id,note\nu1,2024-03-08 09:00,T1,"a\nb"\n\nu1,2024-03-09 09:00,T1\n'
    _, report = imported(calls + "u1,never,T1\nu1,2024-03-09 09:00,T1,x,y\n")
    assert drops(report) == {
        "blank row": (1, "line 6"),
        "date or clock time cannot be read": (1, "line 8"),
        "more cells than columns": (1, "line 9"),
    }


def test_rows_of_a_sheet_keep_their_numbers():
    _, report = imported(workbook(calls=[(), (), HEADER, ("u1", "never", "T1"), *CALLS]))
    assert drops(report) == {"date or clock time cannot be read": (1, "line 4")}


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "no rows in calls.csv"),
        ("user_id,timestamp,tower_id\n", "no rows in calls.csv"),
        (gzip.compress(BYTES)[:-30], "calls.csv is damaged"),
        (zipped({"a.csv": CALL_TEXT})[:-30], "calls.csv is damaged"),
        (parquet(FRAME)[:-30], "calls.csv is damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "calls.csv is damaged"),
        (b"%PDF-1.7", "calls.csv is a PDF"),
        ("<html><body>Please log in", "calls.csv is a web page"),
        (bytes(range(256)), "calls.csv is not text"),
    ],
    ids=range(9),
)
def test_what_is_no_table_is_refused_by_name(content, words):
    with pytest.raises(HyTaskerError, match=words):
        imported(content)


def test_swapped_files_are_recognised():
    with pytest.raises(HyTaskerError, match="Swap the two files"):
        imported(TOWER_TEXT, CALL_TEXT)


def test_a_folder_is_read_like_a_zip(tmp_path):
    (tmp_path / "antennas.csv").write_text(TOWER_TEXT)
    (tmp_path / ".DS_Store").write_bytes(b"\0\1")
    for user in {call[0] for call in CALLS}:
        user_calls = [call for call in CALLS if call[0] == user]
        (tmp_path / f"{user}.csv").write_text(
            call_text(lambda *call: call[1:], ("datetime", "antenna_id"), calls=user_calls)
        )
    assert calls_in(load(tmp_path)) == TRUTH


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="no named pipes here")
def test_a_pipe_is_read_once(tmp_path):
    (tmp_path / "towers.csv").write_text(TOWER_TEXT)
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    threading.Thread(target=pipe.write_text, args=(CALL_TEXT,), daemon=True).start()
    assert calls_in(load(pipe, tmp_path / "towers.csv")) == TRUTH
