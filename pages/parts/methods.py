"""The methods on offer: the built-in ones, and those of files that the app's host named at its start."""

import os
from collections.abc import Collection, Sequence

from hytasker_core.base.memo import Memo
from hytasker_core.base.paths import METHOD_FILES_VARIABLE
from hytasker_core.methods.table import MOST_USER_METHODS, Strategy, peeks
from hytasker_core.methods.user.method_file import offered_with

_loaded = Memo(size=1)


def offered() -> dict[str, Strategy]:
    """Only the environment names a file, so nothing that a visitor sends can become code."""
    files = os.environ.get(METHOD_FILES_VARIABLE, "")
    return _loaded.get(files, lambda: offered_with(filter(None, files.split(os.pathsep))))


def user_lists() -> tuple[str, ...]:
    return tuple(name for name, method in offered().items() if method.is_user_method)


def for_planning() -> list[str]:
    return [name for name in offered() if not peeks(name)]


def among(ids: Collection[str]) -> tuple[Strategy, ...]:
    """In the order of the offer."""
    return tuple(method for name, method in offered().items() if name in ids)


def with_own(ids: Sequence[str]) -> tuple[str, ...]:
    """And as many of the host's as fit in a run."""
    return *ids, *user_lists()[:MOST_USER_METHODS]
