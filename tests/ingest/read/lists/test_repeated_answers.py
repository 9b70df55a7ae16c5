"""Somebody sent the form twice."""

from datetime import datetime

import pytest

from hytasker_core.model.user_lists import Volunteer
from tests.support.clean_lists import PEOPLE, ROSTER, roster


@pytest.mark.parametrize(
    ("heading", "write"),
    [
        ("Timestamp", lambda at: f"{at:%Y-%m-%d %H:%M:%S}"),
        ("Timestamp", lambda at: f"{at:%Y/%m/%d %I:%M:%S %p} GMT+1"),
        ("Timestamp", lambda at: f"{at.month}/{at.day}/{at.year} {at.hour}:{at:%M:%S}"),
        ("Horodateur", lambda at: f"{at:%d/%m/%Y %H:%M}"),
        ("_submission_time", lambda at: at.isoformat()),
        ("Date", lambda at: f"{at:%d.%m.%Y}"),
        ("Submitted at", lambda at: f"{at:%b %d, %Y %H:%M}"),
    ],
)
@pytest.mark.parametrize("newest_first", [False, True])
def test_the_newer_of_two_answers_wins_wherever_it_stands(heading, write, newest_first):
    sent = [datetime(2024, *day, 9) for day in ((3, 9), (3, 10), (3, 11), (3, 12), (4, 2))]
    again = {name: [*cells, cells[2]] for name, cells in ROSTER.items()} | {heading: list(map(write, sent))}
    again["task_limit"][2], again["user_id"][4] = "7", "102"
    people, warnings = roster({name: cells[:: -1 if newest_first else 1] for name, cells in again.items()})
    assert set(people) == set(PEOPLE)
    assert f"00102 (line {2 if newest_first else 6})" in warnings


def test_with_no_times_the_lower_answer_wins_and_keeps_the_place_of_the_first():
    assert roster("id,reward\nAb,1\ncd,2\nab,3\n")[0] == (Volunteer("Ab", reward=3), Volunteer("cd", reward=2))
    people, warnings = roster("id,reward\nab,1\nab,1\n")
    assert people == (Volunteer("ab", reward=1),)
    assert "listed again with the same answers, such as line 2" in warnings


def test_an_older_answer_does_not_stand_in_for_a_newer_that_cannot_be_read():
    people, warnings = roster("id,reward\nab,1\ncd,2\nab,lots\n")
    assert (people, "line 4" in warnings) == ((Volunteer("cd", reward=2),), True)
