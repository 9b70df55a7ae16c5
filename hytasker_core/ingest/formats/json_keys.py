"""Turn the key paths of nested JSON into column names, and find their roles.

A role is what a column is for (user, time, tower, latitude ...), as its name suggests.
"""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import TypeAlias

from hytasker_core.ingest.vocabulary.roles import Role, is_point, roles_among

KeyPath: TypeAlias = tuple[str, ...]
"""The keys that lead to a value, the outermost first."""

_WRAPPER_KEY = re.compile(
    r"(?i)properties|attributes|tags|fields|data|payload|body|_source|duration|meta(data)?|topCandidate|coords"
    r"|\$\w+|_?seconds|[SN]|value|(string|integer|double|timestamp|geoPoint)Value"
)
"""Keys that only wrap a value and do not describe it, in GeoJSON, phones' exports and document databases."""


def column_names(paths: Sequence[KeyPath]) -> list[str]:
    """A name for each path: its last two keys other than wrappers, or the whole path if that name is not unique."""
    frequency = Counter(map(_short_name, paths))
    names = []
    for path in paths:
        name = _short_name(path)
        if frequency[name] > 1:
            name = ".".join(path)
        names.append(name)
    return names


def roles_of_names(names: Iterable[str]) -> set[Role]:
    """The roles that column names suggest. A column with both coordinates counts as a latitude."""
    return {role for name in names for role in _roles_of_name(name)}


def roles_of_paths(paths: Iterable[KeyPath]) -> set[Role]:
    """The roles that the columns for these paths would have."""
    return roles_of_names(map(_short_name, paths))


@lru_cache(4096)
def _short_name(path: KeyPath) -> str:
    meaningful_keys = [key for key in path if not _WRAPPER_KEY.fullmatch(key)]
    if meaningful_keys:
        return ".".join(meaningful_keys[-2:])
    return path[-1]


@lru_cache(4096)
def _roles_of_name(name: str) -> frozenset[Role]:
    last_key = name.rpartition(".")[2]
    if is_point(last_key):
        return frozenset({Role.LAT})
    return frozenset(roles_among([name]))
