"""What an organizer's task list and roster have in common."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from hytasker_core.base.arrays import Floats, Ints
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.text import listed, shortened
from hytasker_core.city.towers import Towers
from hytasker_core.loading.choices import FileChoices
from hytasker_core.loading.columns.chosen import label_of
from hytasker_core.loading.columns.coordinates import find_coordinates, oriented
from hytasker_core.loading.limits import LIST_ROWS
from hytasker_core.loading.places import km_apart, positions
from hytasker_core.loading.report import ImportReport, loss_warnings
from hytasker_core.loading.roles import Role, squashed
from hytasker_core.loading.rows import Found, Rows
from hytasker_core.loading.source import Source
from hytasker_core.loading.tables.reader import read_tables
from hytasker_core.loading.tables.table import Table
from hytasker_core.loading.values.numbers import number
from hytasker_core.loading.values.text import Text, equal, sample

FAR_KM = 1.0
_ELSEWHERE_KM = 50
ANY_DISTANCE_KM = 30_000.0


@dataclass
class OwnList:
    """One small table, while its columns are being given their roles."""

    table: Table
    warnings: list[str]
    fields: dict[Role, Text] = field(default_factory=dict)
    assumed: list[tuple[str, str]] = field(default_factory=list)
    taken: set[int] = field(default_factory=set)

    @classmethod
    def read(cls, source: Source, signs: str) -> "OwnList":
        """Of a workbook's sheets, take the one whose name or columns match `signs`; failing that, the longest."""

        def fit(table: Table) -> tuple[bool, int]:
            sheet = squashed(table.name.rpartition("/")[2])
            return bool(re.search(signs, sheet)), sum(bool(re.search(signs, squashed(n))) for n in table.header)

        table, *others = sorted(read_tables([source], FileChoices()), key=fit, reverse=True)
        LIST_ROWS.check(len(table), source.name)
        return cls(table, [f"{other.name} has other columns than {table.name}, and was not read." for other in others])

    @property
    def free(self) -> list[int]:
        return [at for at in self.table.columns if at not in self.taken]

    def take(self, role: Role, at: int | None) -> None:
        if at is not None and at not in self.taken:
            self.fields[role] = self.table.columns[at]
            self.assumed.append((role.capitalize(), label_of(self.table, (at,))))
            self.taken.add(at)

    def take_named(self, patterns: Mapping[Role, str]) -> None:
        """Patterns are for names in lower case with only their letters."""
        for role, pattern in patterns.items():
            self.take(
                role, next((at for at in self.free if re.fullmatch(pattern, squashed(self.table.header[at]))), None)
            )

    def take_coordinates(self, towers: Towers) -> None:
        pair = find_coordinates(self.table, {}, decimals=3)
        if pair and not self.taken.intersection(pair.columns):
            pair = oriented(self.table.name, pair, None, towers)
            self.fields |= pair.fields
            self.assumed += pair.assumed
            self.warnings += pair.warnings
            self.taken.update(pair.columns)

    def rows(self, title: str) -> Rows:
        """Close the choice of columns. One that is left over may be a setting under a name of its own."""
        if unused := [shortened(self.table.labels[at]) for at in self.free if sample(self.table.columns[at], 1)]:
            self.warnings.append(
                f"Not used in {self.table.name}: {listed(unused)}. To use a column, name it as in the template."
            )
        return Rows(title, [Found(self.table, self.fields, self.assumed)])

    def report(self, rows: Rows) -> ImportReport:
        return ImportReport([rows], (*self.warnings, *loss_warnings(rows, tolerated=0)))

    def km_to_towers(self, rows: Rows, towers: Towers, tower: Ints) -> Floats:
        """How far each row's own coordinates are from its tower. A far one earns a warning."""
        lat, lon, placed = positions(rows)
        km = np.where(placed & (tower >= 0), km_apart(lat, lon, towers.lat[tower], towers.lon[tower]), 0)
        if (placed & rows.kept).any() and (nearest := km[placed & rows.kept].min()) > _ELSEWHERE_KM:
            raise HyTaskerError(
                f"The places in {rows.name} are {nearest:,.0f} km or more from every tower. "
                "Load the calls of that city first, or check the coordinates."
            )
        if far := np.flatnonzero((km > FAR_KM) & rows.kept).tolist():
            shown = listed([f"{rows.where(row)} ({km[row]:,.1f} km)" for row in far], 5)
            self.warnings.append(f"Over {FAR_KM:g} km from its tower, in {rows.name}: {shown}. Check the coordinates.")
        return km


def amounts(rows: Rows, role: Role, least: float, most: float, *, whole: bool = False) -> Floats:
    """The numbers in a column, not-a-number where empty. A row with anything else is dropped."""
    if role not in rows.fields:
        return np.full(len(rows), math.nan)
    values = np.array([_amount(text) for text in rows.fields[role].to_pylist()])
    sound = (values >= least) & (values <= most) & ((values == np.floor(values)) | (not whole))
    kind = "a whole number" if whole else "a plain number"
    rows.drop(~sound & ~equal(rows.fields[role], ""), f"{role} is not {kind} from {least:,} to {most:,}")
    return values


def _amount(text: str) -> float:
    bare = re.sub(r"^([$€£¥]|[A-Z]{3}) ?| ?([$€£¥]|[A-Z]{3,4})$", "", text)
    # 1,000 and 1.000 are a thousand in one country and one in the next.
    return math.nan if re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", bare) else number(bare)
