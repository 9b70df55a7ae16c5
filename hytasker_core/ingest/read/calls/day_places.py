"""Find the campaign's tower for each call of its day. A call at any other tower completes no task.

A campaign's tower may be a merged cell: several near places as one, named after the busiest of them.
"""

import numpy as np

from hytasker_core.base.arrays import Bools, Ints
from hytasker_core.base.text import counted, listed, shortened
from hytasker_core.geo.globe import nearest
from hytasker_core.geo.places import Towers
from hytasker_core.ingest.audit.row_audit import OTHER_TOWER, RowAudit
from hytasker_core.ingest.read.locating import NOT_LISTED, locate, match_ids
from hytasker_core.ingest.read.positions import read_positions
from hytasker_core.ingest.values.ids import leader_of
from hytasker_core.ingest.vocabulary.roles import Role

_ON_THE_TOWER_KM = 0.02
_SHARE_ON_TOWERS = 0.25
"""Phones' own positions seldom fall on a tower. If at least this share does, the file gives towers' positions."""
_TOO_MANY_TO_BE_CHANCE = 20
"""If none of this many calls is at a tower of the campaign, the file is refused."""


def locate_day_calls(rows: RowAudit, towers: Towers) -> tuple[Ints, list[str]]:
    """Each row's number among the campaign's towers, and warnings. Calls at other towers are dropped."""
    is_merged = np.array([leader_of(name) != name for name in towers.ids])
    calls_before = rows.count
    is_elsewhere, is_moved = _judge_unmatched_calls(rows, towers, is_merged)
    rows.drop(is_elsewhere, OTHER_TOWER)
    tower_of_row = locate(rows, towers)
    if calls_before >= _TOO_MANY_TO_BE_CHANCE:
        rows.require_kept_rows(
            f"Give each call a tower of the campaign, such as {towers.ids[0]}, or only its coordinates."
        )
    is_moved &= rows.kept
    warnings = []
    if is_elsewhere.any():
        warnings.append(
            f"Left out of {rows.name}: {_described(rows, is_elsewhere)}, which the campaign does not have. "
            "If one is the campaign's tower under another id, correct its id."
        )
    if is_moved.any():
        warnings.append(
            f"Counted at the nearest tower or merged cell, in {rows.name}: {_described(rows, is_moved)}. "
            "Remove any that were made at a tower outside the campaign."
        )
    if Role.LAT not in rows.fields and is_elsewhere.any() and is_merged.any():
        warnings.append(
            "The campaign's towers are merged cells, and an id alone finds only the place that a cell is named after. "
            "Add each call's latitude and longitude to count the others."
        )
    return tower_of_row, warnings


def _judge_unmatched_calls(rows: RowAudit, towers: Towers, is_merged: Bools) -> tuple[Bools, Bools]:
    """Two masks of calls whose ids match no tower: those outside the campaign, and those to move to its nearest."""
    tower_of_row, has_no_id, failures = match_ids(rows, towers)
    no_rows = np.zeros(len(rows), bool)
    has_other_id = failures.get(NOT_LISTED, no_rows) & rows.kept
    lat, lon, is_placed = read_positions(rows)
    is_placed &= rows.kept
    has_only_a_position = is_placed & (tower_of_row < 0)
    if not has_only_a_position.any():
        return has_other_id, no_rows

    nearest_tower, km = nearest(towers, lat, lon)
    is_on_a_tower = km <= _ON_THE_TOWER_KM
    gives_tower_positions = np.mean(is_on_a_tower[is_placed]) >= _SHARE_ON_TOWERS
    # A file that uses none of the campaign's ids may name the same towers in its own way.
    is_same_tower = is_on_a_tower & (has_no_id | np.all(tower_of_row < 0))
    may_be_moved = is_merged[nearest_tower] | (has_no_id & ~gives_tower_positions)
    is_moved = has_only_a_position & ~is_same_tower & may_be_moved
    is_elsewhere = np.where(has_only_a_position, ~is_same_tower & ~is_moved, has_other_id)
    return is_elsewhere, is_moved


def _described(rows: RowAudit, is_meant: Bools) -> str:
    """Some calls in words, such as "3 calls at T7 and T9"."""
    ids, id_of_row = rows.ids(Role.TOWER)
    names = [shortened(ids[number]) for number in np.unique(id_of_row[is_meant]) if ids[number]]
    places = listed(names, 5) or f"places such as that of {rows.where(int(is_meant.argmax()))}"
    return f"{counted(int(is_meant.sum()), 'call')} at {places}"
