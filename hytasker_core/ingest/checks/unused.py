"""Tell of columns that were not used and could change the meaning, and leave out the rows that a user rules out."""

import re
from collections.abc import Callable, Collection, Iterator, Sequence

import numpy as np

from hytasker_core.base.arrays import Bools
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.issues import Issue, Remedy
from hytasker_core.base.text import counted, shortened
from hytasker_core.ingest.choices import choosing_columns
from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.infer.chosen import MissingColumnError, choice_of, columns_chosen_by, label_of
from hytasker_core.ingest.infer.meanings import Meaning, meaning_of
from hytasker_core.ingest.values.categories import truth_of
from hytasker_core.ingest.values.numbers import column_of_numbers, number
from hytasker_core.ingest.values.projections import code_in
from hytasker_core.ingest.values.text import distinct, equal, sample

_RULED_OUT = re.compile(r"(?i)deleted|void(ed)?|invalid|duplicate|test|fake|spoofed|cancell?ed")
_SAME_AS_WGS84 = re.compile(r"(?i).*(wgs|nad ?83|etrs|gda|sirgas|jgd|cgcs|gps|世界).*")
_VAGUE_METRES, _MANY_VAGUE = 1000, 0.05
_MOST_KINDS = 20


def unused_doubts(table: Table, used: Collection[int], settled: Sequence[str]) -> Iterator[Issue]:
    """`settled` are the columns that the user has said to ignore, and their tests for leaving rows out."""
    for at in table.columns:
        name = choice_of(table, (at,))
        is_settled = any(re.split("[=>]", said)[0].strip().lower() == name.lower() for said in settled)
        meaning = None if at in used or is_settled else meaning_of(table.header[at])
        if meaning is Meaning.OWN_ZONE:
            yield from _own_zone_doubts(table, at, name)
        elif meaning:
            finding, test = _finding(table, at, meaning)
            if finding:
                answers = [Remedy.setting("Leave those rows out", leave_out=(name + test,))] * bool(test)
                keep = Remedy.setting("Count them" if test else "Yes, go on", ignore=(name,))
                question = "Do those rows count?" if test else "Is that right?"
                yield Issue(
                    "unused-column",
                    f"In {table.name}, {label_of(table, (at,))} was not used, and {finding}. {question}",
                    answers=[*answers, keep],
                )


def _own_zone_doubts(table: Table, at: int, name: str) -> Iterator[Issue]:
    """The zone in a person's profile need not be that of the times. Where all have the same, it is the town's."""
    if len(zones := set(sample(table.columns[at]))) > 1 or zones & {"UTC", "GMT"}:
        question = f"In {table.name}, {label_of(table, (at,))} was not used. Are the times written in that zone?"
        yield Issue(
            "zone-column", question, answers=[choosing_columns("Yes", zone=name), Remedy.setting("No", ignore=(name,))]
        )


def datum_doubts(table: Table, used: Collection[int], settled: Sequence[str]) -> Iterator[Issue]:
    """For a tower table, whose other columns say nothing of the calls."""
    others = [at for at, name in enumerate(table.header) if meaning_of(name) is not Meaning.DATUM]
    return unused_doubts(table, {*used, *others}, settled)


def _finding(table: Table, at: int, meaning: Meaning) -> tuple[str, str]:
    """What is worth saying of a column, if anything, and the test that would leave out the rows concerned."""
    column = table.columns[at]
    if meaning is Meaning.ACCURACY:
        vague = int(np.sum(column_of_numbers(column) > _VAGUE_METRES))
        finding = f"by it {counted(vague, 'position')} may be over {_VAGUE_METRES:,} m out"
        return finding * (vague > _MANY_VAGUE * len(table)), f">{_VAGUE_METRES}"
    values, codes = distinct(column)
    kinds = [kind for kind in values[: _MOST_KINDS + 1].to_pylist() if kind]
    if meaning is Meaning.COUNT:
        are_counts = len(kinds) > 1 and any(number(kind) > 1 for kind in kinds)
        return "a row counts as one call whatever number it has there" * are_counts, ""
    if meaning is Meaning.DATUM:
        other = next((one for one in kinds if code_in(one) != "EPSG:4326" and not _SAME_AS_WGS84.fullmatch(one)), "")
        finding = (
            f"it says {shortened(other)!r}. The coordinates were taken as WGS 84, and may be some hundred metres out"
        )
        return finding * bool(other and not re.search(r"\d[-./]\d+[-./]\d", other)), ""  # Datum is also a date.
    marks: dict[Meaning, Callable[[str], object]] = {
        Meaning.UNTRUE: lambda kind: truth_of(kind) is True,
        Meaning.TRUE: lambda kind: truth_of(kind) is False or kind == "V",  # GPS receivers write V for void.
        Meaning.STATUS: _RULED_OUT.fullmatch,
    }
    mark = next(filter(marks[meaning], kinds), "") if 1 < len(values) <= _MOST_KINDS else ""
    marked = int(np.sum(codes == values.to_pylist().index(mark))) if mark else 0
    return f"it says {shortened(mark)!r} on {counted(marked, 'row')}" * bool(mark), f"={mark}"


def ruled_out(table: Table, test: str) -> Bools | None:
    """The rows for which a test such as is_mock=true or accuracy>1000 holds. None if the table lacks the column."""
    match = re.fullmatch(r"([^=>]+)([=>])(.*)", test, re.DOTALL)
    if not match or (match[2] == ">" and np.isnan(number(match[3]))):
        raise HyTaskerError(f"Rows cannot be left out by {shortened(test)!r}. Give COLUMN=VALUE or COLUMN>NUMBER.")
    try:
        column = table.columns[columns_chosen_by(table, match[1].strip())[0]]
    except (MissingColumnError, IndexError):
        return None
    return equal(column, match[3].strip()) if match[2] == "=" else column_of_numbers(column) > number(match[3])
