"""Make column names of the paths to values in nested records."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import TypeAlias

from hytasker_core.ingest.roles import Role, is_point, roles_among

Path: TypeAlias = tuple[str, ...]

_WRAPPER = re.compile(
    r"(?i)properties|attributes|tags|fields|data|payload|body|_source|duration|meta(data)?|topCandidate|coords"
    r"|\$\w+|_?seconds|[SN]|value|(string|integer|double|timestamp|geoPoint)Value"
)
"""Keys that only box a value, in GeoJSON, phones' exports and document databases."""


def column_names(paths: Sequence[Path]) -> list[str]:
    """The last two keys that say something, or the whole path where those are not enough."""
    short = [_name(path) for path in paths]
    times = Counter(short)
    return [name if times[name] == 1 else ".".join(path) for name, path in zip(short, paths, strict=True)]


def roles_in(names: Iterable[str]) -> set[Role]:
    """A cell with both coordinates counts as a latitude."""
    return {role for name in names for role in _roles_of(name)}


def roles_at(paths: Iterable[Path]) -> set[Role]:
    return roles_in(map(_name, paths))


@lru_cache(4096)
def _name(path: Path) -> str:
    return ".".join([key for key in path if not _WRAPPER.fullmatch(key)][-2:] or path[-1:])


@lru_cache(4096)
def _roles_of(name: str) -> frozenset[Role]:
    return frozenset({Role.LAT} if is_point(name.rpartition(".")[2]) else roles_among([name]))
