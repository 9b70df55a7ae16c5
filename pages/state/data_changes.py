"""Switch a visitor to another dataset, and discard the state that depended on the old one."""

import streamlit as st

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.progress import Progress
from hytasker_core.geo.area import Area
from hytasker_core.geo.travel import Distance
from hytasker_core.model.dataset import Dataset
from hytasker_core.services.call_imports import load_calls, narrowed_to
from hytasker_core.services.datasets import Sample, load_sample
from pages.state.call_import import CallImport, PendingFiles
from pages.state.data import DataState
from pages.state.lists import Lists
from pages.state.plan import PlanInputs
from pages.state.results import LastShown, Results
from pages.state.session import Session
from pages.state.streets import TownSearch


def use_dataset(session: Session, dataset: Dataset) -> None:
    """Switch to uploaded calls or to made-up people. Any street file stays."""
    _reset_dependent_state(session, dataset)
    session.data.uploaded = dataset
    if dataset.files:  # Uploaded calls list their files. Made-up people have none.
        session.data.people = None


def use_sample(session: Session, sample: Sample) -> None:
    """Switch to a bundled sample, and drop any uploaded dataset and street file."""
    dataset = load_sample(sample)
    _reset_dependent_state(session, dataset)
    session.data = DataState(sample=sample, last_recipe=session.data.last_recipe)
    if session.scenario.values["distance"] == Distance.STREETS and not dataset.streets:
        session.scenario.change_settings(distance=None)


def erase_uploads(session: Session) -> None:
    """Go back to the sample, and forget the call files and the search for a town too."""
    session.call_import = CallImport()
    session.town_search = TownSearch()
    use_sample(session, session.data.sample)


def forget_lists(session: Session) -> None:
    """Drop the visitor's tasks, roster, pins and exclusions, so that tasks and workers are drawn at random."""
    session.lists = Lists()


def load_pending_files(session: Session, pending: PendingFiles, progress: Progress) -> None:
    """Read call files and switch to them. A failure changes nothing, and is noted in `pending`."""
    try:
        loaded = load_calls(pending.files, progress)
    except HyTaskerError as error:
        pending.error = error.with_traceback(None)  # A traceback would keep the parsed tables in memory.
        return
    earlier = session.call_import
    is_correction = earlier.loaded is not None and earlier.loaded.files.calls is pending.files.calls
    session.call_import = CallImport(loaded=loaded)
    use_dataset(session, loaded.dataset)
    if is_correction:
        choose_area(session, earlier.requested_area)


def choose_area(session: Session, area: Area) -> None:
    """Narrow the loaded calls to an area. A failure leaves the data in use as it was, and sets `area_error`."""
    call_import = session.call_import
    call_import.requested_area = area
    call_import.area_error = None
    if call_import.loaded is None or area == call_import.loaded.area:
        return
    try:
        call_import.loaded = narrowed_to(call_import.loaded, area)
    except HyTaskerError as error:
        call_import.area_error = error.issue
        return
    use_dataset(session, call_import.loaded.dataset)


def _reset_dependent_state(session: Session, new_dataset: Dataset) -> None:
    """Reset each part of the session that depends on the current dataset, before `new_dataset` replaces it."""
    old_dataset = session.data.dataset
    session.last_shown = LastShown()
    if new_dataset.digest == old_dataset.digest:
        return
    session.results = Results()
    session.pictures.forget()
    session.plan.call_inputs = PlanInputs()
    if not new_dataset.has_towers_of(old_dataset, session.lists.user_lists.named_towers):
        forget_lists(session)
        st.toast("Your tasks and roster were cleared: the new data has other towers.", duration="long")
    if session.scenario.values["test_day"] not in new_dataset.days:
        session.scenario.change_settings(test_day=None)
