"""No slip of the hand destroys a campaign or an input."""

import json
import shutil
from pathlib import Path

import pytest

from hytasker_core import HyTaskerError, Settings, compare, save_run
from tests.support.cities import as_files, random_city
from tests.support.shared_files import ROOT

CAMPAIGN = (ROOT / "tests/storage/samples/campaign-1.json").read_bytes()
DATA = "--towers town/towers.csv --calls town/calls.csv"


@pytest.fixture
def desk(tmp_path):
    as_files(random_city(0), tmp_path / "town")
    for name in ("campaign.json", "other.json"):
        (tmp_path / name).write_bytes(CAMPAIGN)
    (tmp_path / "roster.csv").write_text("user_id\nu1\nu2\n")
    (tmp_path / "soft.json").symlink_to("campaign.json")
    (tmp_path / "hard.csv").hardlink_to(tmp_path / "town/calls.csv")
    (tmp_path / "alias").symlink_to("town")
    return tmp_path


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("run --json campaign.json", "is a campaign file"),
        ("run --json soft.json", "is a campaign file"),
        ("run --json missing/../campaign.json", "is a campaign file"),
        ("sweep budget --csv campaign.json", "is a campaign file"),
        ("plan --recruits campaign.json", "is a campaign file"),
        ("plan --out other.json --replace --recruits campaign.json", "is a campaign file"),
        (f"import {DATA} --out clean --dropped campaign.json", "is a campaign file"),
        ("dispatch campaign.json --routes other.json", "is a campaign file"),
        ("dispatch campaign.json --payout soft.json", "named twice"),
        ("dispatch campaign.json --routes a.csv --payout town/../a.csv", "named twice"),
        ("dispatch campaign.json --calls town/calls.csv --routes alias/calls.csv", "named twice"),
        (f"run {DATA} --json hard.csv", "named twice"),
        ("plan --roster roster.csv --out ./roster.csv --replace", "named twice"),
        (f"import {DATA} --out alias", "named twice"),
        ("import --calls town --out town", "named twice"),
        ("import --calls . --out town", "named twice"),
        ("run --calls town --json town/towers.csv", "named twice"),
        (f"import {DATA} --out clean --dropped clean/calls.csv", "named twice"),
    ],
)
def test_an_output_never_replaces_a_campaign_an_input_or_another_output(hytasker, desk, words, message):
    before = contents(desk)
    assert message in hytasker(*words.split(), fails=True)
    assert contents(desk) == before


@pytest.mark.parametrize(
    "content",
    [
        CAMPAIGN[:300],
        CAMPAIGN.replace(b'"format": 1', b'"format": 99'),
        json.dumps(json.loads(CAMPAIGN), sort_keys=True, separators=(",", ":")).encode("utf-8-sig"),
        CAMPAIGN.decode().encode("utf-16"),
    ],
    ids=["cut off", "later", "reordered", "utf-16"],
)
def test_the_library_spares_a_campaign_file_in_any_state(tmp_path, content):
    (path := tmp_path / "mine.json").write_bytes(content)
    with pytest.raises(HyTaskerError, match="is a campaign file"):
        save_run(compare(random_city(0), Settings(tasks=3), ["opp"]), path)
    assert path.read_bytes() == content


def test_an_earlier_result_may_be_written_over(hytasker, desk):
    shutil.copy(ROOT / "tests/storage/samples/run-1.json", "run.json")
    hytasker(*f"run {DATA} --methods opp --json run.json".split())
    assert len(json.loads(Path("run.json").read_text())["results"]) == 1
    for _ in range(2):
        hytasker(*f"import {DATA} --out clean".split())
        hytasker("dispatch", "campaign.json", "--routes", "routes.csv", "--geojson", "/dev/null")
    hytasker(*f"plan {DATA} --method opp --out campaign.json --replace".split())
    assert json.loads(Path("campaign.json").read_text())["plan"]["method"] == "opp"
