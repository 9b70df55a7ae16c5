"""Give a tab its files back after a reload, or say that they are gone.

Each tab keeps its visit's token in the browser, and shows it when the app is loaded again: see assets/reloading.js.
That takes a trip to the browser and back, so a page waits for it only on a sign that the tab may have held files.
"""

import time
from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from hytasker_core.base.text import shortened
from pages.parts import messages, privacy
from pages.parts.links import MAX_FILE_LIST_CHARACTERS
from pages.parts.widgets import RESEND_VALUES, run_script
from pages.state import visits
from pages.state.handover import for_new_page, holds_files
from pages.state.scenario_changes import follow_address
from pages.state.session import Address, Session, current_session, use_session
from pages.state.visits import Loss, Visit

_VISIT_KEY = "reloading.visit"
_SIGN_COOKIE = "hytasker_holds_files"
"""Set while some tab of the browser holds files. It is no secret, and gives nothing by itself."""
_MAX_SECONDS_FOR_ANSWER = 20
_MAX_SECONDS_FOR_EARLIER_RUN = 3
_POLL_SECONDS = 0.05


@contextmanager
def keeping_files(page: str, script_container: DeltaGenerator) -> Iterator[None]:
    """Run the page with this URL path on the session that its tab had before, and let the tab find that again."""
    visit = _current_visit(page)
    _take_answer(visit)
    held_files = holds_files(visit.session)
    with script_container:
        _tell_tab(visit, _script_key(visit))
    remarks_container = st.container(gap=None, key="reload-remarks")  # Always drawn, so that the page does not shift.
    with remarks_container:
        _wait_for_answer(visit)
        remark_placeholder = _show_remark(visit, page)
    visit.session.address = _address(page)
    with visit.running():
        yield
    if holds_files(visit.session) != held_files:  # The page itself took in the first file, or dropped the last.
        visit.is_settled = True
        visit.loss = None
        if remark_placeholder:
            remark_placeholder.empty()
        with script_container:
            _tell_tab(visit, f"{_script_key(visit)}-late")


def _address(page: str) -> Address:
    return Address(page, st.query_params.to_dict())


def _current_visit(page: str) -> Visit:
    """The visit whose page is running. The first run starts it, and with it the watch for its visitor's leaving."""
    if _VISIT_KEY not in st.session_state:
        new_visit = Visit(session=current_session(), is_connected=privacy.connection_check(), opened_at=_address(page))
        new_visit.is_awaiting_tab = _may_have_held_files(new_visit.session)
        visits.add(new_visit)
        privacy.erase_when_visitor_leaves(new_visit)
        st.session_state[_VISIT_KEY] = new_visit
    visit: Visit = st.session_state[_VISIT_KEY]
    return visit


def _may_have_held_files(new_session: Session) -> bool:
    """Whether there is a sign that a tab held files before it was loaded. The last two serve where cookies fail."""
    names_files = bool(new_session.scenario.opened_link.files)
    return st.context.cookies.get(_SIGN_COOKIE) == "1" or names_files or visits.may_be_reloading()


def _script_key(visit: Visit) -> str:
    """Each visit has its own, since a tab that connects again repeats what it told the last one."""
    return f"reloading-{visit.key_suffix}"


def _said_by_tab(visit: Visit, name: str) -> object:
    return st.session_state.get(_script_key(visit), {}).get(name)


def _tell_tab(visit: Visit, key: str) -> None:
    """Have the tab keep this visit's token, or first show that of an earlier one."""
    data = {
        "token": visit.token,
        "holdsFiles": holds_files(visit.session),
        "isSettled": visit.is_settled,
        "isAwaited": visit.is_awaiting_tab,
        "tellsOfLoss": visit.loss is not None,
        "knowsItCannotStore": bool(_said_by_tab(visit, "cannot_store")),
    }
    run_script("reloading", key=key, data=data, on_earlier_change=lambda: None, on_cannot_store_change=lambda: None)


def _wait_for_answer(visit: Visit) -> None:
    """Hold the page back while the tab is awaited. Its answer stops this run, and starts the next."""
    if visit.is_settled or not visit.is_awaiting_tab:
        return
    deadline = time.monotonic() + _MAX_SECONDS_FOR_ANSWER
    with st.spinner("Looking for your files…"):
        while time.monotonic() < deadline:
            time.sleep(_POLL_SECONDS)
            current_session()  # Streamlit can stop a run only when it draws, or looks at its state.
    visit.is_awaiting_tab = False


def _take_answer(visit: Visit) -> None:
    """Act on what the tab has said of its earlier visit, if it has: go on with that one's files, or note their loss."""
    if visit.is_settled:
        return
    match _said_by_tab(visit, "earlier"):
        case {"token": str(token), "holdsFiles": bool(held_files)}:
            if found := visits.find(token):
                _go_on_from(visit, *found)
            elif held_files:
                scenario = visit.session.scenario
                visit.loss = Loss(visits.is_from_before_restart(token), scenario.opened_link.files)
                scenario.forget_linked_files()  # Or the link's own warning would say the same again.
            visit.is_settled = True
        case _:
            visit.is_settled = holds_files(visit.session)


def _go_on_from(visit: Visit, earlier: Visit, earlier_session: Session) -> None:
    """Take a copy of an earlier visit's session. That visit ends, unless it goes on in a tab that was duplicated."""
    is_still_in_use = earlier.is_connected()
    if not is_still_in_use:
        earlier.wait_for_runs(_MAX_SECONDS_FOR_EARLIER_RUN)  # Such a run may be halfway through a change of data.
    if not holds_files(earlier_session):  # The address says all there is to say.
        return
    session = for_new_page(earlier_session, is_still_in_use=is_still_in_use)
    if visit.opened_at != session.address:  # Its own address may lag behind a session, and must not set it back.
        follow_address(session, visit.opened_at.page, visit.opened_at.query)
    st.session_state[RESEND_VALUES] = True
    use_session(session)
    # Nothing below lets Streamlit stop the run, so the session is never left with neither visit.
    visit.session = session
    if not is_still_in_use:
        visits.take_over(visit, earlier.token)


def _show_remark(visit: Visit, page: str) -> DeltaGenerator | None:
    """Warn if the tab's files are gone, or would be after a reload. Return the warning's place, if there is one."""
    if holds_files(visit.session):
        visit.loss = None
        if _said_by_tab(visit, "cannot_store"):
            messages.warning("This browser stores no site data, so a reload would lose your files.")
    if visit.loss is None:
        return None
    placeholder = st.empty()
    with placeholder.container(horizontal=True, wrap=False, vertical_alignment="center"):
        messages.warning(_loss_text(visit.loss, visit.session, page))
        st.button("Go on without them", key="reloading.go_on", on_click=visit.accept_loss)
    return placeholder


def _loss_text(loss: Loss, session: Session, page: str) -> str:
    cause = "For privacy, they were erased after this tab had been away or asleep for two minutes."
    if loss.is_by_restart:
        cause = "They were held only in memory, and HyTasker has been restarted."
    stand_in = f"What you see now is sample data: {session.data.dataset.title}."
    if page == "plan" and not session.plan.has_calls:
        stand_in = "What you see now is an example, with made-up tasks and volunteers."
    elif page == "dispatch":
        stand_in = f"Saved campaigns are kept. The other pages now show sample data: {session.data.dataset.title}."
    files = shortened(loss.linked_files, MAX_FILE_LIST_CHARACTERS) or "them"
    return f"Your files and lists are gone. {cause} {stand_in} To go on with your own, load {files} again."
