"""Results, parts of routes and moves by hand."""

from dataclasses import replace
from datetime import time
from itertools import pairwise

import numpy as np
import pytest

from hytasker_core import HyTaskerError
from hytasker_core.figures.scenes.plan import day_scene
from hytasker_core.loading.files.source import Source
from hytasker_core.loading.lists.returns import read_returns
from hytasker_core.planning.day import CampaignDay
from hytasker_core.planning.moves import Move
from hytasker_core.planning.requests import Request, carry_out, take_back
from hytasker_core.sheets import day as sheets
from hytasker_core.sheets.handouts.content import handouts
from hytasker_core.sheets.handouts.files import gpx
from hytasker_core.storage.campaign_file import campaign_file
from tests.planning.test_day import reopened
from tests.planning.test_requests import after
from tests.walks import at, commuter, keeps_rules, pay_for, planner, random_lists, task, walker

SEND = Request(send_at=time(8))


@pytest.fixture(scope="module")
def sent():
    """Ana walks east to t1, t2 and t3 and back. Bo walks north to t4. Cy passes t5 on the way to work."""
    tasks = [task(1, name="Mill"), task(2, name="Park"), task(3), task(0, 6), task(-20)]
    roster = [
        walker("a1", returns=True, name="Ana", max_km=6.5),
        walker("b2", (0, 5), name="Bo", max_km=1.5),
        commuter("c3", (-21, 0), (-19, 0), name="Cy"),
    ]
    day = after(CampaignDay(planner(tasks, roster, task_fee=1, budget=150).plan()), SEND)
    assert [sorted(route.tasks) for route in day.routes] == [[0, 1, 2], [3]]
    return day


def owed(day):
    return {row.person: (row.tasks, round(row.owed, 1)) for row in sheets.payout_sheet(day).itertuples()}


def returned(**files):
    named = {name.replace("_", ".") if "." not in name else name: text for name, text in files.items()}
    return Request(returned=read_returns([Source.from_bytes(name, text.encode()) for name, text in named.items()]))


def track(*corners, step=0.05, day="2027-03-06"):
    spots = [
        at(*spot)
        for a, b in pairwise(corners)
        for spot in np.linspace(a, b, 1 + round(np.hypot(*np.subtract(a, b)) / step))
    ]
    points = "".join(f'<trkpt lat="{lat}" lon="{lon}"><time>{day}T09:00:00Z</time></trkpt>' for lat, lon in spots)
    return f'<?xml version="1.0"?><gpx version="1.1"><trk><trkseg>{points}</trkseg></trk></gpx>'


def test_part_of_a_route_pays_the_way_through_what_was_done_and_frees_the_rest(sent):
    ticked = after(sent, Request(done=["Mill", "t2"]))
    assert (owed(ticked)["a1"], "a1 (Ana)" in sheets.unsettled_note(ticked)) == ((3, 63), True)
    reply = carry_out(ticked, Request(finished=["Ana"]))
    assert reply.note == "a1 (Ana) did 2 of 3 tasks, for $42. Open again: t3."
    assert owed(day := reopened(reply.day))["a1"] == (2, 42)
    assert sheets.states(day) == ["done", "done", "open", "sent", "open"]
    assert owed(after(day, Request(not_done=["t2"])))["a1"] == (1, 21)
    assert [handout.person for handout in handouts(day)] == ["b2", "c3"]


def test_a_forgotten_tick_is_paid_only_when_asked(sent):
    reply = carry_out(after(sent, Request(done=["t1"], finished=["a1"])), Request(done=["t2"]))
    assert ("nobody is paid for it: t2" in reply.warnings[0], owed(reply.day)["a1"]) == (True, (1, 21))
    assert owed(after(reply.day, Request(finished=["a1"])))["a1"] == (2, 42)


def test_a_decline_after_ticks_is_told(sent):
    assert "paid nothing, despite the ticks on t1" in carry_out(sent, Request(done=["t1"], declined=["a1"])).warnings[0]


@pytest.mark.parametrize(
    "sheet",
    [
        "worker,stop,task,name,done\na1,1,t1,Mill,x\na1,2,t2,Park,YES\na1,3,t3,,\nb2,1,t4,,\n",
        "Task;Done?\nt1;✓\nt2;10:35\nt3;no\n",
        "name\tfait\nmill\toui\nPark\t1\n",
        "worker,task,name,lat,lon,done\nAna,,start,0,30,\nAna,t2,Park,0,30,TRUE\nAna,t1,Mill,0,30,done\nAna,t3,,0,30,-\n",
    ],
)
def test_a_filled_in_sheet_speaks_for_those_who_have_a_mark(sent, sheet):
    assert owed(after(sent, returned(back_csv=sheet))) == {"c3": (0, 10), "a1": (2, 42), "b2": (1, 11)}


@pytest.mark.parametrize("name", ["Ana morning.gpx", "a1-Ana-route.gpx", "2027-03-06 09_00.gpx"])
def test_a_track_does_the_tasks_that_it_passes(sent, name):
    reply = carry_out(sent, returned(**{name: track((0, 0.04), (2.5, 0.04), step=0.18)}))
    assert owed(reply.day)["a1"] == (2, 42)
    assert ["names nobody" in warning for warning in reply.warnings] == [True] * name.startswith("2") + [False]
    assert "t3 (502 m)" in reply.warnings[-1]


def test_a_recruits_track_is_credited_to_them(sent):
    day = after(sent, returned(c3_gpx=track((-21, 0), (-19, 0))))
    assert (owed(day)["c3"], len(day.routes)) == ((1, 10), 2)


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({"a_csv": "task,done\nt1,maybe\n"}, 'line 2 has "maybe" under done'),
        ({"a_csv": "task,done\nt9,x\n"}, 'a.csv, line 2: This campaign has no task "t9"'),
        ({"a_csv": "task,name,done\nt1,Harbour,x\n"}, "Check that the sheet is of this campaign"),
        ({"a_csv": "worker,task,done\nzed,t1,x\n"}, "not in this campaign"),
        ({"a_csv": "task,reading\nt1,55\n"}, "no sheet of results"),
        ({"Bo_gpx": track((0, 0), (3, 0))}, "no task of b2"),
        ({"x_gpx": track((0.5, 0), (3.5, 0), step=3)}, "passes no task"),
    ],
)
def test_doubtful_results_are_refused(sent, files, words):
    with pytest.raises(HyTaskerError, match=words):
        carry_out(sent, returned(**files))


def test_the_hand_outs_own_gpx_is_no_proof_of_a_walk(sent):
    with pytest.raises(HyTaskerError, match="planned route"):
        returned(a1_gpx=gpx(next(handouts(sent))).decode())


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({"a_csv": "task,done\nt1,\n"}, "no marks"),
        ({"a_csv": "worker,task,done\nb2,t4,x\nb2,t1,x\n"}, "reports t1, which they were not given"),
        ({"b2_gpx": track((0, 5), (0, 6), day="2026-01-01")}, "recorded on 2026-01-01"),
    ],
)
def test_odd_results_are_told(sent, files, words):
    reply = carry_out(sent, returned(**files))
    assert ([words in warning for warning in reply.warnings], 0 in reply.day.ticked) == ([True], False)


def test_a_move_says_what_it_costs_and_keeps_to_limits_unless_they_are_waived(sent):
    with pytest.raises(HyTaskerError, match=r"b2 \(Bo\) would need 5.59 km more"):
        carry_out(sent, Request(moves=[Move("Mill", "Bo")]))
    reply = carry_out(sent, Request(moves=[Move("Mill", "Bo", beyond_limits=True)]))
    assert reply.note == (
        "a1 (Ana): $1 less, ending at 09:20. b2 (Bo): 6.08 km more and $61.83 more, ending at 09:34. "
        "In all: 6.08 km more and $60.83 more."
    )
    assert (reopened(reply.day).routes[1].tasks, reply.day.changes[-1].what) == ((3, 0), "moving t1")
    with pytest.raises(HyTaskerError, match="over the budget"):
        carry_out(sent, Request(moves=[Move("t5", "Bo", beyond_limits=True)]))


def test_an_open_task_says_whose_route_has_room(sent):
    day = after(sent, Request(moves=[Move("t3", None)]))
    assert sheets.what_would_help(day)[2] == "Move it to a1 (Ana), for 2.00 km and $21 more."
    assert owed(after(day, Request(moves=[Move("t3", "a1")]))) == owed(sent)


def test_one_map_shows_what_is_done_sent_and_open(sent):
    scene = day_scene(after(sent, Request(done=["t1"], finished=["a1"])))
    labels = [mark.symbols[0][0].label for mark in scene.marks if "task" in mark.tooltip[0]]
    assert labels == ["Done", "Open", "Open", "On a route", "Left to a recruit"]


def random_request(random, day, minute):
    workers, tasks = day.campaign.participatory.ids, day.campaign.tasks.ids
    worker, task = random.choice(workers), random.choice(tasks)
    theirs = [tasks[one] for one in day.given.get(worker, ())]
    some = [one for one in sorted(theirs) if random.random() < 0.6]
    sheet = "task,done\n" + "".join(f"{one},{'yes' if one in some else 'no'}\n" for one in theirs or [task])
    return random.choice(
        [
            Request(send_at=time(8, minute)),
            Request(declined=[worker], send_at=time(8, minute)),
            Request(done=some),
            Request(not_done=[task]),
            Request(done=some, finished=[worker]),
            returned(back_csv=sheet),
            *[Request(moves=[Move(task, worker)])] * 3,
            Request(moves=[Move(task, worker, beyond_limits=True)]),
            Request(moves=[Move(task, None)]),
        ]
    )


def check_the_day(day, tasks, roster):
    """From the sheets alone."""
    settings, stops, payout = (
        day.campaign.settings,
        sheets.route_sheet(day),
        sheets.payout_sheet(day).set_index("person"),
    )
    assert stops["task"][stops["task"] != ""].is_unique
    assert payout["owed"].sum() <= settings.budget + 1e-9
    for user, rows in stops.groupby("worker"):
        worker, own = int(user[1:]), [tasks[int(name[1:]) - 1] for name in rows["task"] if name]
        person, sent = roster[worker], day.sending_of[worker]
        ends = [person.start] if person.returns else [person.end] * bool(person.end)
        assert rows[["lat", "lon"]].to_numpy().tolist() == [
            [*spot] for spot in (person.start, *(t.spot for t in own), *ends)
        ]
        assert payout.loc[user, "owed"] == pytest.approx(pay_for(settings, person, own), abs=0.02)
        if worker in day.ended:
            assert (rows["done"] == "x").sum() == len(own)
            assert sent.route.pay_cents <= day.ended[worker].route.pay_cents
        elif not sent.is_agreed:
            assert keeps_rules(settings, person, own, sent.at)
            assert rows["arrival"].is_monotonic_increasing
            begins = [time.fromisoformat(clock) for clock in rows["arrival"][rows["task"] != ""]]
            assert all((t.terms.opens or at) <= at <= (t.terms.closes or at) for t, at in zip(own, begins, strict=True))
    table = sheets.task_sheet(day)
    assert ((table["state"] == "open") == (table["why_undone"] != "")).all()
    assert ((table["state"] == "open") == (table["what_would_help"] != "")).all()
    if day.campaign.tasks.has_worth:
        done = sum(
            1 if tasks[n].terms.worth is None else tasks[n].terms.worth for n in table.index[table["state"] != "open"]
        )
        assert f"worth {done:g} of" in sheets.closing_summary(day)


@pytest.mark.parametrize("seed", range(12))
def test_whatever_happens_routes_keep_their_rules_pay_follows_the_work_and_undo_gives_the_plan_back(seed):
    random, (tasks, roster, stated) = np.random.default_rng(seed), random_lists(seed, 7, walkers=3, commuters=1)
    planned = CampaignDay(planner(tasks, roster, **stated).plan())
    day = after(planned, SEND)
    for minute in range(0, 54, 3):
        asked = random_request(random, day, minute)
        try:
            reply = carry_out(day, asked)
        except HyTaskerError:
            assert asked.moves or asked.finished or asked.returned
            continue
        assert reply.day is day or campaign_file(take_back(reply.day).day) == campaign_file(day)
        before, day = day, reopened(reply.day)
        assert replace(reply.day, changes=()).sendings == day.sendings
        if asked.send_at:
            assert all(one in day.sendings or one.route.worker in day.declined for one in before.sendings)
            assert not day.ticked & (day.holders.keys() - before.holders.keys())
        check_the_day(day, tasks, roster)
    assert len(day.changes) > 3
    assert campaign_file(take_back(day, len(day.changes)).day) == campaign_file(planned)


def test_later_in_the_day_a_task_goes_only_where_the_worker_has_yet_to_pass(sent):
    day = after(sent, Request(moves=[Move("t1", None)]))
    assert after(day, Request(moves=[Move("t1", "a1")], send_at=time(8, 50))).routes[0].tasks[-1] == 0
    with pytest.raises(HyTaskerError, match="after their route was due to end"):
        carry_out(day, Request(moves=[Move("t1", "a1")], send_at=time(10)))
    assert "a1" not in sheets.what_would_help(after(day, Request(send_at=time(10))))[0]


def test_finishing_twice_says_that_it_changes_nothing(sent):
    day = after(sent, Request(done=["t1"], finished=["a1"]))
    reply = carry_out(day, Request(finished=["a1"]))
    assert (reply.day is day, "changes nothing" in reply.warnings[0]) == (True, True)


def test_moving_what_is_done_says_that_the_pay_moves(sent):
    reply = carry_out(after(sent, Request(done=["t4"], finished=["b2"])), Request(moves=[Move("t4", None)]))
    assert reply.note.startswith("t4 is already done, so this changes who is paid for it.")


def test_tasks_left_to_a_recruit_count_apart_until_they_report(sent):
    assert sheets.day_summary(sent).startswith("0 of 5 tasks done, 4 on 2 routes, 1 left to recruits, 0 open.")
    assert "and recruits may do 1 more" in sheets.closing_summary(sent)
    assert carry_out(sent, returned(a_csv="task,done\nt5,x\n")).note == "c3 (Cy) did 1 of 1 task in passing."
