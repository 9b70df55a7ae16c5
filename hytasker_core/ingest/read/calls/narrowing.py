"""Make a dataset of what was read, within an area, and complete the report."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import compress

import numpy as np

from hytasker_core.base.arrays import Bools, Ints
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.text import counted, shortened
from hytasker_core.geo.area import EVERYWHERE, Area, by_calls, merged
from hytasker_core.geo.places import Towers
from hytasker_core.ingest.audit.report import ImportReport
from hytasker_core.ingest.audit.row_audit import RowAudit
from hytasker_core.ingest.read.calls.assembly import dataset_of, renumbering
from hytasker_core.ingest.read.calls.importer import Reading
from hytasker_core.ingest.read.positions import stray_warnings
from hytasker_core.model.dataset import Calls, Dataset, day_number

_PLAIN_NAMES = {"calls", "call", "towers", "tower", "data", "cdr", "appels", "antennas", "antennes", "export"}


def narrow(reading: Reading, area: Area = EVERYWHERE, folder: str = "") -> tuple[Dataset, ImportReport]:
    """`folder` is where the files lie, and names the dataset when they are called no more than "calls"."""
    rows, calls = reading.rows.copy(), reading.calls
    if area.from_day:
        rows.drop(calls.day < day_number(area.from_day), "outside the chosen days")
    if area.to_day:
        rows.drop(calls.day > day_number(area.to_day), "outside the chosen days")
    towers, tower = _keep_towers(rows, reading.towers, calls.tower, area.holds(reading.towers), "outside the area")
    if not rows.count:
        raise HyTaskerError(f"No call in {rows.name} is left with {area.described}. Widen the area or the days.")
    if area.merge_km:
        places = len(towers)
        towers, cell = merged(towers, _counts(rows, towers, tower), area.merge_km)
        tower = cell[tower]
        rows.assumed.append(("Merged", f"{counted(places, 'place')} into {counted(len(towers), 'cell')}"))
    if area.busiest:
        busy = np.isin(np.arange(len(towers)), by_calls(towers, _counts(rows, towers, tower))[: area.busiest])
        towers, tower = _keep_towers(rows, towers, tower, busy, "not at one of the busiest towers")
    if area.options:
        rows.assumed.append(("Area", area.described))
    name = _name(reading.files, folder)
    dataset = dataset_of(name, towers, reading.user_ids, Calls(calls.user, tower, calls.time), rows, reading.files)
    dataset = replace(dataset, clock=reading.clock)
    if np.ptp(dataset.calls[np.array([0, -1])].day) == 0:
        raise HyTaskerError(
            f"{rows.name} has calls on one day only, {dataset.days[0]}{' in this area' * bool(area.options)}. "
            "A campaign needs at least two days: history and a test day."
        )
    warnings = (*reading.warnings, *stray_warnings(towers))
    return dataset, ImportReport([part for part in (reading.tower_rows, rows) if part is not None], warnings)


def _counts(rows: RowAudit, towers: Towers, tower: Ints) -> Ints:
    return np.bincount(tower[rows.kept], minlength=len(towers))


def _keep_towers(rows: RowAudit, towers: Towers, tower: Ints, kept: Bools, reason: str) -> tuple[Towers, Ints]:
    if kept.all():
        return towers, tower
    rows.drop(~kept[tower], reason)
    ids = compress(towers.ids, kept)
    return Towers.at(ids, towers.lat[kept], towers.standard_lon[kept]), renumbering(kept)[tower]


def _name(files: Sequence[str], folder: str) -> str:
    stem = re.sub(r"(?<=.)(\.[A-Za-z]{2,7}\d?){1,2}$", "", files[0])
    return shortened(folder or files[0] if stem.lower() in _PLAIN_NAMES else stem, 60)
