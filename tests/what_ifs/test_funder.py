"""The page for a funder."""

import html
import re
from dataclasses import replace
from pathlib import Path

import pytest

from hytasker_core.figures.funder import FunderPage
from hytasker_core.model.dataset import NO_CALLS
from hytasker_core.model.settings import UNPAID
from hytasker_core.model.user_lists import UserLists
from hytasker_core.reports.funder import options_table, unspent_warning, usual_title
from hytasker_core.services.comparisons import Trial
from hytasker_core.services.plans import planner_for, settings_without_calls
from hytasker_core.services.what_ifs import PlannedAlternative, proposal_for, variations_of
from tests.support.cities import AWKWARD_TEXT, SMALL_FLAGS
from tests.support.walks import task, walker
from tests.support.what_ifs import alternative


def planned(name, **settings):
    return alternative(name, PlannedAlternative, "hytasker-plus", **settings)


def words_of(page):
    body = page.decode().partition("</button>")[2]
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", body)).split())


def test_it_gives_the_figures_worked_by_hand_in_plain_words():
    options = [planned("Small", budget=10), planned("Full", budget=70), planned("Cheap", budget=70, reward_per_km=5)]
    proposal = proposal_for(options, asked_for=1)
    assert options_table(proposal).drop("Likely range").T.to_numpy().tolist() == [
        ["$10", "2 of 4", "$10", "$5", "$10 a km"],
        ["$70", "4 of 4", "$50", "$12.50", ""],
        ["$70", "4 of 4", "$30", "$7.50", "$5 a km"],
    ]
    assert [option.name for option in proposal.options_on_curve] == ["Small", "Full"]
    assert [unspent_warning(option)[:54] for option in proposal.options[::2]] == [
        "",
        "This option is expected to spend only $30 of its $70. ",
    ]
    page = FunderPage(proposal).html()
    words = words_of(page)
    assert "With $70, we expect to get 4 of our 4 tasks done in one day. We expect to spend $50 of it" in words
    assert "We recruit 1 person, for $10 in all" in words
    assert "We ask for Full" in words
    assert "(4 of 4) is about $50" in words
    assert re.findall(r"seed|γ|μ|HyTasker|olga|tower", words) == []
    assert page.count(b'src="data:image/png') == 2


@pytest.mark.parametrize(("name", "title"), [("porto", "A sensing campaign: porto"), ("x.csv", "A sensing campaign")])
def test_the_title_names_a_town_and_never_a_file(name, title):
    option = planned("Only")
    trial = replace(option.trial, dataset=replace(option.trial.dataset, name=name, files=(name,)))
    assert usual_title(replace(option, trial=trial).result()) == title


def test_unpaid_volunteers_have_no_budget_curve():
    page = FunderPage(proposal_for([planned("Only", **UNPAID)], asked_for=0)).html()
    assert "With unpaid volunteers, we expect to get 4 of our 4 tasks" in words_of(page)
    assert page.count(b"<img") == 1


def test_made_up_volunteers_with_no_calls_have_a_curve_and_no_range():
    lists = UserLists((task(1), task(2)), (walker("made-up-1"),))
    trial = Trial(NO_CALLS, settings_without_calls(lists, {"budget": 50}), lists)
    page = FunderPage(proposal_for(variations_of(planner_for(trial), []), asked_for=0)).html()
    assert "Symbols: On a route." in html.unescape(page.decode())  # Neither the route nor the home that it starts at.
    words = words_of(page)
    assert words.startswith("A sensing campaign With $50, we expect to get 2 of our 2 tasks done")
    assert "We send 1 volunteer on planned routes of 2 km in all, for $10 a km." in words
    assert "(2 of 2) is about $20" in words
    assert "made-up people" in words


def test_names_titles_and_currencies_stay_text():
    options = [planned(name, currency="<i>", budget=10 * number) for number, name in enumerate(AWKWARD_TEXT[:4])]
    page = FunderPage(proposal_for(options, asked_for=0)).html("</title><script>", about="<b>us</b>")
    assert all(text in words_of(page) for text in [*AWKWARD_TEXT[:4], "</title><script>", "<b>us</b>", "10 <i>"])
    assert re.findall(rb"<(?:b|i|script)>", page) == []


def test_the_command_sets_its_what_ifs_beside_the_plan(hytasker):
    what_ifs = ["--what-if", "budget=30", "--what-if", "Plan B: early: dispatch-time=15:00, task_fee = 1"]
    hytasker("plan", *SMALL_FLAGS, "--method", "par", "--funder", "funder.html", *what_ifs)
    words = words_of(Path("funder.html").read_bytes())
    assert "We ask for Our plan Half the budget Plan B: early Budget $60 $30 $60" in words
    assert "$1 a task, dispatch time 15:00" in words
    assert "made-up people" in words
    assert "app users" in words


@pytest.mark.parametrize(
    ("flags", "complaint"),
    [
        (["--what-if", "budget=1"], "--funder"),
        (["--funder", "funder.pdf"], ".html"),
        (["--funder", "f.html", "--what-if", "more money"], "changes no setting"),
        (["--funder", "f.html", "--what-if", "budget=1,500"], "without a comma"),
        (["--funder", "f.html", "--what-if", "gamma=7"], "from 0 to 1"),
        (["--funder", "f.html", *["--what-if", "budget=1"] * 4], "room for 3"),
    ],
)
def test_the_command_refuses_what_it_cannot_read(hytasker, flags, complaint):
    assert complaint in hytasker("plan", *flags, fails=True)
    assert list(Path().iterdir()) == []
