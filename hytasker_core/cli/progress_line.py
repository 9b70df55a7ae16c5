"""Progress on a terminal."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from hytasker_core.base.progress import Progress, silent

_CLEAR_LINE = "\r\x1b[K"


@contextmanager
def progress_line() -> Iterator[Progress]:
    """Keep one line of standard error up to date, if a person is watching it."""
    if not sys.stderr.isatty():
        yield silent
        return
    try:
        yield lambda share, doing: print(f"{_CLEAR_LINE}{share:4.0%} {doing}", end="", file=sys.stderr)
    finally:
        print(_CLEAR_LINE, end="", file=sys.stderr, flush=True)
