"""Each misreading is corrected or asked about, each answer settles its issue, and harmless oddities earn no warning."""

import argparse
import shlex
from datetime import date, timedelta

import pytest

from hytasker_core.base.errors import HyTaskerError, QuestionError
from hytasker_core.cli.reading_flags import add_reading_flags, choices_from
from hytasker_core.cli.wording import remedy_flags, with_flags
from hytasker_core.ingest.choices import Choices
from hytasker_core.ingest.importers.day_calls import read_day_calls
from tests.support.doubtful_calls import ASKED, CALLS, HARMLESS, HOME, MENDED, TOWERS, TOWN, text
from tests.support.made_up_calls import imported, source
from tests.support.townsfolk import CENTRES, town


def keywords(choices):
    """Choices as the keywords that `Town.read` takes."""
    fields = dict(vars(choices))
    fields["calls_are"] = fields.pop("calls")
    fields["towers_are"] = fields.pop("towers")
    return fields


def read(calls, towers="", choices=Choices()):  # noqa: B008
    """The town's calls as they are imported, and the issues. Calls with coordinates get no tower table."""
    if isinstance(calls, str) and "_lat" in calls[:80]:
        towers = None
    return TOWN.read(calls, towers, **keywords(choices))


def by_flags(flags):
    """The choices that a command line makes."""
    parser = argparse.ArgumentParser()
    add_reading_flags(parser, tower_table=True)
    return choices_from(parser.parse_args(shlex.split(flags)))


def check_answers(issue, calls, towers=""):
    """A button and its flags say the same, and the question does not come back."""
    for answer in issue.answers:
        assert by_flags(remedy_flags(answer)) == Choices().with_options(answer.options)
        assert issue.message not in str(read(calls, towers, by_flags(remedy_flags(answer)))[1])


@pytest.mark.parametrize("case", MENDED)
def test_the_likelier_reading_is_taken_and_told(case):
    calls, words = MENDED[case]
    found, (issue,) = read(calls)
    assert sorted((user.lstrip("+"), *rest) for user, *rest in found) == TOWN.truth
    assert [word for word in words.split() if word not in issue.message] == []
    assert read(calls, choices=Choices().with_options(issue.answers[0].options)) == (found, ())
    assert read(calls, choices=Choices().with_options(issue.answers[1].options))[0] != found
    check_answers(issue, calls)


@pytest.mark.parametrize("case", ASKED)
def test_what_the_file_leaves_open_is_asked_and_the_answer_gives_the_truth(case):
    calls, towers, words, flags = ASKED[case]
    issue, *_ = read(calls, towers)[1]
    assert [word for word in words.split() if word not in with_flags(issue)] == []
    check_answers(issue, calls, towers)
    if flags:
        assert flags in [remedy_flags(answer) for answer in issue.answers]
        assert read(calls, towers, by_flags(flags)) == (TOWN.truth, ())


@pytest.mark.parametrize("case", HARMLESS)
def test_what_the_file_settles_is_read_rightly_with_no_warning(case):
    assert read(HARMLESS[case]) == (TOWN.truth, ())


@pytest.mark.parametrize("zone", CENTRES)
def test_clean_towns_earn_no_warning_and_shifted_hours_do(zone):
    for seed in range(5):
        place = town(zone, seed, people=3 + 4 * seed, calls_a_day=1 + seed)
        assert place.read() == (place.truth, ())
    _, issues = place.read(place.text(write=lambda u, t, n: (u, place.naive(t), n)))
    assert bool(issues) == (zone != "Europe/Paris"), "an hour's shift cannot be seen"


@pytest.mark.parametrize(("zone", "side"), [("America/Sao_Paulo", "SW"), ("Australia/Sydney", "SE")])
def test_a_lost_sign_that_lands_at_sea(zone, side):
    place = town(zone)
    towers = place.tower_text(write=lambda n, y, x: (n, -y, x))
    issue, *_ = place.read(towers=towers)[1]
    assert ("lat and lon put the places at sea" in issue.message, f"--hemisphere {side}" in with_flags(issue)) == (
        True,
        True,
    )
    assert place.read(towers=towers, hemisphere=side) == (place.truth, ())


def test_offsets_show_that_a_town_on_land_is_the_wrong_one():
    place = town("Europe/Paris")
    calls = place.text(write=lambda u, t, n: (u, place.aware(t, "Europe/Paris").isoformat(), n))
    towers = place.tower_text("id,WKT", lambda n, y, x: (n, f"POINT({y} {x + 8})"))
    (issue,) = place.read(calls, towers)[1]
    found, issues = place.read(calls, towers, **keywords(Choices().with_options(issue.answers[0].options)))
    assert ([call[:3] for call in found], issues) == ([call[:3] for call in place.truth], ())


def test_names_that_fit_equally_are_told_of_times_and_in_the_calls_of_a_day():
    calls = text("user,red_time,blue_time,cell", lambda u, t, n: (u, t, t + timedelta(minutes=t.second - 30), n))
    (issue,) = read(calls)[1]
    assert "red_time was taken as the time and not blue_time" in issue.message
    towers = imported(text(), TOWN.tower_text())[0].towers
    calls = source(text("user,time,red_cell,blue_cell", lambda u, t, n: (u, t, n, HOME[u])))
    (issue,) = read_day_calls([calls], towers, date(2024, 3, 8))[1].notices
    assert "red_cell was taken, though blue_cell fits" in issue.message
    assert (
        read_day_calls([calls], towers, date(2024, 3, 8), Choices().with_options(issue.answers[1].options))[1].notices
        == []
    )


def test_counts_from_2001_get_a_warning():
    calls = text(write=lambda u, t, n: (u, int(TOWN.aware(t).timestamp()) - 978_307_200, n))
    assert "count from 2001" in read(calls)[1][0]


def test_calls_that_happen_to_repeat_are_kept():
    hourly = text(write=lambda u, t, n: (u, f"{t:%F %H}:00", n), calls=sorted(CALLS + CALLS[::3]))
    texts = {
        "calls.csv": text(),
        "texts.csv": text(calls=[*CALLS[::150], *((u, t + timedelta(seconds=9), n) for u, t, n in CALLS[:300])]),
    }
    for calls, count in ((hourly, 512), (text(calls=CALLS + CALLS[::40]), 394), (texts, 687)):
        found, issues = read(calls)
        assert (len(found), issues) == (count, ())


@pytest.mark.parametrize(
    "names",
    [
        ["NA", "JB", "KO"],
        ["0", "1", "2"],
        ["0", "137", "274"],
        ["ios_9f54d8", "ios_10889575", "iPhone Anna"],
        ["1.1", "1.2", "2.1"],
    ],
)
def test_ids_that_only_look_odd_are_people(names):
    found, issues = read(
        text(write=lambda u, t, n: (names[int(u) - 101], t, n), calls=[c for c in CALLS if c[0] < "104"])
    )
    assert ({call[0] for call in found}, issues) == ({*names}, ())


CROWD = town(people=150, days=2)


def test_a_group_taken_for_a_person_is_seen_to_jump():
    calls = CROWD.text("user_id,time,cell,seat", lambda u, t, n: (f"fleet{int(u) % 2}", t, n, u))
    found, (issue,) = CROWD.read(calls)
    assert (found, "seat was taken as the user" in issue.message) == (CROWD.truth, True)
    (issue,) = CROWD.read(CROWD.text(write=lambda u, t, n: (f"fleet{int(u) % 2}", t, n)))[1]
    assert "by user_id at tower_id, people jump" in issue.message


def test_odd_movement_is_not_mended_by_a_column_that_only_hides_it():
    jumping = CROWD.text("user_id,time,cell,trip", lambda u, t, n: (f"fleet{int(u) % 2}", t, n, f"{u}-{t.day}"))
    assert {call[0] for call in CROWD.read(jumping)[0]} == {"fleet0", "fleet1"}
    still = text("user_id,time,cell,route,bike_id", lambda u, t, n: (u, t, HOME[u][1:], n[1:], f"b{t.second % 5}"))
    found, (issue,) = TOWN.read(still, TOWN.tower_text().replace("T", ""))
    assert {(user, *at) for user, _, *at in found} == {(user, *TOWERS[tower]) for user, tower in HOME.items()}
    assert "nobody ever moves" in issue.message


@pytest.mark.parametrize(
    ("place", "header", "write"),
    [
        (TOWN, "time,station,member_casual", lambda u, t, n: (t, n, ["member", "casual"][int(u) % 2])),
        (TOWN, "VendorID,time,site", lambda u, t, n: (1 + int(u) % 2, t, n)),
        (TOWN, "device,time,cell", lambda u, t, n: (["Android", "iOS"][int(u) % 2], t, n)),
        (CROWD, "time,cell", lambda u, t, n: (t, n)),
    ],
)
def test_a_file_of_many_people_with_no_id_is_refused(place, header, write):
    with pytest.raises(QuestionError, match=r"Nothing in calls.csv tells users apart") as asked:
        place.read(place.text(header, write))
    found, _ = place.read(
        place.text(header, write), calls_are=Choices().with_options(asked.value.issue.answers[0].options).calls
    )
    assert len(found) == len(place.calls)


@pytest.mark.parametrize(
    ("flags", "words"),
    [("--leave-out nope=1", "no column for 'nope=1'"), ("--leave-out user_id", "COLUMN=VALUE"),
     ("--leave-out 'user_id>x'", "COLUMN>NUMBER"), ("--tower-coordinates-in furlongs", "cannot be in 'furlongs'"),
     ("--tower-coordinates-in 99999", "not one that is known"),
     ("--column user=1 --column tower=3 --column called=3", "came in")],
)  # fmt: skip
def test_an_answer_that_cannot_be_followed_is_refused(flags, words):
    with pytest.raises(HyTaskerError, match=words):
        read(text(), choices=by_flags(flags))
