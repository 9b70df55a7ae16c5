"""What a visitor does to their list of files: give, add, replace, move and remove.

These only change what is wanted. `pages.state.call_loading` and `street_loading` then read it, in the page's run.
"""

from collections.abc import Collection, Sequence
from dataclasses import replace
from pathlib import PurePosixPath

from hytasker_core.base.source import Source
from hytasker_core.base.text import listed
from hytasker_core.services.call_imports import CallFiles, is_same_file
from hytasker_core.services.call_obstacles import Cause, FileRole, likely_roles
from pages.state.call_import import CallImport, Offer
from pages.state.data import Remark
from pages.state.file_list import misplaced_files
from pages.state.session import Session
from pages.state.street_loading import queue_street_file, remove_street_file


def give_files(session: Session, role: FileRole, sources: Sequence[Source]) -> None:
    """Take the files that were dropped together in one box. Only the box for calls takes more than one."""
    to_replace = session.data.to_replace
    session.data.end_exchange()
    if session.call_import.has_failed_correction:  # Or the new file would be refused for it.
        session.call_import.pending = None
    if role is FileRole.CALLS:
        _give_calls(session, sources, to_replace)
    elif role is FileRole.TOWERS:
        _give_towers(session, sources[0])
    else:
        queue_street_file(session, sources[0])


def answer_offer(session: Session, *, adds: bool) -> None:
    """Add the offered call files to the wanted ones, or put them in their place."""
    session.data.end_exchange()
    call_import = session.call_import
    if call_import.offer is None:  # The second click of a double click.
        return
    calls = call_import.offer.calls
    call_import.offer = None
    if adds:
        calls = (*call_import.wanted.calls, *calls)
    _want_calls(call_import, calls)


def correct(session: Session, files: CallFiles) -> None:
    """Read the wanted files with the choices of `files`. A late click on the view of other files does nothing."""
    session.data.end_exchange()
    if files.sources == session.call_import.wanted.sources:
        session.call_import.queue(files)


def remove_files(session: Session, sources: Collection[Source]) -> None:
    """Take files off the list. A file in use goes out of use, and any file that a new one was to replace stays."""
    session.data.end_exchange()
    call_import = session.call_import
    removed = set(sources)
    for upload in session.data.street_files.uploads:
        if upload.source in removed:
            remove_street_file(session, upload.source)
    _remove_from_import(call_import, removed)
    if offer := call_import.offer:
        listed_calls = {*call_import.accepted.calls, *call_import.wanted.calls}
        calls = tuple(source for source in offer.calls if source not in removed)
        call_import.offer = None
        if not listed_calls.issuperset(calls):
            _offer_calls(call_import, calls)


def move_file(session: Session, source: Source) -> None:
    """Give a file that came in the wrong box its likely role. Two that are in each other's box change places."""
    misplaced = misplaced_files(session)
    if source not in misplaced:  # The second click of a double click.
        return
    given_as, likely_role = misplaced[source]
    new_roles = {source: likely_role}
    for other, roles in misplaced.items():
        if roles == (likely_role, given_as):
            new_roles[other] = given_as
            break
    remove_files(session, new_roles)
    for moved, role in new_roles.items():
        give_files(session, role, [moved])


def _give_towers(session: Session, source: Source) -> None:
    call_import = session.call_import
    wanted = call_import.wanted
    accepted = call_import.accepted
    if wanted.towers and is_same_file(source, wanted.towers):
        session.data.remark = Remark.on_repeat(FileRole.TOWERS, source.name)
    elif accepted.towers and is_same_file(source, accepted.towers):
        call_import.queue(wanted.with_towers_of(accepted))
    else:
        call_import.queue(wanted.with_towers(source))


def _give_calls(session: Session, sources: Sequence[Source], to_replace: Collection[Source]) -> None:
    call_import = session.call_import
    calls = _as_listed(call_import, sources)
    unanswered = call_import.offer
    call_import.offer = None
    if unanswered:
        names = listed([source.name for source in unanswered.calls], 2)
        session.data.remark = Remark(FileRole.CALLS, f"This takes the place of {names}, which had not been added.")
    for files in (call_import.wanted, call_import.accepted):
        if not set(to_replace).isdisjoint(files.calls):
            others = [source for source in files.calls if source not in to_replace]
            _want_calls(call_import, (*others, *calls))
            return
    _drop_refused_calls(call_import, keep=calls)
    if set(calls) <= set(call_import.wanted.calls):
        session.data.remark = Remark.on_repeat(FileRole.CALLS, listed([source.name for source in calls], 2))
    else:
        _offer_calls(call_import, calls)


def _as_listed(call_import: CallImport, sources: Sequence[Source]) -> tuple[Source, ...]:
    """The files, with each one that is in the list already exchanged for the listed one, whatever it is called."""
    listed_calls = (*call_import.accepted.calls, *call_import.wanted.calls)
    listed_by_content = {source.content(): source for source in listed_calls}
    return tuple(listed_by_content.get(source.content(), source) for source in sources)


def _drop_refused_calls(call_import: CallImport, keep: Collection[Source]) -> None:
    """Drop the call files that were refused, since nobody would want new ones added to those."""
    if call_import.obstacle and call_import.obstacle.cause is Cause.REFUSAL:
        refused = set(call_import.blamed_files) & set(call_import.wanted.calls)
        _remove_from_import(call_import, refused - set(keep))


def _offer_calls(call_import: CallImport, calls: tuple[Source, ...]) -> None:
    """Ask whether to add or to replace, unless the two come to the same."""
    if set(call_import.wanted.calls) <= set(calls):
        _want_calls(call_import, calls)
    else:
        call_import.offer = Offer(calls, likely_roles(calls))


def _want_calls(call_import: CallImport, calls: Sequence[Source]) -> None:
    wanted = call_import.wanted
    accepted = call_import.accepted
    if set(calls) == set(accepted.calls):
        call_import.queue(_with_accepted_calls(call_import, wanted))
    else:
        call_import.queue(wanted.with_calls(_named_apart(calls)))


def _named_apart(sources: Sequence[Source]) -> tuple[Source, ...]:
    """Each file once, with a second "track.gpx" as "track (2).gpx". Messages go by name, and so may people."""
    source_by_name: dict[str, Source] = {}
    for source in dict.fromkeys(sources):
        path = PurePosixPath(source.name)
        name = source.name
        number = 1
        while name in source_by_name:
            number += 1
            name = f"{path.stem} ({number}){path.suffix}"
        source_by_name[name] = replace(source, name=name)
    return tuple(source_by_name.values())


def _remove_from_import(call_import: CallImport, removed: set[Source]) -> None:
    wanted = call_import.wanted
    new_files = set(call_import.new_files)
    is_correction = call_import.has_failed_correction
    if not removed.isdisjoint(call_import.accepted.sources):
        call_import.remainder = call_import.accepted.without(removed)
    elif removed.isdisjoint(wanted.sources):
        return
    accepted = call_import.accepted
    remaining = wanted.without(removed)
    if wanted.towers in removed & new_files:
        remaining = remaining.with_towers_of(accepted)
    if new_files.isdisjoint(remaining.calls):
        remaining = _with_accepted_calls(call_import, remaining)
    if is_correction:
        remaining = accepted
    call_import.queue(remaining)


def _with_accepted_calls(call_import: CallImport, files: CallFiles) -> CallFiles:
    """Go back to the calls in use, with their corrections. Only a new tower table stays as it is in `files`."""
    accepted = call_import.accepted
    if files.towers and files.towers != accepted.towers:
        return accepted.with_towers_of(files)
    return accepted
