"""Show the progress of long work on one line of a terminal."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from hytasker_core.base.progress import Progress, silent

_CLEAR_LINE = "\r\x1b[K"


@contextmanager
def progress_line() -> Iterator[Progress]:
    """Give a callback that keeps one line of standard error up to date, if that is a terminal."""
    if not sys.stderr.isatty():
        yield silent
        return
    try:
        yield _show_progress
    finally:
        clear_progress_line()


def clear_progress_line() -> None:
    """Wipe the terminal's current line, so that other text can take its place."""
    if sys.stderr.isatty():
        print(_CLEAR_LINE, end="", file=sys.stderr, flush=True)


def _show_progress(share_done: float, activity: str) -> None:
    print(f"{_CLEAR_LINE}{share_done:4.0%} {activity}", end="", file=sys.stderr)
