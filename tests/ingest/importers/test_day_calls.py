"""The calls of a campaign's day."""

from datetime import date, datetime, time

import pytest

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.geo.area import Area
from hytasker_core.ingest.importers.day_calls import read_day_calls
from tests.support.made_up_calls import (
    CALL_TEXT,
    CALLS,
    TOWER_TEXT,
    TOWERS,
    TRUTH,
    call_text,
    calls_in,
    imported,
    source,
    workbook,
)

CITY = imported()[0]
DAY = date(2024, 3, 9)
DAY_CALLS = [call for call in CALLS if call[1].date() == DAY]
DAY_TRUTH = [call for call in TRUTH if call[1].date() == DAY]
AT_T1, NEAR_T1 = "40.7205,-73.9869", "40.7210,-73.9869"


def read(content, people=()):
    dataset, report = read_day_calls([source(content)], CITY.towers, DAY, people=people)
    return calls_in(dataset), " ".join(report.warnings)


@pytest.mark.parametrize(
    "write",
    [
        lambda at: f"{at:%H:%M}",
        lambda at: f"{at.hour}:{at:%M:%S}",
        lambda at: f"{at:%I:%M %p}",
        lambda at: f"{at.hour}h{at:%M}",
        lambda at: f"{at:%H%M}",
        lambda at: f"{at:%H%M%S}",
        lambda at: f"{at:%H.%M}",
        lambda at: (at.hour * 60 + at.minute) / 1440,
        lambda at: f"1899-12-30 {at:%H:%M:%S}",
        lambda at: f"1900-01-01 {at:%H:%M:%S}",
        lambda at: f"{at:%H:%M}:00-05:00",
        lambda at: at if at.hour < 16 else f"{at:%H:%M}",
        lambda at: at if at.hour < 8 else f"{at:%H:%M}",
    ],
    ids=range(13),
)
@pytest.mark.parametrize("name", ["timestamp", "Heure"])
def test_clock_times_alone_are_on_the_campaigns_day(write, name):
    content = call_text(lambda user, at, tower: (user, write(at), tower), ("user", name, "tower"), calls=DAY_CALLS)
    assert read(content) == (DAY_TRUTH, "")


def test_clock_times_in_a_workbook_and_beside_a_duration():
    rows = [(user, time(0, 3), at.time(), tower) for user, at, tower in DAY_CALLS]
    assert read(workbook(day=[("user", "duration", "time", "tower"), *rows])) == (DAY_TRUTH, "")


def test_a_forms_own_timestamp_is_not_the_time_of_the_call():
    calls, warnings = read("Timestamp,User,Time of call,Tower\n3/9/2024 19:00:00,u,10:20,T1\n")
    assert (calls[0][1].hour, "and not Timestamp" in warnings) == (10, True)
    assert "and not Hour" in read("Timestamp,User,Hour,Tower\n2024-03-09 19:00,u,10:20,T1\n")[1]
    assert read("Timestamp,User,Time,Tower\n2024-03-09 10:20:00,u,10:20,T1\n")[1] == ""


def test_history_still_needs_its_dates():
    with pytest.raises(HyTaskerError, match="clock times but no dates"):
        imported(call_text(lambda user, at, tower: (user, f"{at:%H:%M}", tower)))


@pytest.mark.parametrize(
    ("person", "written"),
    [
        ("00123", "123"),
        ("00123", "123.0"),
        ("123", "000123"),
        ("Ab7", "aB7"),
        ("+2348031234567", "2348031234567"),
        ("+2348031234567", "0803 123 4567"),
        ("2348031234567", "2.348031234567E+12"),
    ],
)
def test_a_person_is_found_however_a_spreadsheet_spelled_them(person, written):
    assert read(f"user,time,tower\n{written},09:00,T1\n", [person, "other"])[0][0][0] == person


def test_an_id_is_never_given_to_the_wrong_person():
    assert read("user,time,tower\n123,09:00,T1\n", ["00123", "123"])[0][0][0] == "123"
    for content, people in (("123,09:00,T1\n", ["0123", "00123"]), ("123,09:00,T1\n00123,09:00,T2\n", ["00123"])):
        calls, warnings = read("user,time,tower\n" + content, people)
        assert ("123", datetime(2024, 3, 9, 9), *TOWERS["T1"]) in calls
        assert "The calls of 123 in calls.csv count for nobody" in warnings


@pytest.mark.parametrize(
    ("rows", "kept", "words"),
    [
        (f"T1,{AT_T1}|T77,{NEAR_T1}", 1, "1 call at T77"),
        (f"T1,{AT_T1}|T77,{AT_T1}", 1, "1 call at T77"),
        ("T1,,|T77,,", 1, "1 call at T77"),
        (f"T77,{NEAR_T1}", 0, "1 call at T77"),
        (f",{AT_T1}|,{NEAR_T1}", 1, "line 3"),
        (f"mast-1,{AT_T1}|mast-77,{NEAR_T1}", 1, "1 call at mast-77"),
        (f"T1,{NEAR_T1}|,{NEAR_T1}", 2, "Counted at the nearest tower"),
    ],
    ids=[
        "near",
        "another cell of the mast",
        "no position",
        "alone",
        "by position",
        "other names",
        "a phone's own position",
    ],
)
def test_a_call_at_another_tower_is_not_moved_to_a_neighbour(rows, kept, words):
    calls, warnings = read("user,time,tower,lat,lon\n" + "".join(f"u,09:00,{row}\n" for row in rows.split("|")))
    assert (len(calls), words in warnings) == (kept, True)


@pytest.mark.parametrize(
    "content",
    [
        CALL_TEXT,
        call_text(lambda u, time, at: (u, f"{time:%d/%m/%Y %H:%M}", at), None, calls=DAY_CALLS),
        call_text(lambda u, time, at: (u, f"{time:%m/%d/%y %H:%M}", at), calls=DAY_CALLS),
        call_text(lambda u, time, at: (u, f"{time:%y-%m-%d %H:%M}", at), calls=DAY_CALLS),
        call_text(lambda u, time, at: (u, time, *TOWERS[at][::-1]), None, calls=DAY_CALLS),
    ],
    ids=range(5),
)
def test_the_calls_of_the_day_in_any_form(content):
    dataset, _ = read_day_calls([source(content)], CITY.towers, DAY)
    assert (calls_in(dataset), dataset.towers.ids) == (DAY_TRUTH, CITY.towers.ids)


@pytest.mark.parametrize(
    "content", ["", "user,time,tower\n", "user,time,tower\n,,\n", "user,time,tower\nu,2024-03-09 09:00,X\n"]
)
def test_there_may_be_no_calls_yet(content):
    dataset, report = read_day_calls([source(content)], CITY.towers, DAY)
    assert (len(dataset.calls), len(report.warnings)) == (0, 1)


def test_the_file_of_another_day_or_city_is_refused():
    with pytest.raises(HyTaskerError, match="no call on 2024-04-01"):
        read_day_calls([source(CALL_TEXT)], CITY.towers, date(2024, 4, 1))
    with pytest.raises(HyTaskerError, match="not part of the campaign"):
        read_day_calls([source(CALL_TEXT.replace(",T", ",X"))], CITY.towers, DAY)


def test_calls_find_merged_cells_by_their_coordinates_and_say_when_they_cannot():
    towers = TOWER_TEXT + "near,40.72051,-73.98691\n"
    cells = imported(towers=towers, area=Area(merge_km=0.5))[0].towers
    placed = "user,time,tower,lat,lon\nu,2024-03-09 09:00,near,40.72051,-73.98691\nu,2024-03-09 09:00,far,41.5,-74\n"
    dataset, _ = read_day_calls([source(placed)], cells, DAY)
    assert [dataset.towers.ids[at] for at in dataset.calls.tower] == ["T1+1"]
    dataset, report = read_day_calls(
        [source("user,time,tower\nu,2024-03-09 09:00,near\nu,2024-03-09 09:00,T1\n")], cells, DAY
    )
    assert len(dataset.calls) == 1
    assert "merged cells" in report.warnings[-1]
