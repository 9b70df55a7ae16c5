"""The methods that the app offers: the built-in ones, and the user methods in files that its host named at the start.

A method, or `Strategy`, is a way to recruit workers plus a way to dispatch others. The host is whoever runs the server.
Warming a method up compiles its inner loops, which takes seconds the first time.
"""

import os
from collections.abc import Collection, Sequence

from hytasker_core.base.memo import Memo
from hytasker_core.base.paths import METHOD_FILES_VARIABLE
from hytasker_core.methods.table import MAX_USER_METHODS, Strategy, sees_test_day
from hytasker_core.methods.user.method_file import load_method_files
from hytasker_core.simulation.warm_up import warm_up, warm_up_in_background

__all__ = [
    "methods_with_ids",
    "offered_methods",
    "planning_ids",
    "plus_user_methods",
    "user_method_ids",
    "warm_up",
    "warm_up_in_background",
]

_offer_cache = Memo(size=1)


def offered_methods() -> dict[str, Strategy]:
    """All methods on offer, by id.

    Only the server's environment names a method file, so nothing that a visitor sends can become code.
    """
    files = os.environ.get(METHOD_FILES_VARIABLE, "")
    return _offer_cache.get(files, lambda: load_method_files(filter(None, files.split(os.pathsep))))


def user_method_ids() -> tuple[str, ...]:
    """The ids of the methods that come from the host's files."""
    return tuple(method_id for method_id, method in offered_methods().items() if method.is_user_method)


def planning_ids() -> list[str]:
    """The ids of the methods that can plan a future day, which are those that need not see the day first."""
    return [method_id for method_id in offered_methods() if not sees_test_day(method_id)]


def methods_with_ids(ids: Collection[str]) -> tuple[Strategy, ...]:
    """The methods that have these ids, in the order of `offered_methods`."""
    return tuple(method for method_id, method in offered_methods().items() if method_id in ids)


def plus_user_methods(ids: Sequence[str]) -> tuple[str, ...]:
    """The given ids, followed by the ids of up to `MAX_USER_METHODS` user methods."""
    return *ids, *user_method_ids()[:MAX_USER_METHODS]
