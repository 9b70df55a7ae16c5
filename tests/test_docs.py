"""The examples in the README and the docs run as they are printed."""

import os
import re
import shlex
import shutil
import subprocess
import sys

import pytest

from hytasker_core.base.paths import SAMPLE_CALLS, SAMPLE_TOWERS
from hytasker_core.cli.main import main
from hytasker_core.model.settings import FIELDS
from tests.support.docs import blocks
from tests.support.notebooks import NOTEBOOK, run_notebook
from tests.support.released import RELEASED
from tests.support.shared_files import ROOT
from tests.support.stand_in import running_stand_in
from tests.support.towns import Town

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def commands(page):
    lines = [line for _, block in blocks(page, "sh") for line in block.replace("\\\n", " ").splitlines()]
    return [shlex.split(line, comments=True)[1:] for line in lines if line.startswith("hytasker ")]


@pytest.fixture
def with_the_sample(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(SAMPLE_CALLS, "calls.csv")
    shutil.copy(SAMPLE_TOWERS, "towers.csv")


@pytest.mark.parametrize("name", ["python.md", "own-method.md"])
@pytest.mark.filterwarnings("error::UserWarning")
def test_every_python_example_runs(name, with_the_sample, capsys):
    exec("".join(code for _, code in blocks(ROOT / "docs" / name, "python")), {})
    assert "completed" in capsys.readouterr().out


def test_the_docs_name_all_that_is_public():
    text = "".join((ROOT / "docs" / name).read_text("utf-8") for name in ("python.md", "own-method.md"))
    names = [name.rpartition(".")[2] for name in RELEASED["library"]]
    names += [
        name for view in RELEASED["views"].values() for field, columns in view.items() for name in (field, *columns)
    ]
    assert [name for name in names if not re.search(rf"[`.]{name}[`(]", text)] == []


def test_the_notebook_runs_and_holds_no_stale_results(tmp_path):
    assert '"outputs": [\n' not in NOTEBOOK.read_text("utf-8")
    assert "Mine is" in run_notebook(tmp_path)


@pytest.mark.parametrize("page", [page for page in PAGES if commands(page)], ids=lambda page: page.name)
def test_every_command_runs(page, with_the_sample, tmp_path, monkeypatch):
    (tmp_path / "town.osm.pbf").write_bytes(Town(5.33, -4.01).blocks(-9000, -9000, 9000, 9000, 1000).xml())
    for name, content in [*blocks(page, "csv"), *(block for block in blocks(page, "python") if block[0])]:
        (tmp_path / name).write_text(content)
    with running_stand_in({"Porto, Portugal": Town(41, -8).blocks(-1000, -1000, 1000, 1000, 200)}) as stand_in:
        for name, value in stand_in.environment.items():
            monkeypatch.setenv(name, value)
        assert [words for words in commands(page) if main(words)] == []


def test_the_readmes_comparison_takes_under_ten_lines(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    ((_, code),) = blocks(ROOT / "README.md", "python")
    exec(code, {})
    assert len(code.splitlines()) < 10
    assert "of 90 tasks" in capsys.readouterr().out
    assert (tmp_path / "maps.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.thorough
def test_a_new_method_takes_one_file_and_one_row(tmp_path):
    page = ROOT / "docs/architecture.md"
    ((_, file),), row = blocks(page, "python"), dict(blocks(page, "text"))["row"]
    for name in ("hytasker_core", "pages", "data"):
        shutil.copytree(ROOT / name, tmp_path / name)
    shutil.copy(ROOT / "app.py", tmp_path)
    (tmp_path / "hytasker_core/recruiting/busiest.py").write_text(file)
    table, start = tmp_path / "hytasker_core/methods/table.py", "_TABLE = [\n"
    with_row = f"from hytasker_core.recruiting.busiest import recruit_busiest\n{start}{row}"
    table.write_text(table.read_text(encoding="utf-8").replace(start, with_row), encoding="utf-8")
    use = """
import os
from streamlit.testing.v1 import AppTest
from hytasker_core.cli.main import main
assert not main("run --methods busiest --figure maps.html".split())
assert not main("sweep mu --methods busiest,opp --repeats 2 --figure sweep.svg".split())
assert not main("plan --method busiest".split())
app = AppTest.from_file(os.path.abspath("app.py"), default_timeout=120)
app.query_params["methods"] = "busiest"
print("Page:", app.run().header[0].value)
"""
    environment = {**os.environ, "PYTHONPATH": str(tmp_path)}
    result = subprocess.run([sys.executable, "-c", use], cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert "Page: Busiest completed" in result.stdout, result.stderr
    assert "Recruit 40 people" in result.stdout


def test_the_reference_gives_every_settings_range():
    table = dict(
        re.findall(
            r"^\| `(\w+)` \| [^|]+ \| ([^|]+) \| [^|]+ \|$",
            (ROOT / "docs/reference.md").read_text("utf-8"),
            re.MULTILINE,
        )
    )
    assert table == {name: kind.range for name, kind in FIELDS.items()}


def test_links_between_pages_lead_somewhere():
    def anchors(page):
        headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
        return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}

    for page in PAGES:
        for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
            target = page.parent / path if path else page
            assert target.exists(), (page, path)
            assert not anchor or anchor in anchors(target), (page, anchor)
