"""Hand a session over to a page that was loaded afresh, and tell whether it holds anything that a link could not.

Both look through all of a `Session`, so new state needs a mention here only if it describes the browser's page.
"""

import copy
from collections.abc import Iterator
from dataclasses import is_dataclass
from typing import Any, TypeVar

from hytasker_core.base.source import Source
from hytasker_core.model.user_lists import NO_LISTS, UserLists
from hytasker_core.services.call_imports import CallFiles
from pages.state.campaign import DispatchState, ResultsUpload
from pages.state.results import LastShown, Results
from pages.state.scenario import SavedRun
from pages.state.session import Session
from pages.state.signals import SignalCursor
from pages.state.what_ifs import Requests

_Part = TypeVar("_Part")
_KINDS_OF_FILE = (Source, CallFiles, SavedRun, ResultsUpload)


def holds_files(session: Session) -> bool:
    """Whether the visitor has given any file, list or pin, in use or not, that would be lost with the session."""
    campaign = session.dispatch.campaign
    if session.data.uploaded or (campaign and not campaign.is_example and not campaign.is_saved):
        return True
    for part in _parts_of(session):
        if isinstance(part, _KINDS_OF_FILE) or (isinstance(part, UserLists) and part != NO_LISTS):
            return True
    return False


def for_new_page(earlier: Session, *, is_still_in_use: bool) -> Session:
    """A copy of all that the visitor gave and chose, without what described their browser's earlier page.

    It is a copy since another tab, or a run that has yet to stop, may go on changing the original. The engine's values
    never change, so the two share them, and a copy of a million calls costs nothing.
    """
    session = _copied(earlier, {})
    if is_still_in_use:
        session.results = Results()  # Or what one tab works out would outlast it in the other's caches.
    session.last_shown = LastShown()
    session.signals = SignalCursor()
    session.scenario.forget_click()
    session.pictures.leave_page()
    session.pictures.belong_to([source for source in (session.results, session.scenario.saved_run) if source])
    session.what_ifs.in_address = ()
    session.what_ifs.requests = Requests()
    session.what_ifs.funder.is_open = False
    session.dispatch = DispatchState(campaign=session.dispatch.campaign, browser_key=session.dispatch.browser_key)
    return session


def _is_state(part: object) -> bool:
    """Whether this is of one of the pages' own types, as opposed to a value of the engine's."""
    return is_dataclass(part) and type(part).__module__.startswith("pages.")


def _parts_of(whole: object) -> Iterator[object]:
    """Everything in a part of a session, down to the engine's values."""
    yield whole
    children: tuple[object, ...] = ()
    if _is_state(whole):
        children = tuple(vars(whole).values())
    elif isinstance(whole, dict):
        children = tuple(whole.values())
    elif isinstance(whole, list | tuple):
        children = tuple(whole)
    for child in children:
        yield from _parts_of(child)


def _copied(part: _Part, copies: dict[int, tuple[object, Any]]) -> _Part:
    """A part of a session, copied down to the engine's values. `copies` has the originals and copies by id."""
    if id(part) not in copies:
        copies[id(part)] = (part, _new_copy(part, copies))
    copied: _Part = copies[id(part)][1]
    return copied


def _new_copy(part: Any, copies: dict[int, tuple[object, Any]]) -> Any:
    if _is_state(part):
        copied = copy.copy(part)
        vars(copied).update({name: _copied(value, copies) for name, value in vars(part).items()})
        return copied
    if isinstance(part, dict):
        copied = part.copy()
        copied.update({key: _copied(value, copies) for key, value in copied.items()})
        return copied
    if type(part) in (list, set) or (type(part) is tuple and any(map(_is_state, part))):
        return type(part)(_copied(item, copies) for item in tuple(part))
    return part
