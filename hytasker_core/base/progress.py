"""How long work reports back. A callback may raise to stop the work."""

from collections.abc import Callable
from typing import TypeAlias

Progress: TypeAlias = Callable[[float, str], None]
"""A callback that takes the share done, from 0 to 1, and a few words on what is being done."""


def silent(share: float, doing: str) -> None:
    """The `Progress` callback that ignores every report."""


def part_of(progress: Progress, start: float, end: float, prefix: str = "") -> Progress:
    """A callback for one step, which fills `progress` from share `start` to `end`, with `prefix` before its words."""
    return lambda share, doing: progress(start + share * (end - start), prefix + doing)
