import os
import tempfile
from dataclasses import replace

import pytest

from hytasker_core.cli.main import main
from hytasker_core.planning.fieldwork.day import CampaignDay
from tests.support.planners import planner

# No test may reach the real services, whatever it presses. Those that fetch name a stand-in.
os.environ["HYTASKER_FETCH"] = "off"
# Nor may one keep campaigns among the user's own. The servers that tests start take this over.
_KEPT = tempfile.TemporaryDirectory()
os.environ["HYTASKER_KEEP"] = _KEPT.name


@pytest.fixture
def morning():
    base = planner()
    timed = replace(base.trial.settings, speed_kmh=8, minutes_per_task=5, task_fee=1)
    return CampaignDay(replace(base, trial=replace(base.trial, settings=timed)).plan())


@pytest.fixture
def hytasker(capsys, tmp_path, monkeypatch):
    """Run a command in a folder of its own. Give its output, or what it told standard error."""
    monkeypatch.chdir(tmp_path)

    def run(*words, fails=False, told=False):
        assert main(list(map(str, words))) == fails
        printed = capsys.readouterr()
        return printed.err if fails or told else printed.out

    return run
