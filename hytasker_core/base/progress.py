"""Progress callbacks for long-running work. A callback can cancel the work by raising any exception."""

from collections.abc import Callable
from typing import TypeAlias

Progress: TypeAlias = Callable[[float, str], None]
"""A callback that takes the fraction that is done, from 0 to 1, and a short status message."""


def silent(fraction: float, message: str) -> None:
    """The `Progress` callback that ignores every report."""


def part_of(progress: Progress, start: float, end: float, prefix: str = "") -> Progress:
    """A callback for one step of the work. It scales fractions to between `start` and `end`, and prefixes messages."""
    return lambda fraction, message: progress(start + fraction * (end - start), prefix + message)
