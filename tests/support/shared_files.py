"""Real cities and independent checkers, which lie beside the checkout and are no part of it."""

import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared"
CITIES = ["hangzhou", "new-york", "jersey-city"]
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the real data in ../shared is absent")


def usually_first(cases, count=1):
    """Cases for `parametrize`, of which all but the first few run only in `make test ALL=1`."""
    rows = [case if isinstance(case, tuple) else (case,) for case in cases]
    return [pytest.param(*row, marks=[pytest.mark.thorough] * (at >= count)) for at, row in enumerate(rows)]


def audit(*files):
    """All that the independent audit prints about a run file, its calls and any distances."""
    return subprocess.run(
        [sys.executable, SHARED / "tools/audit_run.py", *files], capture_output=True, text=True
    ).stdout
