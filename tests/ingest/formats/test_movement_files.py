"""The same calls as phones, web services, data frames and spreadsheets keep them."""

import json
from datetime import timedelta
from types import SimpleNamespace

import numpy as np
import pyarrow as pa
import pytest

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.ingest.choices import FILE_NAME, FOLDER_NAME, FileChoices
from tests.support import file_forms
from tests.support.file_forms import gpx, grouped, json_lines, kml, tarred, track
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
    zipped,
)
from tests.support.movement_forms import (
    HEADER,
    IDS,
    PEOPLE,
    RECORDS,
    TIMES,
    USERS,
    WITH_IDS,
    WITH_POSITIONS,
    as_gpx,
    bare,
    by_day,
    each,
    points,
)


@pytest.mark.parametrize("form", [*WITH_IDS, *WITH_POSITIONS])
def test_every_form_gives_the_same_calls_and_no_warning(form):
    if form in WITH_IDS:
        dataset, report = imported(WITH_IDS[form])
    else:
        dataset, report = imported(WITH_POSITIONS[form], None)
    assert (calls_in(dataset), report.warnings) == (TRUTH, ())


def test_one_json_file_may_hold_the_towers_too():
    towers = [{"tower_id": name, "lat": lat, "lon": lon} for name, (lat, lon) in TOWERS.items()]
    assert calls_in(imported(json.dumps({"towers": towers, "calls": RECORDS}), None)[0]) == TRUTH


def test_long_ids_keep_their_digits_in_json():
    calls = json_lines(record | {"user_id": 10**18 + int(record["user_id"][1])} for record in RECORDS)
    assert imported(calls)[0].user_ids == tuple(str(10**18 + n) for n in range(5))


def test_a_damaged_line_or_point_costs_only_itself():
    dataset, report = imported(json_lines(RECORDS) + '{"user_id": "u1", "timest')
    assert (calls_in(dataset), drops(report)) == (TRUTH, {"line cannot be read": (1, "line 41")})
    files = each(as_gpx)
    files["u0.gpx"] = files["u0.gpx"].replace("<trkseg>", '<trkseg><trkpt lat="" lon="x"><time>soon</time></trkpt>')
    dataset, report = imported(files, None)
    assert (calls_in(dataset), drops(report)) == (TRUTH, {"no usable position": (1, "point 1 of u0.gpx")})


@pytest.mark.parametrize("pack", [zipped, tarred])
@pytest.mark.filterwarnings("ignore:Duplicate name")
def test_two_files_of_one_name_in_an_archive_are_both_read(pack):
    entries = SimpleNamespace(items=lambda: [("a.csv", call_text(calls=part)) for part in (CALLS[:9], CALLS[9:])])
    assert calls_in(imported(pack(entries))[0]) == TRUTH


def test_a_tar_that_ends_between_two_files_is_not_taken_for_whole():
    whole = tarred({"a.csv": CALL_TEXT, "b.csv": CALL_TEXT})
    with pytest.raises(HyTaskerError, match="cut short"):
        imported(whole[: whole.index(b"./b.csv")])


@pytest.mark.parametrize(
    ("kind", "base", "is_exact"),
    [(np.float64, 225_070_000_000, True), (np.float64, 2**60, False), (np.float32, 2**25, False)],
)
def test_ids_as_floats_are_whole_again_or_said_to_be_rounded(kind, base, is_exact):
    users = np.array([base + int(user[1]) for user in USERS], kind)
    dataset, report = imported(file_forms.parquet({"user": pa.array(users), "time": TIMES, "cell": IDS}))
    assert (dataset.user_ids == tuple(str(base + n) for n in range(5))) == is_exact
    assert ("rounded" not in str(report)) == is_exact


@pytest.mark.parametrize(
    ("header", "encoding"),
    [
        ("利用者ID,日時,基地局ID", "cp932"),
        ("ユーザーID,終了日時,開始日時,駅コード", "cp932"),
        ("用户编号,通话结束时间,通话开始时间,基站编号", "gb18030"),
        ("用戶,時間,基地台", "cp950"),
        ("사용자ID,종료일시,시작일시,기지국", "cp949"),
        ("Абонент,Время окончания,Время начала,Станция", "cp1251"),
        ("Kullanıcı,Bitiş zamanı,Tarih,İstasyon", "cp1254"),
        ("Użytkownik,Czas,Stacja", "cp1250"),
        ("المستخدم,الوقت,cell", "cp1256"),
        ("Usuário,Data fim,Data início,Estação", "cp1252"),
        ("kto,pabaiga,pradžia,kur", "utf-8"),
    ],
)
def test_headers_in_other_languages_with_the_end_before_the_start(header, encoding):
    names = header.split(",")
    end_column_count = len(names) - 3

    def write_call(user, start, tower):
        end = start + timedelta(seconds=20 + start.minute)
        return user, *[end] * end_column_count, start, tower

    calls = call_text(write_call, names)
    dataset, report = imported(calls.encode(encoding))
    assert (calls_in(dataset), report.warnings) == (TRUTH, ())
    assert names[0] in str(report)


@pytest.mark.parametrize(
    "names", [["渋谷", "品川", "池袋", "目黒"], ["北口", "南口", "東口", "西口"], ["本社", "x", "y", "z"]]
)
def test_a_short_file_in_cp932(names):
    towers = TOWER_TEXT
    calls = CALL_TEXT
    for old, new in zip(TOWERS, names, strict=True):
        towers = towers.replace(old, new)
        calls = calls.replace(old, new)
    assert calls_in(imported(calls, towers.encode("cp932"))[0]) == TRUTH


def test_numbered_downloads_are_copies_only_if_they_hold_the_same():
    files = {f"track ({user[1]}).gpx": as_gpx(group) for user, group in PEOPLE.items()}
    dataset, _ = imported(files | {"track.gpx": files["track (0).gpx"]}, None)
    assert (len(dataset.user_ids), len(dataset.calls)) == (5, 40)


def test_a_cell_too_many_at_the_end_is_no_row_name():
    calls = call_text(lambda *call: (CALLS.index(call) + 1, *call, "note"), ("id", *HEADER))
    with pytest.raises(HyTaskerError, match="more cells than columns"):
        imported(calls)


def test_pins_among_tracks_are_not_silently_taken_for_towers():
    pins = kml(file_forms.placemark(name, *at) for name, at in TOWERS.items())
    dataset, report = imported(zipped(each(as_gpx) | {"pins.kml": pins}), None)
    assert (calls_in(dataset), ["pins.kml came among" in warning for warning in report.warnings]) == (TRUTH, [True])


def test_one_persons_days_and_walks_are_not_taken_for_people():
    days = each(as_gpx, "{time:%Y-%m-%d}.gpx", lambda user, time, tower: time.date())
    walks = gpx(
        track(f"Walk {day}", points(group)) for day, group in grouped(lambda user, time, tower: time.day).items()
    )
    for calls in (zipped(days), walks):
        dataset, report = imported(calls, None)
        assert (len(dataset.user_ids), "one user" in report.warnings[0]) == (1, True)


def test_where_paths_leave_it_open_it_is_asked_and_the_answer_is_followed():
    calls = zipped(each(bare, "{user}/walk-{time:%A}.csv", by_day) | {"u0/walk-Extra.csv": bare(PEOPLE["u0"][::2])})
    for choice, users in {FOLDER_NAME: 5, FILE_NAME: 36}.items():
        assert len(imported(calls, calls_are=FileChoices(columns={"user": choice}))[0].user_ids) == users
    dataset, report = imported(zipped(each(bare, "{user}-{time:%a}.csv", by_day)))
    assert (calls_in(dataset), "the start of each file's name" in report.warnings[0]) == (TRUTH, True)
