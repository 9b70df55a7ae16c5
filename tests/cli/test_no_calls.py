"""`plan --no-calls` and its day at the command line."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from tests.browser.driving import HYTASKER
from tests.cli.test_commands import rows
from tests.shared_files import SHARED, needs_shared

PLAN = ["plan", "--no-calls", "--task-file", "tasks.csv", "--roster", "roster.csv", "--out", "day.json"]


@pytest.fixture
def lists(hytasker):
    Path("tasks.csv").write_text("name,lat,lon\nMill,-16.8,179.995\nPier,-16.8,-179.995\nFar,-16.9,179.99\n")
    Path("roster.csv").write_text("user_id,start_lat,start_lon,end,max_km\nV1,-16.8,179.99,start,4\n")


def test_a_day_across_the_180th_meridian(hytasker, lists):
    assert "Allow V1 21.44 km more" in hytasker(*PLAN, "--unpaid")
    hytasker("dispatch", "day.json", "--routes", "routes.csv", "--hand-outs", "all.zip", "--geojson", "routes.json")
    stops = [(row["name"], row["lon"]) for row in rows(Path("routes.csv"))]
    assert sorted(stops[1:-1]) == [("Mill", "179.995"), ("Pier", "-179.995")]
    assert (stops[0], stops[-1]) == (("start", "179.99"), ("end", "179.99"))
    assert hytasker("dispatch", "day.json", "--done", "Mill", told=True) == ""
    assert "1 of 3 tasks are done" in hytasker("dispatch", "day.json", "--finished", "V1", "--payout", "payout.csv")
    assert [(row["person"], row["tasks"], row["owed"]) for row in rows(Path("payout.csv"))] == [("V1", "1", "0.0")]
    assert json.loads(Path("day.json").read_text())["day"]["rounds"] == 1


@pytest.mark.parametrize(
    ("words", "told"),
    [
        ([*PLAN, "--calls", "tasks.csv"], "--calls has no use"),
        ([*PLAN, "--unpaid", "--task-fee", "2"], "contradict"),
        ([*PLAN, "--backtest"], "there are none"),
        ([*PLAN, "--distance", "streets"], "need a street file"),
        (["plan", "--no-calls", "--roster", "roster.csv", "--out", "day.json"], "--task-file"),
    ],
)
def test_a_plan_that_cannot_be_made_says_why_and_writes_nothing(hytasker, lists, words, told):
    assert (told in hytasker(*words, fails=True), Path("day.json").exists()) == (True, False)


@pytest.mark.parametrize(
    ("words", "told"),
    [
        (["--calls", "tasks.csv"], "with --results"),
        (["--move", "Mill", "V1"], "Dispatch first"),
        (["--hand-outs", "all.pdf"], "End its name in .zip"),
        (["--results", "tasks.csv", "--routes", "tasks.csv"], "named twice"),
    ],
)
def test_a_refused_request_leaves_the_campaign_as_it_was(hytasker, lists, words, told):
    hytasker(*PLAN)
    before = Path("day.json").read_bytes()
    assert (told in hytasker("dispatch", "day.json", *words, fails=True), Path("day.json").read_bytes()) == (
        True,
        before,
    )


@needs_shared
@pytest.mark.thorough
def test_long_routes_are_within_half_a_per_cent_of_the_published_scores():
    check = [
        sys.executable,
        SHARED / "tools/check_orienteering.py",
        SHARED / "data/orienteering",
        "--command",
        HYTASKER,
    ]
    assert subprocess.run(check, capture_output=True).returncode == 0
