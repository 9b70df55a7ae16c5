"""The public docstrings describe every argument, and their examples run."""

import doctest
import inspect
import re
import shutil

import pytest

import hytasker_core
from hytasker_core.base.paths import SAMPLE_CALLS, SAMPLE_TOWERS, TOWN_STREETS

PUBLIC = {name: getattr(hytasker_core, name) for name in hytasker_core.__all__}
NOT_CALLED_BY_USERS = ("Comparison", "Dataset", "HyTaskerError")
CALLED = [name for name in PUBLIC if name not in NOT_CALLED_BY_USERS]


@pytest.mark.parametrize("name", CALLED)
def test_every_argument_is_described(name):
    headings = re.findall(r"^(\w[\w, ]*?)(?: :.*)?\n    \S", inspect.getdoc(PUBLIC[name]), re.MULTILINE)
    described = {argument for heading in headings for argument in heading.split(", ")}
    assert set(inspect.signature(PUBLIC[name]).parameters) <= described


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("name", CALLED)
def test_the_example_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(SAMPLE_CALLS, "calls.csv")
    shutil.copy(SAMPLE_TOWERS, "towers.csv")
    shutil.copy(TOWN_STREETS, "town.osm.pbf")
    (tmp_path / "tasks.csv").write_text("name,lat,lon\nMarket,5.3301,-4.0102\nBridge,5.3215,-4.0101\n")
    (tmp_path / "roster.csv").write_text("user_id,start_lat,start_lon\nV1,5.33,-4.008\n")
    example = doctest.DocTestParser().get_doctest(inspect.getdoc(PUBLIC[name]), dict(PUBLIC), name, None, 0)
    assert example.examples
    assert doctest.DocTestRunner().run(example).failed == 0
