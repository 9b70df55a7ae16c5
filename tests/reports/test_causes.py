"""Each cause that a sentence gives, on a street where it can be worked out by hand."""

from dataclasses import replace

import numpy as np
import pytest

from hytasker_core import Settings
from hytasker_core.model.user_lists import Kind, ListedTask, Terms, UserLists, Volunteer
from hytasker_core.reports.causes import causes, hybrid_gap_note, where_recruits_worked
from hytasker_core.reports.headline import headline
from hytasker_core.reports.lesson import _who_goes_out
from hytasker_core.reports.task_fates import fates, tasks_at
from hytasker_core.simulation.comparison import Trial
from tests.support.cities import city, day

THREE = ("opp", "par", "hytasker")
WORTHS = [ListedTask(tower, terms=Terms(worth=worth)) for tower, worth in (("A", 5), ("E", 7), ("C", 0))]
HABITS = [("pat", "A"), ("pat", "A"), ("pat", "C"), ("olga", "E"), ("omar", "F")]


def played(tasks, methods=THREE, limit=3, recruits=("olga", "omar"), pinned=(), **settings):
    """Towers A to F lie 1 km apart. Pat starts at A and ranges to C. Olga passes E every day, and Omar F."""
    calls = [(who, number, f"1{hour}:00", at) for number in range(4) for who, at in HABITS for hour in range(4)]
    data = city({name: (km, 0) for km, name in enumerate("ABCDEF")}, calls)
    roster = [Volunteer(name, Kind.OPPORTUNISTIC) for name in recruits]
    roster.append(Volunteer("pat", Kind.PARTICIPATORY, task_limit=limit))
    user_lists = UserLists(
        tuple(ListedTask(one) if isinstance(one, str) else one for one in tasks), tuple(roster), frozenset(pinned)
    )
    return Trial(data, Settings(test_day=day(3), **{"budget": 50} | settings), user_lists).compare(methods)


@pytest.mark.parametrize(
    ("comparison", "told"),
    [
        (played("AEF", budget=10), "The money pays for 1 recruit. Their ways missed 2 tasks."),
        (played("AEF"), "Everybody was recruited (2). Their ways missed 1 task."),
        (played("EEF"), "2 recruits passed every task."),
        (played("E", budget=9), "The budget pays for no recruit."),
        (played("E", recruits=()), "There is nobody to recruit."),
    ],
)
def test_why_recruits_alone_did_what_they_did(comparison, told):
    assert causes(comparison)["opp"] == told


@pytest.mark.parametrize(
    ("comparison", "told"),
    [
        (played("AAB"), "1 of the 3 can be sent. 2 tasks cost nothing, because a worker stood there."),
        (played("AAB", task_fee=1), "1 of the 3 can be sent."),
        (played("BEF"), "Only 1 of the 3 can be sent, so $40 stays unspent. They missed 2 where none of them goes."),
        (
            played("BBC", limit=2, budget=10),
            "Only 1 of the 3 can be sent. They missed 1 because those near were at their task limit.",
        ),
        (played("BC", budget=15), "1 of the 3 can be sent. They missed 1 when the money ran out."),
        (played("BC", speed_kmh=1.5), "1 of the 3 can be sent. They missed 1 because nobody could do it in time."),
        (played("A", mu=0, sigma=0), "1 can be sent, but nobody accepts a route."),
        (played("BE", pinned=["olga"]), "$10 went to 1 pinned recruit, who did 1 task. 1 of the 3 can be sent."),
    ],
)
def test_why_sent_workers_alone_did_what_they_did(comparison, told):
    assert causes(comparison)["par"] == told


@pytest.mark.parametrize(
    ("comparison", "told"),
    [
        (
            played("ABEEF"),
            "2 recruits did 3 tasks, 3 of which sending alone missed. "
            "Sent workers did 2 tasks, 2 of which recruits alone missed.",
        ),
        (played("ABEEF", ["hytasker"]), "2 recruits did 3 tasks. Sent workers did 2 tasks."),
        (played("AB"), "It recruited nobody. Sent workers did 2 tasks, 2 of which recruits alone missed."),
        (played("E"), "1 recruit did 1 task, 1 of which sending alone missed. Nobody was sent."),
    ],
)
def test_what_each_kind_added_to_the_mix(comparison, told):
    assert causes(comparison)["hytasker"] == told


@pytest.mark.parametrize(
    ("comparison", "told"),
    [
        (played("ABEEF"), "Mixing pays: HyTasker did 5 of 5 tasks, recruits alone 3 and sent workers alone 2."),
        (played("AB"), "Nothing was mixed: HyTasker did 2 of 2 tasks, sent workers alone 2 and recruits alone 0."),
        (played("BE", pinned=["olga"]), "PAR did 2 of 2 tasks, HyTasker 2 and recruits alone 1."),
        (played(WORTHS), "Mixing pays: HyTasker did tasks worth 12 of 12, recruits alone 7 and sent workers alone 5."),
        (played("AE", [*THREE, "hytasker-equal"]), "HyTasker with equal weights 2, recruits alone 1"),
        (played("A" + "E" * 20), "Mixing gains little: HyTasker did 21 of 21 tasks, recruits alone 20 and sent"),
        (played("AEE", ["opp", "par"]), "Recruits alone did 2 of 3 tasks and sent workers alone 1."),
        (played("AE", [*THREE, "hytasker-plus"]), "HyTasker did 2 of 2 tasks, HyTasker+ 2, recruits alone 1 and"),
    ],
)
def test_the_headline_names_every_method_that_ran(comparison, told):
    assert told in headline(comparison)


def test_a_gain_of_nothing_and_a_crowd_of_methods_are_told_as_they_are():
    comparison = played("ABEEF")
    mixed = comparison.outcomes["hytasker"]
    level = replace(comparison, outcomes=comparison.outcomes | {"par": replace(mixed, method="par", recruits=())})
    assert headline(level).startswith("Mixing gains no task")
    dearer = replace(mixed, method="opp", recruiting_cents=mixed.recruiting_cents + 10_00)
    assert headline(replace(comparison, outcomes=comparison.outcomes | {"opp": dearer})).startswith("Mixing only saves")
    crowd = {f"Mine {number}": replace(mixed, method=f"Mine {number}") for number in range(10)}
    told = headline(replace(comparison, outcomes=comparison.outcomes | crowd))
    assert told.endswith("Mine 6 5, recruits alone 3, sent workers alone 2 and 3 other methods.")


def test_refusals_are_named_where_they_are_the_cause():
    comparison = played("BEF")
    sent = comparison.campaign.participatory
    three = replace(comparison.campaign, participatory=replace(sent, ids=(*sent.ids, "pia", "pim")))
    told = causes(replace(comparison, campaign=three, accepts=np.array([True, False, False])))["par"]
    assert told.startswith("3 can be sent, and only 1 accepts, so $40 stays unspent.")


def test_the_gap_between_the_hybrids_is_called_luck_only_where_both_ran():
    assert hybrid_gap_note(played("AE")) == ""
    assert "mostly luck" in hybrid_gap_note(played("AE", ["hytasker", "bp-hybrid"]))


def test_the_claim_of_the_papers_figure_is_judged_by_the_run():
    both = ["hytasker", "bp-hybrid"]
    told = where_recruits_worked(played("AAAAAEEEEE", both, limit=5))
    assert "holds: of what HyTasker did outside the orange, recruits did 100%, and of what it did inside, 0%." in told
    assert told.endswith("That does not show: its recruits did 100% outside.")
    comparison = played("AAAAAEEEEE", both, limit=5)
    mixed = comparison.outcomes["hytasker"]
    swapped = replace(comparison, outcomes={"hytasker": replace(mixed, tasks=mixed.tasks[::-1])})
    assert "Here that does not show" in where_recruits_worked(swapped)
    assert "so few tasks done outside" in where_recruits_worked(played("AAAAA", limit=5))
    assert where_recruits_worked(played("AE", ["opp"])) == ""


def test_what_each_method_did_with_a_task_and_what_it_cost():
    comparison = played("ABCEED", budget=30)
    assert tasks_at(comparison.campaign, 4) == [3, 4]
    assert fates(comparison, 0)["par"] == "Done by sent worker pat at 17:00. It was free, because they stood there."
    assert fates(comparison, 1)["par"].endswith("It added nothing to their pay, because it lay on their way.")
    assert fates(comparison, 2)["par"].endswith("That stop added $10 to their pay, for 1 task.")
    assert fates(comparison, 3)["opp"] == "Done by recruit olga at 10:00. Their $10 paid for 2 tasks."
    assert fates(comparison, 2)["opp"].endswith("nobody was sent out. Sending pat would have cost $20.")
    assert fates(comparison, 5)["par"].endswith("No money would have got a sent worker there.")
    assert fates(played("CC"), 0)["par"].endswith("That stop added $20 to their pay, for 2 tasks.")
    assert fates(played("C", reward_per_km=0), 0)["par"].endswith("because travel is not paid.")
    assert fates(played(WORTHS), 2)["opp"].endswith("Its worth is 0.")
    assert fates(played("BBC", limit=2), 2)["par"].endswith("would have cost $10, and broken their limits.")


def test_workers_with_no_line_on_the_map_are_accounted_for():
    campaign = played("A").campaign
    standing, travelling = (played(tasks).outcomes["par"].dispatch.routes for tasks in ("A", "B"))
    assert _who_goes_out(campaign, travelling) == "1 worker travels, for $10."
    assert (
        _who_goes_out(campaign, [*travelling, *standing, *standing])
        == "1 worker travels, for $10. Another 2 stood at their tasks."
    )
