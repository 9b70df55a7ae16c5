"""Work something out only once for each table.

Inferring a mapping tries out how coordinates and times read, and reading by that mapping then needs the same text.
"""

from collections.abc import Callable, Hashable
from functools import wraps
from typing import Concatenate, ParamSpec, TypeVar
from weakref import WeakKeyDictionary

from hytasker_core.ingest.formats.table import Table

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


def cached_by_table(
    function: Callable[Concatenate[Table, _Arguments], _Result],
) -> Callable[Concatenate[Table, _Arguments], _Result]:
    """Keep the results of a function whose first argument is a table, for as long as that table lives.

    Its other arguments must be hashable, and its results must not refer to the table.
    """
    results_by_table: WeakKeyDictionary[Table, dict[Hashable, _Result]] = WeakKeyDictionary()

    @wraps(function)
    def cached(table: Table, /, *args: _Arguments.args, **kwargs: _Arguments.kwargs) -> _Result:
        results = results_by_table.setdefault(table, {})
        key = (args, tuple(kwargs.items()))
        if key not in results:
            results[key] = function(table, *args, **kwargs)
        return results[key]

    return cached
