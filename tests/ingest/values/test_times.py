"""Every way to write a time, against Python's own calendar."""

from datetime import UTC, datetime, timedelta

import pytest

from hytasker_core.base.errors import HyTaskerError, QuestionError
from hytasker_core.base.issues import Option
from hytasker_core.ingest.choices import FileChoices
from tests.support.file_forms import NEW_YORK, days_since, in_zone
from tests.support.made_up_calls import CALL_TEXT, CALLS, TRUTH, calls_in, drops, imported, read, tower_text
from tests.support.time_forms import SPELLINGS, written


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_every_spelling_gives_the_same_local_times(spelling):
    text = written(SPELLINGS[spelling])
    assert read(text) == read(text.partition("\n")[2]) == TRUTH


@pytest.mark.parametrize(
    ("header", "write"),
    [
        ("Call Date\tCall Time", lambda time: f"{time:%Y-%m-%d\t%H:%M:%S}"),
        ("Heure\tDate", lambda time: f"{time:%Hh%M\t%d/%m/%Y}"),
        ("date\ttime", lambda time: f"{time:%m/%d/%Y 12:00:00 AM\t%I:%M %p}"),
        ("date\ttime", lambda time: f"{time:%Y-%m-%d 00:00:00\t1899-12-30 %H:%M:%S}"),
        ("date\ttime", lambda time: f"{time:%Y%m%d\t%H%M%S}"),
        ("date\ttime", lambda time: f"{time:%Y%m%d}\t{int(f'{time:%H%M%S}')}"),
        ("date\ttime", lambda time: f"{time:%Y%m%d}\t{int(f'{time:%H%M}')}"),
        ("date\ttime", lambda time: f"{time:%d.%m.%Y\t%H.%M}"),
        ("date\ttime", lambda time: f"{time:%d.%m.%Y\t%H.%M.%S}"),
        ("date\ttime", lambda time: f"{time:%Y-%m-%d}\t{time.hour * 3600 + time.minute * 60}"),
        ("date\ttime", lambda time: f"{int(days_since(1900, time))}\t{days_since(1900, time) % 1}"),
        ("date\ttime\tAM/PM", lambda time: f"{time:%m/%d/%Y\t%I:%M\t%p}"),
        ("date\tstart time", lambda time: f"{time:%Y-%m-%d\t%Y-%m-%d %H:%M}"),
        ("year\tmonth\tday\thour\tminute", lambda time: f"{time:%Y\t%m\t%d\t%H\t%M}"),
        ("stoptime\tstarttime", lambda time: f"{time + timedelta(hours=1)}\t{time}"),
        ("time_utc", lambda time: f"{in_zone(time, UTC):%Y-%m-%d %H:%M}"),
        ("time (UTC+1)", lambda time: f"{in_zone(time, UTC) + timedelta(hours=1):%Y-%m-%d %H:%M}"),
        ("time\ttimezone", lambda time: f"{in_zone(time, UTC):%Y-%m-%d %H:%M}\tUTC"),
        ("time\twhen", lambda time: f"42\t{time}"),
    ],
)
def test_times_in_several_columns_or_under_telling_names(header, write):
    assert read(written(write, header)) == TRUTH


def test_noon_and_midnight_on_a_twelve_hour_clock():
    calls = "user,time,tower\nu,3/13/2024 12:05 AM,T1\nu,3/14/2024 12:05 p.m.,T1\n"
    assert [call[1] for call in read(calls)] == [datetime(2024, 3, 13, 0, 5), datetime(2024, 3, 14, 12, 5)]


@pytest.mark.parametrize("pattern", ["%d/%m/%Y %H:%M", "%m/%d/%Y %H:%M", "%d.%m.%y %H:%M"])
def test_an_open_date_order_is_asked_and_the_answer_is_followed(pattern):
    early = [call for call in CALLS if call[1].day <= 12]
    text = written(lambda time: time.strftime(pattern), calls=early)
    with pytest.raises(QuestionError, match=r"calls\.csv") as question:
        imported(text)
    assert [answer.options for answer in question.value.issue.answers] == [
        (Option("day_first", True),),
        (Option("day_first", False),),
    ]
    assert read(text, day_first=pattern.startswith("%d")) == [call for call in TRUTH if call[1].day <= 12]


def test_one_late_date_in_another_file_settles_the_order():
    halves = {"a.csv": [c for c in CALLS if c[1].day <= 12], "b.csv": [c for c in CALLS if c[1].day > 12]}
    assert read({name: written("{:%d/%m/%Y %H:%M}".format, calls=half) for name, half in halves.items()}) == TRUTH


def test_a_date_order_that_the_file_disproves_is_refused():
    with pytest.raises(HyTaskerError, match="13/03/2024, which cannot be month first"):
        imported(written("{:%d/%m/%Y %H:%M}".format), day_first=False)


def test_both_orders_in_one_column_are_asked_about():
    with pytest.raises(QuestionError, match="both 13/03/2024 and 03/14/2024"):
        imported(written(lambda time: time.strftime("%m/%d/%Y %H:%M" if time.day == 14 else "%d/%m/%Y %H:%M")))


def test_dates_that_a_spreadsheet_half_converted_earn_a_warning():
    _, report = imported(written(lambda time: time.strftime("%d/%m/%Y %H:%M" if time.day > 12 else "%Y-%d-%m %H:%M")))
    assert "several ways" in report.warnings[0]


@pytest.mark.parametrize(
    "odd",
    ["", "2024-02-30 10:00:00", "2024-03-09 25:00:00", "1970-01-01 00:00:00", "2024-03-09", "0", "9999-12-31 10:00"],
)
def test_one_odd_time_costs_one_row(odd):
    dataset, report = imported(f"{CALL_TEXT}u1,{odd},T1\n")
    assert calls_in(dataset) == TRUTH
    assert drops(report) == {"date or clock time cannot be read": (1, "line 42")}


@pytest.mark.parametrize(
    ("write", "words"),
    [
        ("{:%H:%M:%S}".format, "no dates"),
        ("{:%Y-%m-%d}".format, "no clock times"),
        ("{:%Y%m%d}".format, "no clock times"),
        ("{:%Y-%m-%d} 00:00:00".format, "no clock times"),
        (lambda time: int(days_since(1900, time)), "no clock times"),
        (lambda time: int(in_zone(time.replace(hour=0, minute=0)).timestamp()), "no clock times"),
        ("{:%Y-%m-%d}T00:00:00Z".format, "no clock times"),
        ("2024-03-08 {:%H:%M}".format, "one day only"),
        ("{:%d/%m %H:%M}".format, "can be read"),
        ("{:%y%m%d%H%M%S}".format, "can be read"),
        (lambda time: f"{in_zone(time, NEW_YORK).timestamp() * 1000:.5E}", "can be read"),
    ],
)
def test_times_that_cannot_serve_are_refused_by_name(write, words):
    with pytest.raises(HyTaskerError, match=f"calls.csv.*{words}"):
        imported(written(write))


def test_the_user_can_change_the_zone():
    utc = written(lambda time: f"{in_zone(time, UTC):%Y-%m-%d %H:%M}")
    assert read(utc, times_in_utc=True) == TRUTH
    assert read(timezone="asia/tokyo") == TRUTH, "local times stay as they are"
    shifted = sorted((u, in_zone(time, UTC).replace(tzinfo=None) + timedelta(hours=5.5), *at) for u, time, *at in TRUTH)
    assert read(utc, times_in_utc=True, timezone="UTC+5:30") == shifted
    with pytest.raises(HyTaskerError, match="no time zone called 'Mars'"):
        imported(timezone="Mars")


def test_across_a_country_each_call_is_on_the_clock_of_its_tower():
    towers = tower_text(towers={"east": (40.72, -73.99), "west": (37.77, -122.42), "ship": (39.0, -66.0)})
    calls = "user,time,tower\n" + "".join(
        f"u,2024-07-0{d}T18:00Z,{t}\n" for d, t in enumerate(["east", "west", "ship", "east"], 1)
    )
    assert [call[1].hour for call in read(calls, towers)] == [14, 11, 14, 14]


def test_a_chosen_column_of_times_wins():
    text = written(lambda time: f"{time - timedelta(hours=1)}\t{time}", "starttime\tstoptime")
    assert read(text, calls_are=FileChoices(columns={"time": "StopTime"})) == TRUTH


@pytest.mark.parametrize(
    ("pattern", "shift", "words"), [("%Y-%m-%d %I:%M", 0, "AM and PM"), ("%Y-%m-%d %H:%M", 14, "time zone")]
)
def test_hours_at_which_nobody_lives_earn_a_warning(pattern, shift, words):
    _, report = imported(written(lambda time: (time + timedelta(hours=shift)).strftime(pattern), calls=CALLS * 2))
    assert words in " ".join(report.warnings)
