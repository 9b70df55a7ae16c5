"""Imports point one way, and what is public stays as it was released."""

import ast
import graphlib
import inspect
import json
import re
from pathlib import Path

import pytest

import hytasker_core
from hytasker_core.cli.main import build_parser
from tests.shared_files import ROOT

ORDERS = {
    "hytasker_core": "base city loading campaign dispatch recruiting methods play planning experiments sheets storage "
    "figures api cli",
    "hytasker_core.loading": "limits choices questions values vocabulary roles files tables columns rows doubts "
    "movement lists streets online population load sample sample_writer",
    "hytasker_core.figures": "palette printing scenes maps charts export handouts brief",
}
RELEASED = json.loads(Path(__file__).with_name("released_interface.json").read_text())


def imports(folder):
    found = {}
    for path in (ROOT / folder).rglob("*.py"):
        names = found[".".join(path.relative_to(ROOT).with_suffix("").parts)] = set()
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                names |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                names |= {f"{node.module}.{alias.name}" for alias in node.names} | {node.module}
    return found


@pytest.mark.parametrize("package", ORDERS)
def test_a_part_imports_only_from_those_before_it(package):
    def layer(module):
        return ORDERS[package].split().index(module.removeprefix(f"{package}.").split(".")[0])

    modules = imports(package.replace(".", "/"))
    del modules[f"{package}.__init__"]
    ours = [(module, name) for module, names in modules.items() for name in names if name.startswith(f"{package}.")]
    assert len(ours) > 50
    assert [(module, name) for module, name in ours if layer(name) > layer(module)] == []


def test_no_part_imports_those_of_another_page():
    pages = {path.stem for path in (ROOT / "pages").glob("*.py")}
    assert {path.parent.name for path in ROOT.glob("pages/parts/*/__init__.py")} == pages
    for module, names in imports("pages/parts").items():
        used = {name.split(".")[2] for name in names if name.startswith("pages.parts.")}
        assert used & pages <= {module.split(".")[2]}, module


def test_every_page_starts_by_entering():
    """Or it would lack its frame when it is a server's first. The browser tests show that this is enough."""
    for path in (ROOT / "pages").glob("*.py"):
        _, *statements = ast.parse(path.read_text(encoding="utf-8")).body
        lines = [ast.unparse(node) for node in statements]
        first = next(line for line in lines if not re.match(r"import |from |def |[A-Z_]+ = ", line))
        assert first == "enter_page()", path.name


def test_no_imports_run_in_a_circle():
    graph = imports("hytasker_core") | imports("pages")
    assert set(graph) <= set(graphlib.TopologicalSorter(graph).static_order())


def test_the_core_never_imports_streamlit_and_pages_never_import_arithmetic():
    def importers(folder, *libraries):
        return [module for module, names in imports(folder).items() if {n.split(".")[0] for n in names} & {*libraries}]

    assert importers("hytasker_core", "streamlit", "streamlit_folium", "pages") == []
    assert importers("pages", "numpy", "scipy", "numba", "math") == []


def interface():
    def parameters(function):
        found = inspect.signature(function).parameters.values()
        return [f"{'*' * (p.kind is p.KEYWORD_ONLY)}{p.name}{'?' * (p.default is not p.empty)}" for p in found]

    names = {name: getattr(hytasker_core, name) for name in hytasker_core.__all__}
    names |= {f"Comparison.{name}": getattr(names["Comparison"], name) for name in ("summary", "table", "task_table")}
    opaque = ("Comparison", "Dataset", "HyTaskerError")
    parser = build_parser(["run", "import", "streets", "population", "sweep", "plan", "dispatch"])
    commands = {"": parser, **parser._subparsers._group_actions[0].choices}
    return {
        "library": {name: [] if name in opaque else parameters(value) for name, value in names.items()},
        "commands": {
            name: sorted(flag for action in command._actions for flag in action.option_strings or [action.dest])
            for name, command in commands.items()
        },
        "columns": list(hytasker_core.compare(hytasker_core.sample_city(), methods=["opp"]).table()),
    }


def test_the_public_interface_is_the_released_one():
    """Only ever add to released_interface.json."""
    assert interface() == RELEASED
