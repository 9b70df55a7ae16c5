"""What a table says of its times in other places: AM or PM, and their zone."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.infer.chosen import Columns, label_of
from hytasker_core.ingest.infer.meanings import Meaning, meaning_of
from hytasker_core.ingest.roles import Role, is_aside, squashed, words_of
from hytasker_core.ingest.values.text import Text, concatenated, picked, sample, spread
from hytasker_core.ingest.values.time_kinds import rough_seconds
from hytasker_core.ingest.values.time_words import is_half_of_day
from hytasker_core.ingest.values.times import UNREADABLE
from hytasker_core.ingest.values.zone_names import zone_meant, zone_mentioned
from hytasker_core.model.dataset import SECONDS_PER_DAY

_ZONE_NAME = re.compile(
    r".*(timezone|zeitzone|fuseau|fusohorario|zonahoraria|husohorario|时区|時區|часовоипояс|(utc|gmt|time|tz)(offset|diff)"
    r"|offsetfrom(utc|gmt)).*|(.*[^aeiou])?tz(name|id|info)?|offset(hours?|min\w*|sec\w*|[hms])?"
)
_CELLS_TO_JUDGE = 30
_FOOT_ROWS = 3


@dataclass(frozen=True)
class Zones:
    """The zone in which each row's time is written, where the time itself does not say."""

    text: Text
    label: str
    columns: Columns = ()


def is_zone_name(name: str) -> bool:
    return bool(_ZONE_NAME.fullmatch(squashed(name)))


def half_day_column(table: Table, times: Columns, text: Text) -> int | None:
    """Beside a 24-hour clock, AM and PM are shifts."""
    for at in sorted(set(table.columns) - set(times), key=lambda at: abs(at - max(times) - 0.6)):
        if (cells := sample(table.columns[at], _CELLS_TO_JUDGE)) and all(map(is_half_of_day, cells)):
            seconds = rough_seconds(picked(text, spread(len(text))))
            hours = seconds[seconds != UNREADABLE] % SECONDS_PER_DAY // 3600
            return None if np.any(hours > 12) else at
    return None


def find_zones(table: Table, times: Columns, chosen: Mapping[Role, Columns]) -> Zones | None:
    """The times' own names come first, then a column of zones, then the title, the foot and the name of each file."""
    if Role.ZONE in chosen:
        return _column(table, chosen[Role.ZONE][0]) if chosen[Role.ZONE] else None
    names = " ".join(table.header[at] for at in times)
    if named := zone_mentioned(names) or "UTC" * bool({"utc", "gmt"}.intersection(words_of(names))):
        return Zones(_filled(named, len(table)), f"{named}, as the column's name says")
    if is_called_local(names):
        return None
    if (at := _zone_column(table, times)) is not None:
        return _column(table, at)
    foot = zone_mentioned(_foot(table))
    said = [
        zone_mentioned(title) or foot or _in_file_name(file)
        for title, file in zip(table.titles, table.files, strict=True)
    ]
    if not any(said):
        return None
    text = concatenated([_filled(zone, size) for zone, size in zip(said, table.sizes, strict=True)])
    return Zones(text, f"{max(said)}, as the file's title, foot or name says")


def _in_file_name(file: str) -> str:
    zone = zone_mentioned(file.rpartition("/")[2])
    return zone if zone[:3].upper() in ("UTC", "GMT") else ""


def is_called_local(name: str) -> bool:
    return bool(re.search(r"\blo[ck]al|现地|当地|本地|現地", " ".join(words_of(name))))


def _zone_column(table: Table, times: Columns) -> int | None:
    """Bare numbers and short words such as CET or WEST are zones only under a name that says so, or beside the time."""
    for at in sorted(set(table.columns) - set(times), key=lambda at: not is_zone_name(table.header[at])):
        name, cells = table.header[at], set(sample(table.columns[at], _CELLS_TO_JUDGE))
        if not cells or is_aside(name) or meaning_of(name) is Meaning.OWN_ZONE:
            continue
        is_beside = at == max(times) + 1 and (not name or "zone" in name.lower())
        are_plain = all(
            re.match(r"(?i)utc|gmt|[a-z]+/[a-z]|[-+]\d\d:[03]0$", cell) and zone_meant(cell) for cell in cells
        )
        are_short = is_beside and all(len(cell) > 2 and cell.isalpha() and zone_meant(cell) for cell in cells)
        are_plain &= len(cells) <= 3 or not min(cells).startswith(("+", "-"))  # Delays are written like offsets.
        if are_plain or are_short or (is_zone_name(name) and (squashed(name) != "offset" or len(cells) <= 3)):
            return at
    return None


def _column(table: Table, at: int) -> Zones:
    return Zones(table.columns[at], f"the zone in {label_of(table, (at,))}", (at,))


def _foot(table: Table) -> str:
    """The last rows that hold text in their first cell, and leave their third, or last, empty."""
    rows = table.last_rows(_FOOT_ROWS)
    first, *others = (picked(column, rows).to_pylist() for column in list(table.columns.values())[:3])
    return "\n".join(cell for at, cell in enumerate(first) if others and not others[-1][at])


def _filled(value: str, size: int) -> Text:
    return pa.DictionaryArray.from_arrays(pa.repeat(pa.scalar(0, pa.int32()), size), pa.array([value]))
