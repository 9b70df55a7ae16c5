"""The columns that give the hours of a task or of a volunteer: from when, until when, or both in one cell."""

import re

from hytasker_core.ingest.values.amounts import (
    DURATION_UNITS,
    Hours,
    clock_range,
    date_in,
    is_surely_a_clock,
    parse_amount,
    parse_clock,
)
from hytasker_core.ingest.values.text import folded
from hytasker_core.ingest.vocabulary.column_spec import ColumnSpec, any_word
from hytasker_core.ingest.vocabulary.roles import Role

_AVAILABLE = "available|free|open|dispo(nible)?|time|hours?"
UNAVAILABLE_WORDS = (
    r"un(available|able) busy closed lunch break except indispo\w* ferme cannot not(?!.(before|after)) no"
)
"""Words that name the hours in which something is not possible."""
HOURS_WORDS = r"(opening|task)?hours|(time)?window|time(slot|range)?|slot|when|availab\w+|horaires?|creneau|horario"
_ANY_TIME = re.compile(r"(all|whole|full) day|any ?time|flexible|toute la journee|ganztags?|todo el dia")
_HOURS_IN_A_DAY = 24


def _clock_column(role: Role, meaning: str, sure_names: str, loose_words: str) -> ColumnSpec:
    """The spec of a column that holds one time of day."""
    return ColumnSpec(
        role=role,
        meaning=meaning,
        template_name=str(role),
        sure_names=sure_names,
        loose_names=(any_word(loose_words),),
        accepts_cell=lambda cell: parse_clock(cell) is not None,
        excluded_words=any_word(rf"{UNAVAILABLE_WORDS} date day lat\w* lon\w* lng tower submi\w*"),
        is_plausible=lambda cells: all(map(is_surely_a_clock, cells)) and not any(map(date_in, cells)),
        is_ruled_out=lambda cells: not any(map(parse_clock, cells)),
        warns_of_guess=False,
        warns_of_wrong_cells=False,
    )


FROM_COLUMN = _clock_column(
    role=Role.FROM,
    meaning="the earliest time",
    sure_names=rf"({_AVAILABLE})?(from|after)|opens?(at)?|opening(time)?|earliest(time|start)?|notbefore|apartirde|dispo(nible)?de|von|desde",
    loose_words=r"from start\w* begin\w* earliest opens? after debut desde inicio von ab",
)
UNTIL_COLUMN = _clock_column(
    role=Role.UNTIL,
    meaning="the latest time",
    sure_names=rf"({_AVAILABLE})?(until|till)|({_AVAILABLE})to|closes?(at)?|closing(time)?|latest(time|end)?|notafter|deadline|(dispo(nible)?)?jusqua|bis|hasta",
    loose_words=r"until till to ends? finish\w* latest closes? before by back fin hasta bis",
)


def range_of_hours(cell: str) -> Hours | None:
    """Read "9:00-12:00", or "all day" as a range with no ends. None for anything else."""
    if _ANY_TIME.fullmatch(folded(cell)):
        return Hours(None, None)
    return clock_range(cell)


def range_or_number_of_hours(cell: str, minutes_per_unit: float) -> Hours | float | None:
    """Read when a volunteer is free, or for how many hours. None if unreadable, or if ambiguous like a bare 2-3.

    `minutes_per_unit` applies to a number that has no unit.
    """
    hours = range_of_hours(cell)
    if hours and hours.is_guessed and re.fullmatch(r"\d ?\D+ ?\d", cell):
        return None
    if hours and not (hours.is_guessed and cell.endswith("h")):
        return hours
    duration = parse_amount(cell, DURATION_UNITS, minutes_per_unit) / 60
    if 0 <= duration <= _HOURS_IN_A_DAY:
        return float(duration)
    return None
