"""Compile hot loops with numba.

Compiled functions release the interpreter lock and never use numba's own
threads, whose fallback layer aborts when two callers enter it at once.
Numba notices changes to a cached function's own file only, so compiled
functions that call each other share a file.
"""

from collections.abc import Callable
from typing import Any, TypeVar

import numba

_Function = TypeVar("_Function", bound=Callable[..., Any])


def compiled(function: _Function) -> _Function:
    try:
        return numba.njit(function, nogil=True, cache=True)
    except RuntimeError:  # No folder for the cache can be written.
        return numba.njit(function, nogil=True)
