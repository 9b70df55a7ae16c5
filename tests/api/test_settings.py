"""Equal settings give equal plans, however they were copied."""

import copy
import pickle
from dataclasses import asdict, replace
from datetime import time

import pandas as pd
import pytest

from hytasker_core import Settings, plan

TASKS = pd.DataFrame({"name": ["Market", "Bridge"], "lat": [5.3301, 5.3215], "lon": [-4.0102, -4.0101]})
ROSTER = pd.DataFrame({"user_id": ["V1"], "start_lat": [5.33], "start_lon": [-4.008], "max_km": [4]})
COPIES = {
    "copy": copy.copy,
    "deepcopy": copy.deepcopy,
    "pickle": lambda settings: pickle.loads(pickle.dumps(settings)),
    "replace": replace,
    "vars": lambda settings: Settings(**vars(settings)),
    "asdict": lambda settings: Settings(**asdict(settings)),
}


def hour_of_leaving(settings):
    routes = plan(tasks=TASKS, roster=ROSTER, settings=settings).routes()
    return routes["arrival"].iloc[0][:2]


@pytest.mark.parametrize("how", COPIES)
@pytest.mark.parametrize(("stated", "hour"), [({}, "08"), ({"dispatch_time": "17:00"}, "17")])
def test_a_copy_leaves_at_the_same_hour(how, stated, hour):
    settings = Settings(budget=40, **stated)
    copied = COPIES[how](settings)
    assert (copied, hash(copied)) == (settings, hash(settings))
    assert hour_of_leaving(copied) == hour_of_leaving(settings) == hour


def test_an_hour_that_is_left_out_still_reads_as_its_default():
    assert Settings().dispatch_time == time(17)
    assert Settings(dispatch_time=None) == Settings()
    assert Settings(dispatch_time=time(17)) != Settings()


def test_an_hour_that_is_made_from_a_default_counts_as_stated():
    assert hour_of_leaving(Settings(dispatch_time=Settings().dispatch_time.replace(hour=11))) == "11"
