"""Pause background threads during work that a user is watching, since all threads share the interpreter lock."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from hytasker_core.base.progress import Progress

_LONGEST_PAUSE_SECONDS = 0.5
"""Work of low priority is slowed but never stopped, since work of high priority may be waiting for its result."""
_changed = threading.Condition()
_high_priority_threads: set[int] = set()


@contextmanager
def high_priority() -> Iterator[None]:
    """Give this thread high priority within the block, so that other threads' work of low priority pauses."""
    with _changed:
        _high_priority_threads.add(threading.get_ident())
    try:
        yield
    finally:
        with _changed:
            _high_priority_threads.discard(threading.get_ident())
            _changed.notify_all()


def at_low_priority(progress: Progress) -> Progress:
    """Wrap a progress callback so that each report pauses its caller while another thread has high priority."""

    def report(share: float, doing: str) -> None:
        progress(share, doing)
        with _changed:
            _changed.wait_for(_no_other_thread_has_priority, _LONGEST_PAUSE_SECONDS)

    return report


def _no_other_thread_has_priority() -> bool:
    return _high_priority_threads <= {threading.get_ident()}
