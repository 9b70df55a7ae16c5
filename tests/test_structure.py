"""Imports point one way, and what is public stays as it was released."""

import ast
import graphlib
import inspect
import re

import pytest

import hytasker_core
from hytasker_core.api.days import DayResult
from hytasker_core.api.plans import PlanResult
from hytasker_core.api.streets import FetchedStreets
from hytasker_core.api.sweeps import SweepResult
from hytasker_core.cli.main import build_parser
from hytasker_core.methods.user.views import Evening
from tests.support.released import RELEASED
from tests.support.shared_files import ROOT

ORDERS = {
    "hytasker_core": "base geo model scenario ingest synthetic routing recruiting methods simulation experiments "
    "planning reports storage figures services cli api",
    "hytasker_core.figures": "palette printing scenes maps charts export handouts brief notebook",
}
METHODS_OF_RESULTS = {
    hytasker_core.Comparison: "summary table task_table",
    SweepResult: "summary table",
    PlanResult: "summary recruits routes task_table save",
    DayResult: "summary routes task_table payout save save_hand_outs",
    FetchedStreets: "save",
    Evening: "pay",
}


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
        part = module.removeprefix(f"{package}.").split(".")[0]
        return (
            ORDERS[package]
            .split()
            .index("api" if package == "hytasker_core" and part in hytasker_core.__all__ else part)
        )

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
        found = [p for p in inspect.signature(function).parameters.values() if not p.name.startswith("_")]
        return [f"{'*' * (p.kind is p.KEYWORD_ONLY)}{p.name}{'?' * (p.default is not p.empty)}" for p in found]

    def shown(view):
        tables = {name: value for name, value in vars(view).items() if not name.startswith("_")}
        has_columns = ("candidates", "tasks", "workers", "history", "towers")
        views[type(view).__name__] = {
            name: list(table) if name in has_columns else [] for name, table in tables.items()
        }
        return {} if hasattr(view, "pay") else []

    names, views = {name: getattr(hytasker_core, name) for name in hytasker_core.__all__}, {}
    for kind, methods in METHODS_OF_RESULTS.items():
        names |= {f"{kind.__name__}.{name}": getattr(kind, name) for name in methods.split()}
    hytasker_core.compare(hytasker_core.sample_city(), methods=[hytasker_core.Method("Looker", shown, shown)])
    opaque = ("Comparison", "Dataset", "HyTaskerError")
    parser = build_parser(["run", "import", "streets", "population", "sweep", "plan", "dispatch"])
    commands = {"": parser, **parser._subparsers._group_actions[0].choices}
    return {
        "library": {name: [] if name in opaque else parameters(value) for name, value in names.items()},
        "commands": {
            name: sorted(flag for action in command._actions for flag in action.option_strings or [action.dest])
            for name, command in commands.items()
        },
        "views": views,
        "columns": list(hytasker_core.compare(hytasker_core.sample_city(), methods=["opp"]).table()),
    }


def test_the_public_interface_is_the_released_one():
    """Only ever add to released_interface.json."""
    assert interface() == RELEASED
