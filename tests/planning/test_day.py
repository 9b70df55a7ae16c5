import html
import io
import json
from dataclasses import replace
from datetime import time

import numpy as np
import openpyxl
import pytest

from hytasker_core import HyTaskerError, Settings, sample_city
from hytasker_core.base.sheets import sheet_file
from hytasker_core.campaign.outcome import Reason, Status
from hytasker_core.city.dataset import day_number
from hytasker_core.city.inputs import Kind, OwnInputs, OwnTask, Volunteer
from hytasker_core.experiments.comparison import Trial
from hytasker_core.figures.brief import brief
from hytasker_core.planning import day_sheets as sheets
from hytasker_core.planning.day import CampaignDay
from hytasker_core.planning.plan import Planner
from hytasker_core.planning.plan_sheets import recruit_list
from hytasker_core.planning.route_geojson import cut_at_180, routes_geojson
from hytasker_core.storage.campaign_file import campaign_file, read_campaign_file
from tests.cities import city
from tests.planning.test_plan import TOWN


def reopened(day):
    return read_campaign_file(campaign_file(day), "campaign.json")


@pytest.mark.parametrize("method", ["hytasker", "hytasker-plus"])
@pytest.mark.parametrize("mu", [1, 0.6])
def test_planning_on_nine_days_and_dispatching_on_the_tenth_is_the_comparison(method, mu):
    whole, settings = sample_city(), Settings(budget=150, mu=mu, task_fee=0.5, speed_kmh=4)
    trial = Trial(whole, settings)
    nine_days = replace(whole, calls=whole.calls[whole.calls.day < day_number(whole.days[-1])])
    day = reopened(CampaignDay(Planner.of(Trial(nine_days, settings), method=method).plan()))
    declining = np.array(day.campaign.participatory.ids)[~trial.scenario.day.accepts]
    day = day.with_calls(whole).with_declines(declining).dispatched()
    assert tuple(day.routes) == trial.outcome(method).dispatch.routes != ()
    assert day.results() == trial.outcome(method).tasks


def calls(*rows):
    return replace(city(dict.fromkeys("ABCDEF", (0, 0)), [(u, 12, at, t) for u, at, t in rows]), towers=TOWN.towers)


def test_the_sheets_of_a_hand_worked_day(morning):
    day = morning.with_calls(calls(("olga", "09:30", "D"), ("omar", "09:00", "A"))).dispatched()
    sheet = sheets.route_sheet(day)
    assert sheet[["tower", "km", "arrival"]].to_numpy().tolist() == [
        ["A", 0, "17:00"], ["A", 0, "17:00"], ["B", 2, "17:20"], ["C", 2, "17:40"],
    ]  # fmt: skip
    assert sheets.payout_sheet(day)[["person", "tasks", "owed"]].to_numpy().tolist() == [
        ["olga", 1, 10],
        ["pat", 3, 43],
    ]
    assert "4 of 4 tasks are done, within the forecast" in sheets.closing_summary(day)
    line = json.loads(routes_geojson(day))["features"][0]
    assert line["geometry"]["coordinates"][0] == [10, 0]
    assert line["properties"] == {"worker": "pat", "km": 4, "pay": 43, "tasks": ["t1", "t2", "t3"]}


def test_a_later_round_has_less_time(morning):
    assert morning.dispatched(time(17, 30)).routes[0].tasks == (0, 1)


def test_a_decline_does_not_turn_the_clock_back(morning):
    assert reopened(morning.dispatched(time(17, 45)).with_declines(["pat"])).usual_time == time(17, 45)


def test_a_task_that_a_free_worker_could_do_does_not_blame_the_money(morning):
    waiting = morning.with_ticks(["t1", "t2", "t3"]).dispatched().with_ticks(["t2"], done=False)
    assert waiting.results()[1].reason is Reason.NOT_SENT


def test_later_calls_add_to_earlier_ones_and_are_flagged(morning):
    day = morning.with_calls(calls(("olga", "17:20", "D"))).with_calls(calls(("olga", "17:30", "A")))
    assert [result.status is Status.OPPORTUNISTIC for result in day.results()] == [True, False, False, True]
    assert "2 tasks done at or after 17:00" in sheets.later_calls_note(day, time(17))
    assert sheets.later_calls_note(day, time(17, 31)) == ""


def test_unknown_ids_and_times_are_refused(morning):
    for step in (lambda: morning.with_ticks(["t9"]), lambda: morning.with_declines(["olga"])):
        with pytest.raises(HyTaskerError, match="This campaign has no"):
            step()
    with pytest.raises(HyTaskerError, match="outside the sensing hours"):
        morning.dispatched(time(19))


@pytest.mark.parametrize(
    ("line", "parts"),
    [
        ([[170, 0], [-170, 10]], [[[170, 0], [180, 5]], [[-180, 5], [-170, 10]]]),
        ([[-179, 4], [177, 0], [178, 1]], [[[-179, 4], [-180, 3]], [[180, 3], [177, 0], [178, 1]]]),
        (
            [[179, 0], [-179, 2], [179, 4]],
            [[[179, 0], [180, 1]], [[-180, 1], [-179, 2], [-180, 3]], [[180, 3], [179, 4]]],
        ),
        ([[-180, 0], [179, 1], [-180, 2]], [[[180, 0], [179, 1], [180, 2]]]),
        ([[179, 0], [-180, 1], [-179, 2]], [[[179, 0], [180, 1]], [[-180, 1], [-179, 2]]]),
        ([[-1, 0], [1, 0]], [[[-1, 0], [1, 0]]]),
    ],
)
def test_a_line_is_cut_at_the_180th_meridian(line, parts):
    assert cut_at_180(line) == parts


def test_a_route_across_the_180th_meridian_is_exported_in_parts():
    visits = [("pat", 0, "10:00", tower) for tower in "AAB"] + [("pat", 1, "10:00", "A")]
    fiji = city({"A": (0, 0), "B": (3, 0)}, visits, lat=-16.8, lon=179.99)
    own = OwnInputs((OwnTask("B"),), (Volunteer("pat", Kind.PARTICIPATORY),))
    day = CampaignDay(Planner.of(Trial(fiji, Settings(), own), method="par").plan()).dispatched()
    geometry = json.loads(routes_geojson(day))["features"][0]["geometry"]
    assert geometry["type"] == "MultiLineString"
    assert [[round(lon, 2) for lon, _ in part] for part in geometry["coordinates"]] == [[179.99, 180], [-180, -179.98]]


def test_names_stand_beside_ids_and_a_workbook_keeps_both_as_text(morning):
    ids = {"olga": "+2348031234567", "pat": "00123456789012345678"}
    names = {"olga": "=1+1", "pat": "Ünal <b>"}
    content = campaign_file(morning.with_calls(calls(("olga", "09:30", "D"))).dispatched()).decode()
    for user, name in names.items():
        content = content.replace(f'"user": "{user}"', f'"name": "{name}", "user": "{user}"')
        content = content.replace(f'"{user}"', f'"{ids[user]}"')
    day = read_campaign_file(content.encode(), "campaign.json")
    for table in (sheets.payout_sheet(day), sheets.task_sheet(day), sheets.route_sheet(day), recruit_list(day.plan)):
        rows = list(openpyxl.load_workbook(io.BytesIO(sheet_file(table, "sheet.XLSX"))).active.iter_rows())
        at = next(column for column, cell in enumerate(rows[0]) if cell.value in ("person", "worker"))
        cells = [row[at : at + 2] for row in rows[1:]]
        assert {(who.value, name.value) for who, name in cells} <= {(ids[user], names[user]) for user in ids}
        assert {(cell.data_type, cell.number_format) for pair in cells for cell in pair} == {("s", "@")}
    paid = openpyxl.load_workbook(io.BytesIO(sheet_file(sheets.payout_sheet(day), "payout.xlsx"))).active
    assert [cell.value for cell in paid["F"]] == ["owed", 10, 43]
    assert "+2348031234567 (=1+1)" in html.unescape(brief(day.plan).decode())
