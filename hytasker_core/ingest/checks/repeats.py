"""Drop calls that are in the data twice because exports overlap.

A repeat is a row with the user, time and tower of an earlier row, its original. Real files have one here and there, so
only those that come in bulk are dropped.
"""

import numpy as np

from hytasker_core.base.arrays import Bools, Ints
from hytasker_core.base.issues import Issue, Remedy
from hytasker_core.base.text import counted
from hytasker_core.ingest.audit.row_audit import REPEAT, RowAudit
from hytasker_core.model.dataset import Calls

_MIN_REPEATS = 2
_MIN_RUN = 5
"""How many rows in sequence must repeat another sequence, to show an overlap."""
_MIN_SHARE_OF_A_STRETCH = 0.5
_NEARLY_ALL = 0.9


def drop_repeats(rows: RowAudit, calls: Calls, sample: Ints, keep_repeats: bool | None) -> list[Issue]:
    """Drop repeats in bulk and ask about them. If `keep_repeats` is set, keep or drop all repeats, and do not ask.

    `calls` has a call for every row. `sample` is all the rows of some users, and shows at little cost whether there is
    anything to look for.
    """
    if keep_repeats:
        return []
    if keep_repeats is None and len(sample) < rows.count:
        sampled = calls[sample]
        if not _repeats_in_bulk(sampled, rows.file_of(sample), _originals(sampled)).any():
            return []
    kept_rows = np.flatnonzero(rows.kept)
    calls = calls[kept_rows]
    originals = _originals(calls)
    is_dropped = np.zeros(len(rows), bool)
    if keep_repeats is None:
        is_dropped[kept_rows] = _repeats_in_bulk(calls, rows.file_of(kept_rows), originals)
    else:
        is_dropped[kept_rows] = originals != np.arange(len(calls))
    rows.drop(is_dropped, REPEAT)
    if keep_repeats is False or not is_dropped.any():
        return []

    first = is_dropped[kept_rows].argmax()
    question = (
        f"{counted(int(is_dropped.sum()), 'row')} in {rows.name} repeat the user, time and place of others, as where "
        f"exports overlap: {rows.where(kept_rows[first])} is a duplicate of {rows.where(kept_rows[originals[first]])}. "
        "They were counted once, not twice. Are they the same calls?"
    )
    answers = [
        Remedy.setting("The same calls", keep_repeats=False),
        Remedy.setting("Count them all", keep_repeats=True),
    ]
    return [Issue("repeated-rows", question, answers=answers)]


def _repeats_in_bulk(calls: Calls, file: Ints, originals: Ints) -> Bools:
    """Which calls repeat another file, a run of rows or a whole day. `file` holds each call's file number."""
    is_repeat = originals != np.arange(len(calls))
    if is_repeat.sum() < _MIN_REPEATS:
        return np.zeros(len(calls), bool)
    is_across_files = _in_a_shared_stretch(calls.time, file, is_repeat & (file != file[originals]))
    is_in_bulk = _in_a_copied_run(calls.time, is_repeat, originals) | _on_a_doubled_day(calls.day, originals)
    return is_across_files | (is_repeat & is_in_bulk)


def _in_a_shared_stretch(seconds: Ints, file: Ints, is_copy: Bools) -> Bools:
    """Which copies from another file make up most of their own file's rows in their stretch of time.

    A file of calls and one of texts share a minute now and then. Overlapping exports share all of a stretch.
    """
    is_shared = np.zeros(len(seconds), bool)
    for number in np.unique(file[is_copy]):
        in_file = slice(*np.searchsorted(file, [number, number + 1]))
        copied = seconds[in_file][is_copy[in_file]]
        rows_in_stretch = np.sum((seconds[in_file] >= copied.min()) & (seconds[in_file] <= copied.max()))
        if len(copied) >= max(_MIN_REPEATS, _MIN_SHARE_OF_A_STRETCH * rows_in_stretch):
            is_shared[in_file] = is_copy[in_file]
    return is_shared


def _in_a_copied_run(seconds: Ints, is_repeat: Bools, originals: Ints) -> Bools:
    """Which rows are in a run of repeats whose originals also follow one another."""
    run_of_row = np.cumsum(~is_repeat)
    follows_in_step = np.append(False, is_repeat[:-1] & (np.diff(originals) == 1) & (np.diff(seconds) != 0))
    rows_in_step = np.bincount(run_of_row, is_repeat & follows_in_step)
    run_length = np.bincount(run_of_row, is_repeat)
    is_copied = rows_in_step >= np.maximum(_MIN_RUN - 1, run_length / 10)
    return is_copied[run_of_row]


def _on_a_doubled_day(days: Ints, originals: Ints) -> Bools:
    """Which rows are on a day when nearly every call is there an even number of times.

    Sorting puts each copy beside its original. Times rounded to the hour also give adjacent repeats, but not so evenly.
    """
    _, day_of_row = np.unique(days, return_inverse=True)
    is_doubled = np.bincount(originals, minlength=len(originals))[originals] % 2 == 0
    doubled_rows = np.bincount(day_of_row, is_doubled)
    is_doubled_day = (doubled_rows >= _NEARLY_ALL * np.bincount(day_of_row)) & (doubled_rows >= 2 * _MIN_RUN)
    return is_doubled_day[day_of_row]


def _originals(calls: Calls) -> Ints:
    """For each call, the position of the first call with the same user, time and tower, which may be itself."""
    order = np.lexsort((calls.tower, calls.time, calls.user))
    is_new = np.ones(len(order), bool)
    is_new[1:] = np.any([np.diff(part[order]) for part in (calls.tower, calls.time, calls.user)], axis=0)
    originals = np.empty(len(order), np.int64)
    originals[order] = order[is_new][np.cumsum(is_new) - 1]
    return originals
