"""Find the campaign's tower for each call of its day. A call at any other tower completes nothing."""

import numpy as np

from hytasker_core.base.arrays import Bools, Ints
from hytasker_core.base.text import counted, listed, shortened
from hytasker_core.geo.globe import nearest
from hytasker_core.geo.places import Towers
from hytasker_core.ingest.audit.row_audit import OTHER_TOWER, RowAudit
from hytasker_core.ingest.read.locating import NOT_LISTED, locate, match_ids
from hytasker_core.ingest.read.positions import positions
from hytasker_core.ingest.roles import Role
from hytasker_core.ingest.values.ids import leader_of

_ON_THE_TOWER_KM = 0.02
# Phones' own positions seldom fall on a tower. Where this many do, the file gives the positions of towers.
_SHARE_ON_TOWERS = 0.25
_TOO_MANY_TO_BE_CHANCE = 20


def locate_day_calls(rows: RowAudit, towers: Towers) -> tuple[Ints, list[str]]:
    """Each row's tower, and warnings."""
    is_merged = np.array([leader_of(name) != name for name in towers.ids])
    meant = rows.count
    elsewhere, moved = _judge_positions(rows, towers, is_merged)
    rows.drop(elsewhere, OTHER_TOWER)
    tower = locate(rows, towers)
    if meant >= _TOO_MANY_TO_BE_CHANCE:
        rows.require_some(f"Give each call a tower of the campaign, such as {towers.ids[0]}, or only its coordinates.")
    warnings = []
    if elsewhere.any():
        warnings.append(
            f"Left out of {rows.name}: {_calls_at(rows, elsewhere)}, which the campaign does not have. "
            "If one is the campaign's tower under another id, correct its id."
        )
    if (moved := moved & rows.kept).any():
        warnings.append(
            f"Counted at the nearest tower or merged cell, in {rows.name}: {_calls_at(rows, moved)}. "
            "Remove any that were made at a tower outside the campaign."
        )
    if Role.LAT not in rows.fields and elsewhere.any() and is_merged.any():
        warnings.append(
            "The campaign's towers are merged cells, and an id alone finds only the place that a cell is named after. "
            "Add each call's latitude and longitude to count the others."
        )
    return tower, warnings


def _judge_positions(rows: RowAudit, towers: Towers, is_merged: Bools) -> tuple[Bools, Bools]:
    """Of the calls that no id places: those at other towers, and those that will be moved to the nearest."""
    tower, nameless, misses = match_ids(rows, towers)
    moved = np.zeros(len(rows), bool)
    elsewhere = misses.get(NOT_LISTED, moved) & rows.kept
    lat, lon, placed = positions(rows)
    if (lost := (placed := placed & rows.kept) & (tower < 0)).any():
        found, km = nearest(towers, lat, lon)
        on_tower = km <= _ON_THE_TOWER_KM
        gives_towers = np.mean(on_tower[placed]) >= _SHARE_ON_TOWERS
        # A file that uses none of the campaign's ids may name the same towers in its own way.
        is_same = on_tower & (nameless | np.all(tower < 0))
        moved = lost & ~is_same & (is_merged[found] | (nameless & ~gives_towers))
        elsewhere = np.where(lost, ~is_same & ~moved, elsewhere)
    return elsewhere, moved


def _calls_at(rows: RowAudit, chosen: Bools) -> str:
    ids, codes = rows.ids(Role.TOWER)
    names = [shortened(ids[code]) for code in np.unique(codes[chosen]) if ids[code]]
    places = listed(names, 5) or f"places such as that of {rows.where(int(chosen.argmax()))}"
    return f"{counted(int(chosen.sum()), 'call')} at {places}"
