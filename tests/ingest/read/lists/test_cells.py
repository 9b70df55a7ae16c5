"""Blanks, sums of money, rates and phone numbers, as people type them into a list."""

import numpy as np
import pytest

from hytasker_core.ingest.values.answers import Sums
from tests.support.clean_lists import LAT, LON, NAMES, PEOPLE, ROSTER, TASKS, roster, tasks
from tests.support.made_up_calls import CALL_TEXT, TOWERS, imported


@pytest.mark.parametrize(
    "blank", ["n/a", "N/A", "NA", "n.a.", "-", "--", "—", "?", "#N/A", "none", "NULL", "néant", " "]
)
def test_a_way_of_saying_nothing_drops_nobody(blank):
    filled = {name: [cell or blank for cell in cells] for name, cells in ROSTER.items()}
    assert roster({**filled, "start_lat": [blank] * 4, "start_lon": [blank] * 4}) == (PEOPLE, "")
    columns = {"name": NAMES, "tower_id": [blank, *list(TOWERS)[1:]], "count": [blank, "1", blank, "1"]}
    assert tasks({**columns, "lat": [LAT[0], *[blank] * 3], "lon": [LON[0], *[blank] * 3]}) == (TASKS, "")


def test_a_cell_that_this_kind_of_worker_has_no_use_for_drops_nobody():
    odd = {"task_limit": ["0", "as I pass", "2", "5"], "reward": ["750", "1500", "by the km", "by the km"]}
    assert roster({**ROSTER, **odd, "start_tower": ["anywhere", "", "T2", "T4"]})[0] == PEOPLE


def test_a_limit_past_the_longest_route_keeps_the_person():
    people, warnings = roster({**ROSTER, "task_limit": ["", "", "2 tasks", "200"]})
    assert ([person.task_limit for person in people], "count as 100" in warnings) == ([None, None, 2, 100], True)


@pytest.mark.parametrize(
    "written",
    [
        "₦750|₦1,500", "N750|N1500", "750 FCFA|1 500 FCFA", "750 F CFA|1.500 F CFA", "₹ 750|Rs. 1,500",
        "KSh 750/=|1500/-", "R$ 750,00|R$ 1.500,00", "750.00|1,500.00", "GH₵750|GH₵ 1500", "750 zł|1500 zł",
        "750円|1,500円", "US$750|1500 USD", "CHF 750.-|CHF 1'500.-", "750 naira|1500 Naira",
        "750,00\xa0€|1\u202f500,00\xa0€", "750.000 TND|1500.000 TND", "7.5E+02|1.5e3",
    ],
)  # fmt: skip
def test_a_reward_in_any_currency(written):
    assert roster({**ROSTER, "reward": [*written.split("|"), "", ""]}) == (PEOPLE, "")


@pytest.mark.parametrize(
    "written", ["5/km", "5 per task", "₦5k", "5k", "$2M", "10%", "5-10", "50¢", "5 km", "(5)", "two"]
)
def test_what_is_no_flat_sum_is_not_read_as_one(written):
    assert np.isnan(Sums.of([written]).values[0])


def test_shares_and_percentages_may_be_mixed():
    for rates in (["90", "0.75"], ["0,9", "75 %"]):
        assert roster({**ROSTER, "acceptance_rate": ["100", "1", *rates]})[0][2:] == PEOPLE[2:]


def test_rewards_that_may_be_misread_are_told():
    people, warnings = roster({**ROSTER, "reward": ["750", "1,500", "", ""]})
    assert (people, "was read as 1500" in warnings) == (PEOPLE, True)
    assert "nothing is converted" in roster({**ROSTER, "reward": ["$750", "€1500", "", ""]})[1]
    assert Sums.of(["1,00,000", "1.000.000", "12.125", "12.50"]).values == [100_000, 1e6, 12.125, 12.5]


def test_phone_numbers_match_however_they_are_typed():
    city = imported(CALL_TEXT.replace("\nu", "\n234803123450"))[0]
    typed = ["+234 803 123 4500", "0803-123-4501", "(0803) 1234502", "002348031234503", "8031234504"]
    assert [person.user for person in roster({"phone": typed}, city)[0]] == [*city.user_ids[:4], "8031234504"]


def test_a_total_row_that_sums_the_coordinates_is_no_task():
    found, warnings = tasks({"name": [*NAMES, "Total"], "lat": [*LAT, "62.9"], "lon": [*LON, "-96.0"]})
    assert found == TASKS
    assert "total row, such as line 6" in warnings


@pytest.mark.parametrize("proof", ["0.375", ".375", "1.2345", "1234.567"])
def test_any_figure_that_cannot_be_thousands_shows_that_its_mark_is_decimal(proof):
    assert Sums.of(["1.125", proof]).values == [1.125, float(proof)]
