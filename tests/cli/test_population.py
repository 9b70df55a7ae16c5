"""Made-up people through the commands."""

import html
import json
from pathlib import Path

import pytest

from hytasker_core.base.paths import TOWN_STREETS
from hytasker_core.figures.scenes.outcomes import comparison_scenes
from hytasker_core.reports.made_up import MADE_UP_WARNING
from hytasker_core.storage.run_file import read_run_file
from tests.support.sheets import rows
from tests.support.towns import river_town

STREETS = ["--streets", "town.osm"]


@pytest.fixture(autouse=True)
def town(tmp_path):
    river_town()[0].save(tmp_path)


def results(path):
    run = json.loads(Path(path).read_text())
    return [{key: value for key, value in one.items() if "seconds" not in key} for one in run["results"]]


def test_a_run_on_streets_alone_is_the_run_on_the_written_tables(hytasker):
    told = hytasker("population", *STREETS, "--people", 200, "--towers", 20, "--days", 4, "--seed", 7, "--out", "made")
    assert "200 made-up people" in told
    assert (list(rows("made/towers.csv")[0]), len(rows("made/towers.csv"))) == (["tower_id", "lat", "lon"], 20)
    assert Path("made/calls.csv").read_text().startswith("user_id,timestamp,tower_id\nmade-up-")
    assert "--people 200 --towers 20 --days 4 --seed 7" in Path("made/README-made-up.txt").read_text(encoding="utf-8")
    run = ["run", *STREETS, "--budget", 40, "--workers", 30, "--json"]
    alone = hytasker(*run, "a.json", "--people", 200, "--tower-count", 20, "--days", 4, "--people-seed", 7)
    assert ("town (made-up people)" in alone, MADE_UP_WARNING in alone) == (True, True)
    assert "Warning" not in hytasker(*run, "b.json", "--calls", "made", told=True)
    assert results("a.json") == results("b.json")
    assert json.loads(Path("b.json").read_text())["data"] == "made (made-up people)"


def test_a_plan_gives_money_and_numbers_but_names_nobody(hytasker):
    files = ["--out", "day.json", "--recruits", "recruits.csv", "--brief", "brief.html"]
    told = hytasker("plan", *STREETS, "--method", "opp", "--budget", 50, "--workers", 12, *files)
    assert ("A rough guide, from made-up people: 5 recruits" in told, "can reach" in told) == (True, True)
    for text in (told, Path("recruits.csv").read_text()):
        assert ("made-up person" in text, "made-up-" in text) == (True, False)
    brief = html.unescape(Path("brief.html").read_text("utf-8"))
    assert ("Look for 5 recruits, for $50" in brief, "app users" in brief, "made-up-" in brief) == (
        True,
        True,
        False,
    )
    assert "for nothing" not in brief  # OPP sends nobody.
    assert "This is a rehearsal" in hytasker("dispatch", "day.json", "--payout", "payout.csv")
    assert {row["person"][:8] for row in rows("payout.csv")} == {"made-up-"}


def test_sweeps_and_imports_say_so_too(hytasker):
    hytasker("sweep", "mu", *STREETS, "--values", 1, "--repeats", 2, "--methods", "par", "--csv", "sweep.csv")
    assert {row["data"] for row in rows("sweep.csv")} == {"town (made-up people)"}
    assert "made-up people" in hytasker("import", *STREETS, "--people", 20, "--out", "clean", "--dropped", "none.csv")
    assert rows("clean/distances.csv")


def test_the_sample_towns_streets_are_never_credited_to_openstreetmap(hytasker):
    hytasker("run", "--streets", TOWN_STREETS, "--methods", "par", "--json", "run.json", "--figure", "maps.svg")
    assert [name for name in ("run.json", "maps.svg") if b"OpenStreetMap" in Path(name).read_bytes()] == []
    (scene,) = comparison_scenes(read_run_file(Path("run.json").read_bytes(), "run.json"), ["par"])
    assert scene.label == "Made-up town and people"


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--people", 50], "Give --streets FILE"),
        ([*STREETS, "--calls", "calls.csv", "--days", 3], "Leave out --calls"),
        ([*STREETS, "--towers", 50], "use --tower-count"),
        ([*STREETS, "--people", "many"], "People must be"),
        ([*STREETS, "--busiest", 5], "--tower-count"),
    ],
)
def test_a_slip_gets_a_message(hytasker, flags, words):
    assert words in hytasker("run", *flags, fails=True)
