"""The page for a funder."""

import html
import re

from hytasker_core.figures.funder import FunderPage
from hytasker_core.model.settings import UNPAID
from hytasker_core.reports.funder import options_table
from hytasker_core.services.what_ifs import PlannedAlternative, proposal_for
from tests.support.cities import AWKWARD_TEXT
from tests.support.what_ifs import alternative


def planned(name, **settings):
    return alternative(name, PlannedAlternative, "hytasker-plus", **settings)


def words_of(page):
    body = page.decode().partition("<body>")[2]
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", body)).split())


def test_it_gives_the_figures_worked_by_hand_in_plain_words():
    options = [planned("Small", budget=10), planned("Full", budget=70), planned("Cheap", budget=70, reward_per_km=5)]
    proposal = proposal_for(options, asked_for=1)
    assert options_table(proposal).drop("On 8 days in 10").T.to_numpy().tolist() == [
        ["$10", "2 of 4", "$10", "$5", ""],
        ["$70", "4 of 4", "$50", "$12.50", ""],
        ["$70", "4 of 4", "$30", "$7.50", "$5 a km"],
    ]
    assert [option.name for option in proposal.options_on_curve] == ["Small", "Full"]
    page = FunderPage(proposal).html()
    words = words_of(page)
    assert "With $70, we expect to get 4 of our 4 tasks done in one day. We expect to spend $50 of it" in words
    assert "We recruit 1 person, for $10 in all" in words
    assert "We ask for Full" in words
    assert "(4 of 4) is about $50" in words
    assert re.findall(r"seed|γ|μ|HyTasker|olga|tower", words) == []
    assert page.count(b'src="data:image/png') == 2


def test_unpaid_volunteers_have_no_budget_curve():
    page = FunderPage(proposal_for([planned("Only", **UNPAID)], asked_for=0)).html()
    assert "With unpaid volunteers, we expect to get 4 of our 4 tasks" in words_of(page)
    assert page.count(b"<img") == 1


def test_names_titles_and_currencies_stay_text():
    options = [planned(name, currency="<i>", budget=10 * number) for number, name in enumerate(AWKWARD_TEXT[:4])]
    page = FunderPage(proposal_for(options, asked_for=0)).html("</title><script>")
    assert all(text in words_of(page) for text in [*AWKWARD_TEXT[:4], "</title><script>", "10 <i>"])
    assert re.findall(rb"<(?:b|i|script)>", page) == []
