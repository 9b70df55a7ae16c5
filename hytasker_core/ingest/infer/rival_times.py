"""Among several columns of timestamps, tell the time of the call from an end, upload or sign-up time."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hytasker_core.base.arrays import Ints
from hytasker_core.base.issues import Issue
from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.mapping.columns import column_answer, column_label
from hytasker_core.ingest.values.text import cells_at, sample_positions
from hytasker_core.ingest.values.time_kinds import names_its_zone, rough_seconds
from hytasker_core.ingest.values.times import UNREADABLE
from hytasker_core.ingest.values.zone_names import zone_mentioned
from hytasker_core.ingest.vocabulary.call_names import says_event, says_local
from hytasker_core.ingest.vocabulary.roles import (
    Role,
    columns_tied_by_name,
    has_no_sure_role,
    is_not_of_the_call,
    spaced_name,
)
from hytasker_core.model.dataset import SECONDS_PER_DAY

_SAMPLED_ROWS = 2000
_ENOUGH_ROWS = 20
_HOUR = 3600
_QUARTER_HOUR = 900
_LARGEST_ZONE_OFFSET = 14 * _HOUR
_NOTICEABLE_SECONDS = 300
_LONGEST_DATA_SECONDS = 5 * 365 * SECONDS_PER_DAY
_LONGEST_UPLOAD_DELAY_SECONDS = 7 * SECONDS_PER_DAY
_FAR_MORE_VARIED = 4
"""A column with this many times fewer distinct values than another is taken to be a time that seldom changes."""
_NEARLY_ALL = 0.95


class _Verdict(NamedTuple):
    rival_wins: bool
    remark: str = ""
    """What to say of the losing column. Empty if there is no need to ask the user."""


def best_of_times(table: Table, columns: Sequence[int]) -> tuple[int, tuple[Issue, ...]]:
    """The column that says when calls were made, and at most one question about it.

    `columns` are ranked by their names, best first. That ranking holds unless the times themselves contradict it.
    """
    best = columns[0]
    issues: tuple[Issue, ...] = ()
    for rival in columns[1:]:
        verdict = _compare(table, best, rival)
        loser = rival
        if verdict.rival_wins:
            loser = best
            best = rival
        if verdict.remark:
            question = (
                f"In {table.name}, {column_label(table, best)} was taken as the time and not "
                f"{column_label(table, loser)}, {verdict.remark}. Which says when people were there?"
            )
            answers = [column_answer(table, Role.TIME, (column,)) for column in (best, loser)]
            issues = (Issue("which-time-column", question, answers=answers),)
    return best, issues


def _compare(table: Table, best: int, rival: int) -> _Verdict:
    rows = sample_positions(len(table), _SAMPLED_ROWS)
    best_seconds = rough_seconds(cells_at(table.columns[best], rows))
    rival_seconds = rough_seconds(cells_at(table.columns[rival], rows))
    has_both = (best_seconds != UNREADABLE) & (rival_seconds != UNREADABLE)
    if has_both.sum() < max(_ENOUGH_ROWS, len(rows) / 2):
        return _Verdict(rival_wins=False)
    best_seconds = best_seconds[has_both]
    rival_seconds = rival_seconds[has_both]
    variety = len(np.unique(rival_seconds)) / len(np.unique(best_seconds))
    lag = best_seconds - rival_seconds
    if variety > _FAR_MORE_VARIED and np.median(np.abs(lag)) > _HOUR and np.ptp(rival_seconds) < _LONGEST_DATA_SECONDS:
        return _Verdict(rival_wins=True, remark="which stays the same over many calls")
    if variety < 1 / _FAR_MORE_VARIED or not lag.any():
        return _Verdict(rival_wins=False)

    is_rival_aside = is_not_of_the_call(table.header[rival])
    if _is_a_zone_offset(lag) and not is_rival_aside and not is_not_of_the_call(table.header[best]):
        return _between_two_zones(table, best, rival)
    is_rival_earlier = np.mean(lag >= 0) >= _NEARLY_ALL and np.median(lag) <= _LONGEST_UPLOAD_DELAY_SECONDS
    if is_rival_earlier and not is_rival_aside:
        return _against_an_earlier_rival(table.header[best], table.header[rival], lag)
    are_equally_named = {best, rival} <= set(columns_tied_by_name(table.header, Role.TIME))
    if are_equally_named and np.mean(lag <= 0) < _NEARLY_ALL:
        return _Verdict(rival_wins=False, remark="which fits as well")
    return _Verdict(rival_wins=False)


def _is_a_zone_offset(lag: Ints) -> bool:
    """Whether two columns differ as one moment does on two zones' clocks, allowing for summer time."""
    return bool(not np.any(lag % _QUARTER_HOUR) and np.ptp(lag) <= _HOUR and np.abs(lag).max() <= _LARGEST_ZONE_OFFSET)


def _between_two_zones(table: Table, best: int, rival: int) -> _Verdict:
    """Of two columns that give the same moment in different time zones, prefer one that names its zone."""
    if _says_its_zone(table, best):
        return _Verdict(rival_wins=False)
    if _says_its_zone(table, rival):
        return _Verdict(rival_wins=True)
    return _Verdict(rival_wins=False, remark="which is on another clock")


def _against_an_earlier_rival(best_name: str, rival_name: str, lag: Ints) -> _Verdict:
    """Judge whether the best-named column is only an upload time. It is `lag` seconds later than the rival."""
    if is_not_of_the_call(best_name):
        return _Verdict(rival_wins=True)
    rival_wins = has_no_sure_role(best_name) or (says_event(rival_name) and not says_event(best_name))
    is_noticeable = np.quantile(lag, 0.9) > _NOTICEABLE_SECONDS
    if is_noticeable and rival_wins:
        return _Verdict(rival_wins, "which is always later")
    if is_noticeable and not says_event(best_name):
        return _Verdict(rival_wins, "which is always earlier")
    return _Verdict(rival_wins)


def _says_its_zone(table: Table, column: int) -> bool:
    name = table.header[column]
    return says_local(name) or bool(zone_mentioned(spaced_name(name))) or names_its_zone(table.columns[column])
