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
    function.__qualname__ += _mark_of_borrowed_code(function)
    try:
        return numba.njit(function, nogil=True, cache=True)
    except RuntimeError:  # No folder for the cache can be written.
        return numba.njit(function, nogil=True)


def _mark_of_borrowed_code(function: Callable[..., Any]) -> str:
    """Numba's cache notices changes to a function's own file only, and is kept under the function's name.

    So the name tells what else the file has compiled from other files.
    """
    known = [value.py_func for value in function.__globals__.values() if is_jitted(value)]
    borrowed = "".join(inspect.getsource(other) for other in known if other.__module__ != function.__module__)
    return borrowed and "_" + hashlib.sha256(borrowed.encode()).hexdigest()[:8]
