"""Compile hot loops with numba.

Compiled functions release the interpreter lock and never use numba's own
threads, whose fallback layer aborts when two callers enter it at once.
"""

import hashlib
import inspect
from collections.abc import Callable
from typing import Any, TypeVar

import numba
from numba.extending import is_jitted

_Function = TypeVar("_Function", bound=Callable[..., Any])


def compiled(function: _Function) -> _Function:
    """Decorate a function so that numba compiles it on first use, and caches the machine code on disk if it can."""
    function.__qualname__ += _imported_code_suffix(function)
    try:
        return numba.njit(function, nogil=True, cache=True)
    except RuntimeError:  # No folder for the cache can be written.
        return numba.njit(function, nogil=True)


def _imported_code_suffix(function: Callable[..., Any]) -> str:
    """A hash of the source of the compiled functions that `function`'s module imports, or "" if it imports none.

    Numba's cache notices changes to a function's own file only, and is keyed by the function's name. With this
    suffix on the name, a change in one of the other files makes numba compile afresh.
    """
    jitted = [value.py_func for value in function.__globals__.values() if is_jitted(value)]
    imported_code = "".join(inspect.getsource(other) for other in jitted if other.__module__ != function.__module__)
    if not imported_code:
        return ""
    return "_" + hashlib.sha256(imported_code.encode()).hexdigest()[:8]
