"""Let go of uploaded files, which are personal data, as soon as they are no longer needed.

Streamlit keeps a file until its session ends, and ends the session of a visitor
who has left only when a later visitor happens to come by.
"""

import gc
import threading
import time

import streamlit as st
from streamlit import runtime
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.runtime.state.session_state import SessionState
from streamlit.runtime.uploaded_file_manager import UploadedFile

NOTE = (
    "Calls are personal data. They are held in the memory of the computer that runs HyTasker, for you alone: "
    "no other visitor sees them, and they are erased about two minutes after you close or reload this tab."
)
_IS_WATCHED = "privacy.watched"
"""A flag in `st.session_state`, set once a thread waits to erase the session."""
_CHECKS_PER_GRACE_PERIOD = 20


def release_uploads() -> None:
    """Free Streamlit's own copies of all this visitor's uploads."""
    if context := get_script_run_ctx():
        context.uploaded_file_mgr.remove_session_files(context.session_id)


def release_upload(file: UploadedFile) -> None:
    """Free Streamlit's own copy of one upload."""
    context = get_script_run_ctx()
    if context and isinstance(context.uploaded_file_mgr, MemoryUploadedFileManager):
        context.uploaded_file_mgr.remove_file(context.session_id, file.file_id)


def erase_when_visitor_leaves() -> None:
    """Start, once in a session, the thread that erases it after its visitor has left."""
    context = get_script_run_ctx()
    if context and runtime.exists() and _IS_WATCHED not in st.session_state:
        st.session_state[_IS_WATCHED] = True
        arguments = (context.session_id, context.session_state._state)
        threading.Thread(target=_wait_and_erase, args=arguments, daemon=True).start()


def _wait_and_erase(session_id: str, state: SessionState) -> None:
    """Erase a session once it has been disconnected for longer than Streamlit allows for reconnecting."""
    grace_seconds = st.get_option("server.disconnectedSessionTTL")
    check_seconds = grace_seconds / _CHECKS_PER_GRACE_PERIOD
    server = runtime.get_instance()
    last_seen = time.monotonic()
    while time.monotonic() - last_seen <= grace_seconds:
        time.sleep(max(check_seconds, 0.1))
        if server.is_active_session(session_id):
            last_seen = time.monotonic()
    SessionState.__init__(state)  # Its own `clear` spares the widgets' callbacks, which hold data too.
    server.uploaded_file_mgr.remove_session_files(session_id)
    server.dataframe_source_mgr.clear_all_for_session(session_id)
    server.media_file_mgr.clear_session_refs(session_id)
    server.media_file_mgr.remove_orphaned_files()
    # The first call only marks downloads, and the second removes them. The wait lets other visitors fetch theirs.
    time.sleep(check_seconds)
    server.media_file_mgr.remove_orphaned_files()
    gc.collect()
