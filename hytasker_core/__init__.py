"""Plan a mobile crowd sensing campaign with opportunistic and participatory workers.

The names in `__all__` are the whole public API. Every submodule is private and may change.
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from hytasker_core.api import Comparison, compare, open_run, save_figure, save_run
    from hytasker_core.base.errors import HyTaskerError
    from hytasker_core.campaign.settings import Settings
    from hytasker_core.city.dataset import Dataset
    from hytasker_core.loading.load import load
    from hytasker_core.loading.movement.area import Area
    from hytasker_core.loading.sample import sample_city

__all__ = [
    "Area",
    "Comparison",
    "Dataset",
    "HyTaskerError",
    "Settings",
    "compare",
    "load",
    "open_run",
    "sample_city",
    "save_figure",
    "save_run",
]

_HOMES = {
    "Area": "loading.movement.area",
    "HyTaskerError": "base.errors",
    "load": "loading.load",
    "sample_city": "loading.sample",
}


def __getattr__(name: str) -> Any:
    """Import on first use, so that `hytasker import` and `--help` do not wait for the engine."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_HOMES.get(name, 'api')}"), name)


def __dir__() -> list[str]:
    return __all__
