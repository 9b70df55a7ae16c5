"""The server's table of visits, by which a tab that is loaded again finds the session that it had.

A visit is one load of the app in one tab. Streamlit starts its own state afresh with each, also after a reload.
"""

import secrets
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NamedTuple

from pages.state.handover import holds_files
from pages.state.key_suffix import new_key_suffix
from pages.state.session import Address, Session, session_from

_SERVER_MARK = secrets.token_hex(4)
"""The start of every token that this process makes. A token without it is from before a restart."""
_RELOAD_SECONDS = 15
"""About the longest that a browser takes to load the app again."""


class Loss(NamedTuple):
    """What is known of files that are gone. All of it comes from the browser, since the server has kept nothing."""

    is_by_restart: bool
    linked_files: str
    """The names of any files in the address."""


def _new_token() -> str:
    return f"{_SERVER_MARK}-{secrets.token_hex(32)}"


@dataclass(eq=False, kw_only=True)
class Visit:
    """One load of the app in one tab."""

    session: Session
    is_connected: Callable[[], bool]
    opened_at: Address
    token: str = field(default_factory=_new_token)
    """The secret that the tab keeps, and that gives the session to whoever shows it."""
    is_awaiting_tab: bool = False
    """Whether the page is held back until the tab has said if it was here before."""
    is_settled: bool = False
    """Whether it is known which session is the tab's, so that a token of an earlier visit no longer counts."""
    loss: Loss | None = None
    """Set for as long as the pages are to say that the tab's earlier files are gone."""
    key_suffix: str = field(default_factory=new_key_suffix)
    last_seen: float = field(default_factory=time.monotonic)
    is_replaced: threading.Event = field(default_factory=threading.Event)
    """Set once a later visit has taken its session over, so that it can be erased at once."""
    _running_threads: set[threading.Thread] = field(default_factory=set)

    def accept_loss(self) -> None:
        """Stop saying that the earlier files are gone."""
        self.loss = None

    @contextmanager
    def running(self) -> Iterator[None]:
        """Note that this thread runs a page, and so may be changing the session."""
        self._running_threads.add(threading.current_thread())
        try:
            yield
        finally:
            self._running_threads.discard(threading.current_thread())

    def wait_for_runs(self, seconds: float) -> None:
        """Wait until the runs under way have ended, but for no longer than this."""
        deadline = time.monotonic() + seconds
        for thread in self._running_threads.copy():
            thread.join(max(deadline - time.monotonic(), 0))


_visits: dict[str, Visit] = {}
_lock = threading.Lock()


def add(visit: Visit) -> None:
    """Let a visit be found by its token."""
    with _lock:
        _visits[visit.token] = visit


def erase(visit: Visit) -> None:
    """Empty a visit, and let nobody find it any more. A later one that has taken over its token stays."""
    with _lock:
        if _visits.get(visit.token) is visit:
            del _visits[visit.token]
        visit.session = session_from({})


def find(token: str) -> tuple[Visit, Session] | None:
    """The visit with this token, unless it has been erased, and its session, which outlasts an erasure from now on."""
    with _lock:
        if visit := _visits.get(token):
            return visit, visit.session
    return None


def take_over(visit: Visit, token: str) -> None:
    """Put a visit in the place of the one with this token. The token stays, as the tab may reload again at once."""
    with _lock:
        _visits.pop(visit.token, None)
        earlier = _visits.get(token)
        visit.token = token
        _visits[token] = visit
    if earlier and earlier is not visit:
        earlier.is_replaced.set()


def may_be_reloading() -> bool:
    """Whether some tab that holds files has left only moments ago."""
    with _lock:
        visits = list(_visits.values())
    recent = [visit for visit in visits if time.monotonic() - visit.last_seen < _RELOAD_SECONDS]
    return any(not visit.is_connected() and holds_files(visit.session) for visit in recent)


def is_from_before_restart(token: str) -> bool:
    """Whether an earlier run of the server made this token."""
    return not token.startswith(_SERVER_MARK)
