"""Ask about columns that a mapping does not use, but that could change what the rows mean.

A flag such as is_mock, a status, a GPS accuracy and a geodetic datum are of this kind.
"""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from hytasker_core.base.issues import Issue, Remedy
from hytasker_core.base.text import counted, shortened
from hytasker_core.ingest.choices import offer_columns
from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.mapping.columns import choice_of, column_label
from hytasker_core.ingest.values.categories import truth_of
from hytasker_core.ingest.values.numbers import parse_number, parse_number_column
from hytasker_core.ingest.values.projections import code_in
from hytasker_core.ingest.values.text import TextColumn, sample_cells, unique_with_codes
from hytasker_core.ingest.vocabulary.meanings import Meaning, meaning_of

_VOID_STATUS = re.compile(r"(?i)deleted|void(ed)?|invalid|duplicate|test|fake|spoofed|cancell?ed")
_SAME_AS_WGS84 = re.compile(r"(?i).*(wgs|nad ?83|etrs|gda|sirgas|jgd|cgcs|gps|世界).*")
_DATE = re.compile(r"\d[-./]\d+[-./]\d")
_VAGUE_METRES = 1000
_MANY_VAGUE_SHARE = 0.05
_MAX_KINDS = 20


class _Finding(NamedTuple):
    text: str
    test: str = ""
    """Such as "=true" or ">1000". Appended to the column's name, it makes a `leave_out` test for those rows."""


def unused_column_questions(table: Table, used: Collection[int], answered: Sequence[str]) -> list[Issue]:
    """A question for each unused column that matters. `answered` holds the `ignore` and `leave_out` choices."""
    settled = {re.split("[=>]", answer)[0].strip().lower() for answer in answered}
    questions = []
    for column in table.columns:
        if column in used or choice_of(table, (column,)).lower() in settled:
            continue
        meaning = meaning_of(table.header[column])
        if meaning is Meaning.PROFILE_ZONE:
            questions += _profile_zone_questions(table, column)
        elif meaning:
            finding = _finding(table.columns[column], meaning)
            if finding:
                questions.append(_question(table, column, finding))
    return questions


def datum_questions(table: Table, used: Collection[int], answered: Sequence[str]) -> list[Issue]:
    """Ask only about a datum. This is for a table of towers, whose other columns say nothing of the calls."""
    others = [column for column, name in enumerate(table.header) if meaning_of(name) is not Meaning.DATUM]
    return unused_column_questions(table, {*used, *others}, answered)


def _question(table: Table, column: int, finding: _Finding) -> Issue:
    name = choice_of(table, (column,))
    statement = f"In {table.name}, {column_label(table, column)} was not used, and {finding.text}."
    if not finding.test:
        go_on = Remedy.setting("Yes, go on", ignore=(name,))
        return Issue("unused-column", f"{statement} Is that right?", answers=[go_on])
    answers = [
        Remedy.setting("Leave those rows out", leave_out=(name + finding.test,)),
        Remedy.setting("Count them", ignore=(name,)),
    ]
    return Issue("unused-column", f"{statement} Do those rows count?", answers=answers)


def _profile_zone_questions(table: Table, column: int) -> list[Issue]:
    """Ask whether times are in each person's profile zone. Skipped if all share one zone other than UTC: the town's."""
    zones = set(sample_cells(table.columns[column]))
    if len(zones) <= 1 and not zones & {"UTC", "GMT"}:
        return []
    name = choice_of(table, (column,))
    question = f"In {table.name}, {column_label(table, column)} was not used. Are the times written in that zone?"
    answers = [offer_columns("Yes", zone=name), Remedy.setting("No", ignore=(name,))]
    return [Issue("zone-column", question, answers=answers)]


def _finding(text: TextColumn, meaning: Meaning) -> _Finding | None:
    """What is worth saying of a column's cells, if anything."""
    if meaning is Meaning.ACCURACY:
        return _vague_positions(text)
    values, codes = unique_with_codes(text)
    kinds = [kind for kind in values[: _MAX_KINDS + 1].to_pylist() if kind]
    if meaning is Meaning.COUNT:
        if len(kinds) > 1 and any(parse_number(kind) > 1 for kind in kinds):
            return _Finding("a row counts as one call whatever number it has there")
        return None
    if meaning is Meaning.DATUM:
        return _other_datum(kinds)
    marks = [kind for kind in kinds if _marks_a_void_row(kind, meaning)]
    if not marks or not 1 < len(values) <= _MAX_KINDS:
        return None
    marked_rows = int(np.sum(codes == values.to_pylist().index(marks[0])))
    return _Finding(f"it says {shortened(marks[0])!r} on {counted(marked_rows, 'row')}", f"={marks[0]}")


def _vague_positions(accuracy: TextColumn) -> _Finding | None:
    vague = int(np.sum(parse_number_column(accuracy) > _VAGUE_METRES))
    if vague <= _MANY_VAGUE_SHARE * len(accuracy):
        return None
    return _Finding(f"by it {counted(vague, 'position')} may be over {_VAGUE_METRES:,} m out", f">{_VAGUE_METRES}")


def _other_datum(datums: Sequence[str]) -> _Finding | None:
    others = [datum for datum in datums if code_in(datum) != "EPSG:4326" and not _SAME_AS_WGS84.fullmatch(datum)]
    if not others or _DATE.search(others[0]):  # Datum is also German for a date.
        return None
    return _Finding(
        f"it says {shortened(others[0])!r}. The coordinates were taken as WGS 84, and may be some hundred metres out"
    )


def _marks_a_void_row(cell: str, meaning: Meaning) -> bool:
    if meaning is Meaning.UNTRUE:
        return truth_of(cell) is True
    if meaning is Meaning.TRUE:
        return truth_of(cell) is False or cell == "V"  # GPS receivers write V for void.
    return bool(_VOID_STATUS.fullmatch(cell))
