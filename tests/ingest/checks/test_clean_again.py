"""Clean tables load again as the same data with no question, and no other file passes for one."""

import pytest

from hytasker_core.base.issues import is_question
from hytasker_core.geo.area import Area
from hytasker_core.ingest.choices import FileChoices
from hytasker_core.ingest.clean_tables import calls_csv, sealed_calls_csv, sealed_towers_csv, towers_csv
from tests.support.made_up_calls import CALL_TEXT, CALLS, TOWER_TEXT, call_text, calls_in, imported

DOUBTFUL = {
    "repeats": (call_text(calls=CALLS * 2), {"keep_repeats": True}),
    "a user called NULL": (CALL_TEXT.replace("u0", "NULL"), {"somebody": ("NULL",)}),
    "two spellings": (CALL_TEXT.replace("u0", "7").replace("u1", "7.0").replace("u2", "U3"), {"join_ids": False}),
    "night hours": (
        call_text(
            calls=[
                (f"u{n % 9}", time.replace(hour=2 + n % 3, second=n), tower)
                for n, (_, time, tower) in enumerate(CALLS + CALLS[:19])
            ]
        ),
        {},
    ),
    "all in one cell": (CALL_TEXT, {"area": Area(merge_km=50)}),
}


def questions(report):
    return list(filter(is_question, report.notices))


@pytest.mark.parametrize("case", DOUBTFUL)
def test_settled_doubts_stay_settled_until_a_cell_is_changed(case):
    content, choices = DOUBTFUL[case]
    dataset, _ = imported(content, TOWER_TEXT, **choices)
    assert calls_csv(dataset).startswith(b"user_id,timestamp,tower_id\n")
    calls = sealed_calls_csv(dataset)
    for saved in (calls, calls.replace(b"\n", b"\r\n")):
        again, report = imported(saved, towers_csv(dataset))
        assert (calls_in(again), questions(report)) == (calls_in(dataset), [])
    assert sealed_calls_csv(again) == calls
    assert questions(imported(calls.replace(b"2024-03-08", b"2024-03-07"), towers_csv(dataset))[1])


def test_towers_that_were_confirmed_at_sea_stay_there():
    at_sea = TOWER_TEXT.replace(",-7", ",-4")
    assert questions(imported(towers=at_sea)[1])
    dataset, _ = imported(towers=at_sea, hemisphere="NW")
    again, report = imported(sealed_calls_csv(dataset), sealed_towers_csv(dataset))
    assert (calls_in(again), questions(report)) == (calls_in(dataset), [])


def test_a_table_beyond_doubt_has_only_its_three_columns():
    assert sealed_calls_csv(imported()[0]).startswith(b"user_id,timestamp,tower_id\nu0,2024-03-08 07:00:00,T1\n")


def test_two_users_numbered_like_a_flag_need_no_seal():
    numbered = call_text(lambda user, time, tower: (int(user[1]) % 2, time, tower), ("subscriber", "time", "cell"))
    dataset, _ = imported(numbered, calls_are=FileChoices(columns={"user": "subscriber"}))
    again, report = imported(calls_csv(dataset), towers_csv(dataset))
    assert (again.user_ids, questions(report)) == (("0", "1"), [])
