"""The package as it is installed, away from the checkout."""

import os
import shutil
import subprocess
import sys
import zipfile

import pytest
from hatchling.builders.wheel import WheelBuilder

from tests.browser.driving import Visitor, drawn, running_server
from tests.support.docs import blocks
from tests.support.notebooks import run_notebook
from tests.support.shared_files import ROOT

START = "import sys, hytasker_core.cli.main as m; assert 'installed' in m.__file__; sys.exit(m.main())"
MINE = dict(blocks(ROOT / "docs/own-method.md", "python"))["mine.py"]


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """The built wheel, in a folder that cannot be written."""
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


@pytest.mark.thorough
@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_after_pip_has_installed_it_the_commands_the_app_and_the_notebook_run(origin, tmp_path, browser):
    if origin == "wheel":
        (package,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    elif shutil.which("git") and (ROOT / ".git").exists():
        package = f"git+{ROOT.as_uri()}"
    else:
        pytest.skip("this is no git checkout")
    site, offline = tmp_path / "installed", ["--no-deps", "--no-index", "--no-build-isolation"]
    subprocess.run([sys.executable, "-m", "pip", "install", "--quiet", *offline, "--target", site, package], check=True)
    (tmp_path / "mine.py").write_text(MINE)
    environment = {**os.environ, "PYTHONPATH": str(site)}
    command, there = (sys.executable, "-c", START, "--method-file", "mine.py"), {"cwd": tmp_path, "env": environment}

    for words in (
        "run --figure maps.html",
        "sweep mu --repeats 2",
        "plan --out c.json",
        "dispatch c.json --hand-outs a.zip",
    ):
        subprocess.run([*command, *words.split()], check=True, **there)
    assert "Mine is" in run_notebook(tmp_path, "assert 'installed' in hytasker.__file__", env=environment)
    with running_server(command, **there) as (address, _):
        visitor = Visitor(browser, address).open()
        assert [drawn(frame).total() - drawn(frame)["triangle"] for frame in visitor.maps(2)] == [90, 90]
        assert visitor.page.locator(".map-heading b").all_text_contents() == ["Both, by plan (HyTasker)", "Busiest"]
        visitor.context.close()
