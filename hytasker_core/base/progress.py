"""How long work reports back. A callback may raise to stop the work."""

from collections.abc import Callable
from typing import TypeAlias

Progress: TypeAlias = Callable[[float, str], None]
"""Takes the share done, from 0 to 1, and what is being done."""


def silent(share: float, doing: str) -> None:
    """Report to nobody."""


def part_of(progress: Progress, start: float, end: float, prefix: str = "") -> Progress:
    """Report a step as the stretch from `start` to `end` of the whole."""
    return lambda share, doing: progress(start + share * (end - start), prefix + doing)
