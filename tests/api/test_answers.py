"""The library reads `answers` as the commands read their flags, and names remedies as its own arguments."""

import argparse
import shlex

import pandas as pd
import pytest

from hytasker_core import HyTaskerError, Settings, compare, plan, sample_city
from hytasker_core.api.answers import read_answers
from hytasker_core.api.notices import with_arguments
from hytasker_core.base.issues import Issue, Option, Remedy
from hytasker_core.cli.reading_flags import add_reading_flags
from hytasker_core.cli.reading_options import dataset_flags
from hytasker_core.cli.wording import flags_of, with_flags

OPTIONS = [
    Option("day_first", False),
    Option("timezone", "Africa/Abidjan"),
    Option("nobody", ("-1",)),
    Option("leave_out", ("accuracy>1000",)),
    Option("columns", {"user": "the caller's id"}, "calls"),
    Option("columns", {"lat": ""}, "towers"),
    Option("header_line", 0, "towers"),
]


def test_options_written_as_flags_read_back_the_same_in_both_fronts():
    flags = flags_of(OPTIONS)
    parser = argparse.ArgumentParser()
    add_reading_flags(parser, tower_table=True)
    assert read_answers(flags, dataset_flags()) == OPTIONS
    assert parser.parse_args(shlex.split(flags)).reading_options == OPTIONS


@pytest.mark.parametrize(
    ("answers", "cause"),
    [
        ("--day", "--day is no flag"),
        ("--day-first --month-first", "not allowed with --day-first"),
        ("--day-first=1", "takes no value"),
        ("--timezone", "needs a value"),
        ("--timezone --day-first", "needs a value"),
        ("--header-line one", "not a whole number"),
        ("--hemisphere north", "not one of"),
        ("--column user", "not ROLE=NAME"),
        ("--ignore 'open", "closing quotation"),
    ],
)
def test_answers_that_cannot_be_followed_are_refused_with_the_cause(answers, cause):
    with pytest.raises(HyTaskerError, match=cause):
        read_answers(answers, dataset_flags())


def test_each_front_words_one_issue_in_its_own_way():
    issue = Issue("example", "Move it", Remedy.naming("move"), ", or undo twice", Remedy.naming("undo", "undo"), ".")
    assert str(issue) == "Move it, or undo twice."
    assert with_flags(issue) == "Move it (--move ID WORKER), or undo twice (--undo --undo)."
    assert with_arguments(issue) == "Move it (moves={TASK: WORKER}), or undo twice (undo=2)."


def test_a_users_text_that_looks_like_a_flag_stays():
    assert str(Issue("example", "No column is called (--x).")) == "No column is called (--x)."


def test_errors_of_the_library_name_arguments():
    with pytest.raises(HyTaskerError, match=r"Add one \(streets=\.\.\.\)"):
        compare(sample_city(), Settings(distance="streets"))
    with pytest.raises(HyTaskerError, match=r"Give a roster \(roster=\.\.\.\)"):
        plan(tasks=pd.DataFrame({"lat": [5.3301], "lon": [-4.0102]}))
