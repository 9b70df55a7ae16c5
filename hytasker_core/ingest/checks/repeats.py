"""Calls that are in the data twice, because exports overlap. Real files also repeat a call here and there."""

import numpy as np

from hytasker_core.base.arrays import Bools, Ints
from hytasker_core.base.issues import Issue, Remedy
from hytasker_core.base.text import counted
from hytasker_core.ingest.audit.row_audit import REPEAT, RowAudit
from hytasker_core.model.dataset import Calls

_LEAST_REPEATS, _LEAST_RUN = 2, 5
_MOST_OF_A_STRETCH, _NEARLY_ALL = 0.5, 0.9


def drop_repeats(rows: RowAudit, calls: Calls, some: Ints, keep: bool | None) -> list[Issue]:
    """`some` are all the rows of some users, which show at little cost whether there is anything to look for."""
    if keep:
        return []
    is_sample = len(some) < rows.count
    if keep is None and is_sample and not _overlap(rows, calls[some], some, _originals(calls[some])).any():
        return []
    every = np.flatnonzero(rows.kept)
    originals = _originals(calls := calls[every])
    found = np.flatnonzero(
        _overlap(rows, calls, every, originals) if keep is None else originals != np.arange(len(every))
    )
    is_repeat = np.zeros(len(rows), bool)
    is_repeat[every[found]] = True
    rows.drop(is_repeat, REPEAT)
    if keep is False or not len(found):
        return []
    question = (
        f"{counted(len(found), 'row')} in {rows.name} repeat the user, time and place of others, as where exports "
        f"overlap: {rows.where(every[found[0]])} is a duplicate of {rows.where(every[originals[found[0]]])}. "
        "They were counted once, not twice. Are they the same calls?"
    )
    answers = [
        Remedy.setting("The same calls", keep_repeats=False),
        Remedy.setting("Count them all", keep_repeats=True),
    ]
    return [Issue("repeated-rows", question, answers=answers)]


def _overlap(rows: RowAudit, calls: Calls, chosen: Ints, originals: Ints) -> Bools:
    """Which of the chosen rows are repeats that come in bulk: from another file, in a run, or for whole days."""
    is_repeat = originals != np.arange(len(chosen))
    if is_repeat.sum() < _LEAST_REPEATS:
        return np.zeros(len(chosen), bool)
    file = rows.file_of(chosen)
    in_bulk = _from_other_files(calls.time, file, is_repeat & (file != file[originals]))
    # In a run of repeats, rows keep repeating the row after the one that the row before them repeats.
    run = np.cumsum(~is_repeat)
    follows = np.append(False, is_repeat[:-1] & (np.diff(originals) == 1) & (np.diff(calls.time) != 0))
    in_step, length = (np.bincount(run, is_repeat & counts) for counts in (follows, True))
    in_bulk |= is_repeat & (in_step >= np.maximum(_LEAST_RUN - 1, length / 10))[run]
    # Sorting puts each copy beside its original. With times cut to the hour, that happens anyway.
    day = np.unique(calls.day, return_inverse=True)[1]
    is_doubled = np.bincount(originals, minlength=len(chosen))[originals] % 2 == 0
    doubled, total = np.bincount(day, is_doubled), np.bincount(day)
    return in_bulk | (is_repeat & ((doubled >= _NEARLY_ALL * total) & (doubled >= 2 * _LEAST_RUN))[day])


def _from_other_files(time: Ints, file: Ints, is_copy: Bools) -> Bools:
    """A file of calls and one of texts share a minute now and then. Overlapping exports share all of a stretch."""
    found = np.zeros(len(time), bool)
    for number in np.unique(file[is_copy]):
        user_lists = slice(*np.searchsorted(file, [number, number + 1]))
        copied = time[user_lists][is_copy[user_lists]]
        stretch = np.sum((time[user_lists] >= copied.min()) & (time[user_lists] <= copied.max()))
        found[user_lists] = is_copy[user_lists] & (len(copied) >= max(_LEAST_REPEATS, _MOST_OF_A_STRETCH * stretch))
    return found


def _originals(calls: Calls) -> Ints:
    """For each call, the first that has the same user, time and tower."""
    order = np.lexsort((calls.tower, calls.time, calls.user))
    is_new = np.ones(len(order), bool)
    is_new[1:] = np.any([np.diff(part[order]) for part in (calls.tower, calls.time, calls.user)], axis=0)
    originals = np.empty(len(order), np.int64)
    originals[order] = order[is_new][np.cumsum(is_new) - 1]
    return originals
