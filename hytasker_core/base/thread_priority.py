"""Let work that somebody is watching go first. Python runs one thread at a time, so all else would slow it."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from hytasker_core.base.progress import Progress

_LONGEST_PAUSE_SECONDS = 0.5
"""Patient work is slowed but never stopped, since urgent work may be waiting for its result."""
_changed = threading.Condition()
_urgent: set[int] = set()


@contextmanager
def high_priority() -> Iterator[None]:
    with _changed:
        _urgent.add(threading.get_ident())
    try:
        yield
    finally:
        with _changed:
            _urgent.discard(threading.get_ident())
            _changed.notify_all()


def at_low_priority(progress: Progress) -> Progress:
    """Pause at each report while another thread has urgent work."""

    def report(share: float, doing: str) -> None:
        progress(share, doing)
        with _changed:
            _changed.wait_for(lambda: _urgent <= {threading.get_ident()}, _LONGEST_PAUSE_SECONDS)

    return report
