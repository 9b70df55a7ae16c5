import os
from dataclasses import replace

import pytest

from hytasker_core.planning.day import CampaignDay
from tests.planning.test_plan import planner

# No test may reach the real services, whatever it presses. Those that fetch name a stand-in.
os.environ["HYTASKER_FETCH"] = "off"


@pytest.fixture
def morning():
    base = planner()
    timed = replace(base.trial.settings, speed_kmh=8, minutes_per_task=5, task_fee=1)
    return CampaignDay(replace(base, trial=replace(base.trial, settings=timed)).plan())
