"""Plan a mobile crowd sensing campaign with opportunistic and participatory workers.

The names in `__all__`, and what docs/python.md says of their results, are the whole public API.
Every submodule is private and may change.
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from hytasker_core.api.comparisons import Comparison, compare, open_run, save_run
    from hytasker_core.api.data import Dataset, load, make_up_people, sample_city
    from hytasker_core.api.days import dispatch_day
    from hytasker_core.api.figures import save_figure
    from hytasker_core.api.plans import plan
    from hytasker_core.api.settings import Settings
    from hytasker_core.api.streets import fetch_streets
    from hytasker_core.api.sweeps import sweep
    from hytasker_core.base.errors import HyTaskerError
    from hytasker_core.geo.area import Area
    from hytasker_core.methods.user.method import Method

__all__ = [
    "Area",
    "Comparison",
    "Dataset",
    "HyTaskerError",
    "Method",
    "Settings",
    "compare",
    "dispatch_day",
    "fetch_streets",
    "load",
    "make_up_people",
    "open_run",
    "plan",
    "sample_city",
    "save_figure",
    "save_run",
    "sweep",
]

_NAMES_BY_MODULE = {
    "api.comparisons": ("Comparison", "compare", "open_run", "save_run"),
    "api.data": ("Dataset", "load", "make_up_people", "sample_city"),
    "api.days": ("dispatch_day",),
    "api.figures": ("save_figure",),
    "api.plans": ("plan",),
    "api.streets": ("fetch_streets",),
    "api.sweeps": ("sweep",),
    "base.errors": ("HyTaskerError",),
    "api.settings": ("Settings",),
    "geo.area": ("Area",),
    "methods.user.method": ("Method",),
}


def __getattr__(name: str) -> Any:
    """Import on first use, so that a command that needs little does not wait for the engine."""
    for module, names in _NAMES_BY_MODULE.items():
        if name in names:
            return getattr(importlib.import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
