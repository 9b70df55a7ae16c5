"""Bring the query of a link in an older format up to the newest.

Format 2 only added optional parameters to format 1, so one step serves both.
"""

from collections.abc import Mapping, Sequence

from hytasker_core.methods.table import PAPER_METHODS
from hytasker_core.storage.link_values import query_text, read_layers, read_methods
from hytasker_core.storage.view import Layer


def to_format_3(query: Mapping[str, str], method_ids: Sequence[str]) -> dict[str, str]:
    """Rewrite a query of format 1 or 2 so that it shows the same in format 3. `method_ids` are the available methods.

    The older formats differ in four ways:

    - They list the methods that have a map (`maps`), and format 3 those that have none (`unmapped`).
    - They ran HyTasker+ by default. It now runs only if the link names it somewhere.
    - They always show the towers that have no task, which is now a layer to choose.
    - Their Experiments page opens on the sweep of the budget.
    """
    mapped = read_methods("maps", query.get("maps", query_text(PAPER_METHODS)), method_ids)
    contrasted = read_methods("difference", query.get("difference", ""), method_ids)
    default_methods: tuple[str, ...] = PAPER_METHODS
    if "hytasker-plus" in (*mapped, *contrasted):
        default_methods = (*PAPER_METHODS, "hytasker-plus")
    methods = read_methods("methods", query.get("methods", query_text(default_methods)), method_ids)
    unmapped = tuple(method for method in methods if method not in mapped)
    layers = (*read_layers(query.get("layers", "")), Layer.TOWERS)
    return {
        "experiment": "budget",
        **query,
        "methods": query_text(methods),
        "unmapped": query_text(unmapped),
        "layers": query_text(layers),
    }
