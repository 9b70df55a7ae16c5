"""Let go of uploaded files, which are personal data, as soon as they are no longer needed.

Streamlit keeps a file until its session ends, and ends the session of a visitor
who has left only when a later visitor happens to come by.
"""

import gc
import threading
import time
from collections.abc import Callable
from functools import partial

import streamlit as st
from streamlit import runtime
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.runtime.state.session_state import SessionState
from streamlit.runtime.uploaded_file_manager import UploadedFile

from pages.state import visits
from pages.state.visits import Visit

NOTE = (
    "Calls are personal data. They are held in the memory of the computer that runs HyTasker, for you alone: "
    "no other visitor sees them. A reload keeps them, and they are erased about two minutes after you close this tab."
)
_CHECKS_PER_GRACE_PERIOD = 20


def release_upload(file: UploadedFile) -> None:
    """Free Streamlit's own copy of one upload."""
    context = get_script_run_ctx()
    if context and isinstance(context.uploaded_file_mgr, MemoryUploadedFileManager):
        context.uploaded_file_mgr.remove_file(context.session_id, file.file_id)


def connection_check() -> Callable[[], bool]:
    """A function that tells, in any thread, whether the visitor whose page is running is still connected."""
    context = get_script_run_ctx()
    if not (context and runtime.exists()):
        return lambda: True
    return partial(runtime.get_instance().is_active_session, context.session_id)


def erase_when_visitor_leaves(visit: Visit) -> None:
    """Start the thread that erases the running page's visit after its visitor has left."""
    context = get_script_run_ctx()
    if context and runtime.exists():
        arguments = (visit, runtime.get_instance(), context.session_id, context.session_state._state)
        threading.Thread(target=_wait_and_erase, args=arguments, daemon=True).start()


def _wait_until_over(visit: Visit, grace_seconds: float) -> None:
    """Wait until a visit has been disconnected for this long, or a reload has replaced it."""
    while time.monotonic() - visit.last_seen <= grace_seconds:
        if visit.is_replaced.wait(max(grace_seconds / _CHECKS_PER_GRACE_PERIOD, 0.1)):
            return
        if visit.is_connected():
            visit.last_seen = time.monotonic()


def _wait_and_erase(visit: Visit, server: runtime.Runtime, session_id: str, state: SessionState) -> None:
    """Erase a visit once it is over. Its visitor has as long to come back as Streamlit allows for reconnecting."""
    grace_seconds = st.get_option("server.disconnectedSessionTTL")
    _wait_until_over(visit, grace_seconds)
    visits.erase(visit)
    SessionState.__init__(state)  # Its own `clear` spares the widgets' callbacks, which hold data too.
    server.uploaded_file_mgr.remove_session_files(session_id)
    server.dataframe_source_mgr.clear_all_for_session(session_id)
    server.media_file_mgr.clear_session_refs(session_id)
    server.media_file_mgr.remove_orphaned_files()
    # The first call only marks downloads, and the second removes them. The wait lets other visitors fetch theirs.
    time.sleep(grace_seconds / _CHECKS_PER_GRACE_PERIOD)
    server.media_file_mgr.remove_orphaned_files()
    gc.collect()
