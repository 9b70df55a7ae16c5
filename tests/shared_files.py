"""Real cities and independent checkers, which lie beside the checkout and are no part of it."""

from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
SHARED = ROOT.parent / "shared"
CITIES = ["hangzhou", "new-york", "jersey-city"]
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the real data in ../shared is absent")
