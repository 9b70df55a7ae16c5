"""Columns, ids and coordinates."""

import re

import pytest

from hytasker_core.base.errors import HyTaskerError, QuestionError
from hytasker_core.cli.wording import with_flags
from hytasker_core.ingest.choices import FILE_NAME, Choices, FileChoices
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
    zipped,
)
from tests.support.tower_forms import SAME_TOWERS


def moved_to(lat, lon):
    return {name: (round(north - 40.72 + lat, 4), round(east + 74 + lon, 4)) for name, (north, east) in TOWERS.items()}


def renamed(in_calls, in_towers):
    calls = call_text(lambda user, time, tower: (user, time, in_calls[int(tower[1]) - 1]), separator=";")
    return calls, tower_text(lambda tower, *at: (in_towers[int(tower[1]) - 1], *at), separator=";")


@pytest.mark.parametrize(
    "header",
    [
        "USER ID,Time Stamp,TOWER ID",
        "Numéro de l'abonné,Date et heure de l'appel,Code antenne",
        "callingNumber,eventTime,firstCellId",
        "bikeid,started_at,start_station_id",
        "Teilnehmer,Zeitpunkt,Funkzelle",
        "id,when,where",
        "kto,kiedy,gdzie",
    ],
)
def test_columns_are_found_under_any_name_in_any_order(header):
    names = header.split(",")
    assert read(call_text(header=names)) == read(call_text(lambda *call: call[::-1], names[::-1])) == TRUTH


def test_other_parties_and_far_ends_are_passed_over():
    header = ["id", "called_msisdn", "user_type", "end_cell_id", "duration", "msisdn", "call_time", "cell_id"]
    assert read(call_text(lambda *call: (CALLS.index(call), "u9", "gold", "T1", 1.2345, *call), header)) == TRUTH


@pytest.mark.parametrize(
    ("header", "write"),
    [
        ("dest_msisdn,orig_msisdn,time,term_cell,orig_cell", lambda u, t, n: ("u9", u, t, "T1", n)),
        ("source,target,time,target_antenna,source_antenna", lambda u, t, n: (u, "u9", t, "T1", n)),
        ("cell_phone,time,cell", lambda *call: call),
        ("taxi,pickup_time,dropoff_lat,dropoff_lon,pickup_lat,pickup_lon", lambda u, t, n: (u, t, 41, -74, *TOWERS[n])),
        ("", lambda u, t, n: (u, f"{t:%Y%m%d}", f"{t:%H%M%S}", n)),
        ("", lambda u, t, n: (u, t, t.minute, n, 1.2345 + t.minute, 3.4567 + t.hour)),
    ],
)
def test_layouts_of_operators_and_fleets(header, write):
    assert read(call_text(write, header and header.split(","))) == TRUTH


def test_names_that_fit_equally_earn_a_warning():
    _, report = imported(
        call_text(lambda *call: (*call, f"T{call[1].hour % 4 + 1}"), ("user", "time", "red_cell", "blue_cell"))
    )
    assert "red_cell was taken, though blue_cell fits" in report.warnings[0]


@pytest.mark.parametrize("form", SAME_TOWERS)
def test_every_tower_table_gives_the_same_places(form):
    dataset, _ = imported(towers=SAME_TOWERS[form])
    assert (calls_in(dataset), dataset.towers.ids) == (TRUTH, tuple(TOWERS))


def test_the_sum_of_small_coordinates_is_no_tower_but_a_petrol_station_is():
    abidjan = tower_text(towers=moved_to(5.34, -4.02))
    assert len(imported(towers=abidjan + "Total,21.4,-16.1\n")[0].towers) == 4
    assert len(imported(towers=abidjan + "Total,5.35,-4.01\n")[0].towers) == 5


@pytest.mark.parametrize(("lat", "lon"), [(5.34, -4.02), (30.27, 120.15), (-33.93, 18.6), (-16.8, 179.99)])
def test_with_no_header_the_order_is_found_where_only_one_is_a_place(lat, lon):
    towers = moved_to(lat, lon)
    truth = read(towers=tower_text(towers=towers))
    for write in (lambda *tower: tower, lambda name, lat, lon: (name, lon, lat)):
        assert read(towers=tower_text(write, None, towers=towers)) == truth


def test_where_both_orders_are_on_land_it_is_asked():
    towers = tower_text(lambda name, lat, lon: (name, lon, lat), None, towers=moved_to(55.7, 37.6))
    with pytest.raises(QuestionError) as asked:
        imported(towers=towers)
    assert re.search(r"towers.csv.*--lat-first.*--lon-first", with_flags(asked.value.issue))
    assert imported(towers=towers, lat_first=False)[0].towers.lat == pytest.approx(55.7, abs=0.1)


def test_names_that_put_a_city_at_sea_are_believed_with_a_warning():
    dataset, report = imported(towers=tower_text(header=("id", "lon", "lat"), towers=moved_to(5.34, -4.02)))
    assert dataset.towers.lat.max() < 0
    assert "at sea" in report.warnings[0]


@pytest.mark.parametrize("header", [("id", "x", "y"), ("id", "lat", "lon"), None])
@pytest.mark.parametrize("number", [int, float])
def test_metres_are_refused(header, number):
    with pytest.raises(HyTaskerError, match=r"towers.csv.*metres"):
        imported(
            towers=tower_text(lambda name, lat, lon: (name, number(-lon * 7911.7), number(lat * 110777.7)), header)
        )


def test_a_tower_that_lost_its_sign_is_named():
    assert "(T2)" in imported(towers=TOWER_TEXT.replace("-74.0036", "74.0036"))[1].warnings[0]


@pytest.mark.parametrize(
    ("changed", "original"),
    [
        (["1.0", "2,0", "3.00", "4"], ["1", "2", "3", "4"]),
        (["7", "8", "9", "10"], ["007", "008", "009", "010"]),
        (["2,361", "2 362", "'2363", '="2364"'], ["2361", "2362", "2363", "2364"]),
        (["ADJAME", "cocody\u200b", "Le  Plateau", "Bie\u0301try"], ["Adjamé", "Cocody", "Le Plateau", "Biétry"]),
        (
            ["6.1201E+14", "6.12023E+14", "6,1204E+14", "1.2345E+4"],
            ["612010000000001", "612023456789012", "612040000000003", "12345"],
        ),
        (["612_5_1", "612:5:2", "612-05-3", "612/5/4"], ["612-5-1", "612-5-2", "612-5-3", "612-5-4"]),
    ],
)
def test_ids_match_whichever_file_a_spreadsheet_changed(changed, original):
    assert read(*renamed(changed, original)) == read(*renamed(original, changed)) == TRUTH


def test_ids_that_differ_as_text_stay_apart():
    ids = ["007", "7", "7.0", "NA"]
    assert read(*renamed(ids, ids)) == TRUTH


@pytest.mark.parametrize(
    ("in_calls", "in_towers"),
    [
        (["7.0", "07", "x", "y"], ["007", "7", "x", "y"]),
        (["007", "07", "x", "y"], ["7", "8", "x", "y"]),
        (["6.1201E+14", "6.1201E+14", "x", "y"], ["612010000000001", "612010000000002", "x", "y"]),
    ],
)
def test_an_ambiguous_id_is_dropped_and_never_guessed(in_calls, in_towers):
    assert drops(imported(*renamed(in_calls, in_towers))[1]) == {"id fits several towers": (20, "line 2")}


def test_no_id_in_common_shows_one_from_each_file():
    with pytest.raises(HyTaskerError, match=r"calls.csv and towers.csv have no tower id in common.*'X1'.*'T1'"):
        imported(CALL_TEXT.replace(",T", ",X"))


def test_an_id_at_two_positions_is_left_out_with_its_calls():
    dataset, report = imported(towers=TOWER_TEXT + "T1,40.8,-73.9\n")
    assert dataset.towers.ids == ("T2", "T3", "T4")
    assert drops(report) == {"tower has no usable position": (10, "line 2")}


def test_a_cell_is_known_by_its_area_too():
    towers = tower_text(
        lambda n, *at: (310, 4, int(n[1]) // 3, int(n[1]) % 2, *at), ("mcc", "net", "area", "cell", "lat", "lon")
    )
    apart = call_text(lambda u, t, n: (u, t, int(n[1]) // 3, int(n[1]) % 2), ("imsi", "time", "LAC", "CI"))
    joined = call_text(lambda u, t, n: (u, t, f"310-04-{int(n[1]) // 3}-{int(n[1]) % 2}"))
    assert read(apart, towers) == read(joined, towers) == TRUTH


def test_row_numbers_are_not_taken_for_tower_ids():
    towers = tower_text(lambda n, *at: (n[1], 5 - int(n[1]), *at), ("id", "cell_id", "lat", "lon"))
    assert read(call_text(lambda u, t, n: (u, t, 5 - int(n[1]))), towers) == TRUTH


def test_with_no_header_numbered_users_are_not_taken_for_numbered_towers():
    calls = call_text(lambda u, t, n: (int(u[1]) % 4 + 1, t, n[1]), None) + "1,2024-03-09 10:00:00,-1\n" * 9
    dataset, report = imported(calls, TOWER_TEXT.replace("T", ""))
    assert sorted(call[1:] for call in calls_in(dataset)) == sorted(call[1:] for call in TRUTH)
    assert "Column 3 was taken as the tower" in report.warnings[0]
    assert drops(report) == {"no tower recorded": (9, "line 41")}


@pytest.mark.parametrize(
    ("header", "write", "first_id"),
    [
        (("user", "time", "lat", "lng"), lambda u, t, n: (u, t, *TOWERS[n]), "40.7058N 73.9982W"),
        (("user", "time", "venue", "lat", "lng"), lambda u, t, n: (u, t, n, *TOWERS[n]), "T1"),
        (None, lambda u, t, n: (u, t, *TOWERS[n], n), "T1"),
        (None, lambda u, t, n: (u, "v" + n, "cafe", *TOWERS[n][::-1], -240, t), "vT1"),
    ],
)
def test_calls_with_coordinates_need_no_tower_table(header, write, first_id):
    dataset, _ = imported(call_text(write, header), None)
    assert (calls_in(dataset), dataset.towers.ids[0], len(dataset.towers)) == (TRUTH, first_id, 4)


def test_a_call_is_never_moved_far_to_where_its_id_usually_is():
    calls = call_text(
        lambda u, t, n: (u, t, "" if n == "T4" else "same", *TOWERS[n]), ("user", "time", "place", "lat", "lon")
    )
    assert read(calls, None) == TRUTH


def test_calls_with_only_coordinates_go_to_the_nearest_listed_tower():
    calls = call_text(lambda u, t, n: (u, t, TOWERS[n][0] + 0.001, TOWERS[n][1]), ("user", "time", "lat", "lon"))
    dataset, report = imported(calls + "u1,2024-03-09 10:00,41.5,-74\n")
    assert (calls_in(dataset), report.rows_dropped) == (TRUTH, 1)


def test_the_tower_table_of_another_city_is_refused_though_ids_match():
    calls = call_text(lambda u, t, n: (u, t, n, *TOWERS[n]), ("user", "time", "tower", "lat", "lon"))
    with pytest.raises(HyTaskerError, match="belong together"):
        imported(calls, tower_text(towers=moved_to(5.34, -4.02)))


@pytest.mark.parametrize("path", ["records/{}.csv", "{}/calls.csv"])
def test_a_file_for_each_user(path):
    def file_of(user):
        calls = [call for call in CALLS if call[0] == user]
        return call_text(
            lambda u, t, n: ("in", "u9", t, n), ("direction", "correspondent_id", "time", "antenna"), calls=calls
        )

    assert read(zipped({path.format(user): file_of(user) for user, _, _ in CALLS})) == TRUTH


def test_a_user_column_that_nothing_names_is_asked_for():
    calls = call_text(lambda u, t, n: (f"g{t.minute % 3}", u, t, n), ("crew", "who", "time", "tower"))
    with pytest.raises(QuestionError) as asked:
        imported(calls)
    assert [answer.options[0].value["user"] for answer in asked.value.issue.answers] == ["crew", "who", FILE_NAME]
    assert read(calls, calls_are=Choices().with_options(asked.value.issue.answers[1].options).calls) == TRUTH


@pytest.mark.parametrize(
    ("columns", "words"), [({"user": "nope"}, "no column 'nope'.*user_id"), ({"hat": "1"}, "'hat'")]
)
def test_a_wrong_choice_of_column_is_refused(columns, words):
    with pytest.raises(HyTaskerError, match=words):
        imported(calls_are=FileChoices(columns=columns))


def test_rounded_user_ids_earn_a_warning():
    assert "rounded" in imported(CALL_TEXT.replace("u1", "2.2501E+11"))[1].warnings[0]
