"""Read the call files that a visitor wants, and put them to use with any name and area that belong to them."""

from dataclasses import replace

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.progress import Progress
from hytasker_core.geo.area import EVERYWHERE, Area
from hytasker_core.services.call_imports import CallFiles, LoadedCalls, Provenance, narrowed_to
from hytasker_core.services.call_obstacles import Cause, FileRole, Obstacle, likely_roles, try_calls
from pages.state.call_import import CallImport, PendingFiles
from pages.state.data import Remark
from pages.state.data_changes import leave_own_data, use_dataset
from pages.state.session import Session


def try_call_files(session: Session, progress: Progress) -> None:
    """Read the wanted files if they are untried. If they fail, what is in use stays, less any file that was removed."""
    call_import = session.call_import
    if call_import.pending and call_import.pending.obstacle is None:
        _try_pending(session, call_import.pending, progress)
    if call_import.remainder:
        _try_remainder(session, call_import.remainder, progress)


def choose_area(session: Session, area: Area) -> None:
    """Narrow the loaded calls to an area. A failure leaves the data in use as it was, and sets `area_error`."""
    call_import = session.call_import
    call_import.requested_area = area
    call_import.area_error = None
    if call_import.loaded is None or area == call_import.loaded.area:
        return
    try:
        narrowed = narrowed_to(call_import.loaded, area)
    except HyTaskerError as error:
        call_import.area_error = error.issue
        return
    _switch_to(session, narrowed)


def _try_pending(session: Session, pending: PendingFiles, progress: Progress) -> None:
    call_import = session.call_import
    files = pending.files
    outcome = try_calls(files, progress)
    if files.towers and _inherits_towers(call_import):
        advice = f"The towers are still those of {files.towers.name}. Replace them too if the calls are from elsewhere."
        if isinstance(outcome, LoadedCalls):
            _advise_replacing(session, FileRole.TOWERS, advice)
        elif by_themselves := _outcome_without_towers(files, outcome, progress):
            session.data.remark = Remark(FileRole.TOWERS, f"{files.towers.name} goes with the earlier calls.")
            pending.files = files.with_towers(None)
            outcome = by_themselves
    if isinstance(outcome, LoadedCalls):
        _use(session, outcome)
        call_import.pending = None
    else:
        _note_obstacle(call_import, pending, outcome)


def _advise_replacing(session: Session, role: FileRole, advice: str) -> None:
    """Advise to replace the file of this role too, unless the visitor has just followed such advice for the other."""
    call_import = session.call_import
    if call_import.role_to_replace_too in (None, role):
        session.data.remark = Remark(FileRole.TOWERS, advice)
        call_import.role_to_replace_too = role
    else:
        call_import.role_to_replace_too = None


def _inherits_towers(call_import: CallImport) -> bool:
    """Whether all the wanted calls are new, while the towers are still those of the calls in use."""
    wanted = call_import.wanted
    return bool(wanted.calls) and call_import.new_files == wanted.calls


def _outcome_without_towers(files: CallFiles, obstacle: Obstacle, progress: Progress) -> LoadedCalls | Obstacle | None:
    """The outcome of calls that do not fit the towers and need none, as they hold their own places. Otherwise None."""
    if obstacle.cause not in (Cause.MISMATCH, Cause.REFUSAL):
        return None
    outcome = try_calls(files.with_towers(None), progress)
    if isinstance(outcome, Obstacle) and outcome.cause not in (Cause.QUESTION, Cause.ONE_DAY):
        return None
    return outcome


def _try_remainder(session: Session, remainder: CallFiles, progress: Progress) -> None:
    call_import = session.call_import
    outcome = try_calls(remainder, progress)
    if isinstance(outcome, LoadedCalls):
        _use(session, outcome)
        return
    if call_import.pending is None and remainder.sources:
        call_import.pending = PendingFiles(remainder)
    call_import.loaded = None
    call_import.remainder = None
    if call_import.pending:
        _note_obstacle(call_import, call_import.pending, call_import.obstacle or outcome)
    leave_own_data(session)


def _note_obstacle(call_import: CallImport, pending: PendingFiles, obstacle: Obstacle) -> None:
    pending.obstacle = obstacle
    pending.likely_roles = likely_roles((*call_import.blamed_files, *call_import.new_files))


def _use(session: Session, loaded: LoadedCalls) -> None:
    """Switch to calls that were just read. If they are the earlier data with some change, its name and area stay."""
    call_import = session.call_import
    provenance = Provenance.of(loaded)
    earlier = call_import.provenance
    if earlier and not provenance.continues(earlier):
        call_import.name = ""
        call_import.requested_area = EVERYWHERE
        if provenance.calls == earlier.calls:
            advice = "These towers lie far from the earlier ones. If they are another town's, replace the calls too."
            _advise_replacing(session, FileRole.CALLS, advice)
    if call_import.requested_area != EVERYWHERE:
        try:
            loaded = narrowed_to(loaded, call_import.requested_area)
        except HyTaskerError:
            session.data.remark = Remark(FileRole.CALLS, "The chosen area no longer fits, so all the calls are kept.")
    call_import.provenance = provenance
    call_import.requested_area = loaded.area
    call_import.area_error = None
    call_import.remainder = None
    _switch_to(session, loaded)


def _switch_to(session: Session, loaded: LoadedCalls) -> None:
    session.call_import.loaded = loaded
    use_dataset(session, replace(loaded.dataset, name=session.call_import.name or loaded.dataset.name))
