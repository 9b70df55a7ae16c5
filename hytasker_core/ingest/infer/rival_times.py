"""Among several columns of timestamps, tell the time of the call from when it ended, was uploaded or was signed up."""

import re
from collections.abc import Sequence

import numpy as np

from hytasker_core.base.issues import Issue
from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.infer.chosen import column_answer, label_of
from hytasker_core.ingest.infer.clock_marks import is_called_local
from hytasker_core.ingest.roles import Role, equally_named, is_aside, is_loosely_named, words_of
from hytasker_core.ingest.values.text import picked, spread
from hytasker_core.ingest.values.time_kinds import names_its_zone, rough_seconds
from hytasker_core.ingest.values.times import UNREADABLE
from hytasker_core.ingest.values.zone_names import zone_mentioned
from hytasker_core.model.dataset import SECONDS_PER_DAY

_OF_THE_EVENT = re.compile(r"event|visit|call|record|fix|gps|start|begin|observ|captur|seen|occur|check|tap|device")
_ROWS, _ENOUGH_ROWS = 2000, 20
_NOTICEABLE_SECONDS = 300
_LONGEST_DATA_SECONDS = 5 * 365 * SECONDS_PER_DAY
_LONGEST_LAG_SECONDS = 7 * SECONDS_PER_DAY
_QUARTER_HOUR = 900


def best_of_times(table: Table, columns: Sequence[int]) -> tuple[int, tuple[Issue, ...]]:
    """The columns come in the order of their names, which holds unless the times themselves speak against it."""
    best = columns[0]
    doubts: tuple[Issue, ...] = ()
    for rival in columns[1:]:
        wins, finding = _compared(table, best, rival)
        used, unused = (rival, best) if wins else (best, rival)
        if finding:
            question = (
                f"In {table.name}, {label_of(table, (used,))} was taken as the time and not "
                f"{label_of(table, (unused,))}, {finding}. Which says when people were there?"
            )
            answers = [column_answer(table, Role.TIME, (at,)) for at in (used, unused)]
            doubts = (Issue("which-time-column", question, answers=answers),)
        best = used
    return best, doubts


def _compared(table: Table, best: int, rival: int) -> tuple[bool, str]:
    """Whether the rival wins, and what to say of the loser if there is room for doubt."""
    rows, name, other = spread(len(table), _ROWS), table.header[best], table.header[rival]
    ours, theirs = (rough_seconds(picked(table.columns[at], rows)) for at in (best, rival))
    both = (ours != UNREADABLE) & (theirs != UNREADABLE)
    if both.sum() < max(_ENOUGH_ROWS, len(rows) / 2):
        return False, ""
    ours, theirs = ours[both], theirs[both]
    variety, lead = len(np.unique(theirs)) / len(np.unique(ours)), ours - theirs
    if variety > 4 and np.median(np.abs(lead)) > 3600 and np.ptp(theirs) < _LONGEST_DATA_SECONDS:
        return True, "which stays the same over many calls"
    if variety < 1 / 4 or not lead.any():
        return False, ""
    is_same_moment = not np.any(lead % _QUARTER_HOUR) and np.ptp(lead) <= 3600 and np.abs(lead).max() <= 14 * 3600
    if is_same_moment and not is_aside(other) and not is_aside(name):
        ours_tells, theirs_tells = (_tells_its_clock(table, at) for at in (best, rival))
        return theirs_tells and not ours_tells, "which is on another clock" * (not ours_tells and not theirs_tells)
    if is_aside(other) or np.mean(lead >= 0) < 0.95 or np.median(lead) > _LONGEST_LAG_SECONDS:
        is_tied = {best, rival} <= {*equally_named(table.header, Role.TIME)}
        return False, "which fits as well" * bool(is_tied and np.mean(lead <= 0) < 0.95)
    is_noticeable = np.quantile(lead, 0.9) > _NOTICEABLE_SECONDS
    wins = is_aside(name) or is_loosely_named(name) or (_is_of_the_event(other) and not _is_of_the_event(name))
    if wins:
        return True, "which is always later" * bool(is_noticeable and not is_aside(name))
    return False, "which is always earlier" * bool(is_noticeable and not _is_of_the_event(name))


def _tells_its_clock(table: Table, at: int) -> bool:
    name = table.header[at]
    return is_called_local(name) or bool(zone_mentioned(" ".join(words_of(name)))) or names_its_zone(table.columns[at])


def _is_of_the_event(name: str) -> bool:
    return bool(_OF_THE_EVENT.search(name.lower()))
