"""The built wheel, away from the checkout and in a folder that cannot be written."""

import os
import subprocess
import sys
import zipfile

import pytest
from hatchling.builders.wheel import WheelBuilder

from tests.browser.driving import Visitor, drawn, running_server
from tests.shared_files import ROOT

START = "import sys, hytasker_core.cli.main as m; assert 'installed' in m.__file__; sys.exit(m.main())"


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(folder), versions=["standard"])
    zipfile.ZipFile(wheel).extractall(folder / "site")
    # Permissions do not bind root, so put files where the folders for caches would have to go.
    for package in [path for path in (folder / "site").rglob("*") if path.is_dir()]:
        (package / "__pycache__").touch()
    (folder / "blocked").touch()
    places = dict.fromkeys(["XDG_CACHE_HOME", "XDG_CONFIG_HOME"], str(folder / "blocked"))
    return {"cwd": folder, "env": {**os.environ, **places, "PYTHONPATH": str(folder / "site")}}


def test_the_command_runs(installed):
    result = subprocess.run([sys.executable, "-c", START, "run", "--methods", "opp"], capture_output=True, **installed)
    assert b"OPP completed" in result.stdout


def test_the_first_start_says_what_it_waits_for_and_then_shows_the_maps(installed, browser):
    with running_server((sys.executable, "-c", START), **installed) as (address, _):
        visitor = Visitor(browser, address)
        visitor.page.goto(f"{address}/?methods=opp,par")
        visitor.page.get_by_text("PAR: compiling the route search").wait_for()
        assert [drawn(frame).total() for frame in visitor.maps(2)] == [90, 90]
        visitor.context.close()
