"""Make a dataset of imported calls within an `Area`, and complete the import report.

An area keeps some days and some towers, and may merge near towers into cells. `rows` records which calls are kept.
"""

import re
from dataclasses import replace
from itertools import compress

import numpy as np

from hytasker_core.base.arrays import Bools, Ints
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.text import counted, shortened
from hytasker_core.geo.area import EVERYWHERE, Area, busiest_first, merge_towers
from hytasker_core.geo.places import Towers
from hytasker_core.ingest.audit.report import ImportReport
from hytasker_core.ingest.audit.row_audit import RowAudit
from hytasker_core.ingest.checks.strays import stray_warnings
from hytasker_core.ingest.importers.calls import Reading
from hytasker_core.ingest.read.calls.assembly import dataset_of, renumbering
from hytasker_core.model.dataset import Dataset, day_number

_GENERIC_NAMES = {"calls", "call", "towers", "tower", "data", "cdr", "appels", "antennas", "antennes", "export"}
_LONGEST_NAME = 60


class OneDayError(HyTaskerError):
    """All the calls are of one day."""


def narrow(imported: Reading, area: Area = EVERYWHERE, folder: str = "") -> tuple[Dataset, ImportReport]:
    """The dataset of the calls within an area, and the report. `imported` is left as it is, to serve other areas.

    `folder` holds the files, and names the dataset if the first file has a generic name, such as "calls". Raises
    `HyTaskerError` unless calls on at least two days remain.
    """
    rows = imported.rows.copy()
    if area.from_day:
        rows.drop(imported.calls.day < day_number(area.from_day), "outside the chosen days")
    if area.to_day:
        rows.drop(imported.calls.day > day_number(area.to_day), "outside the chosen days")
    towers, tower_of_row = _narrow_towers(rows, imported.towers, imported.calls.tower, area)
    if area.options:
        rows.assumed.append(("Area", area.described))

    calls = replace(imported.calls, tower=tower_of_row)
    name = _dataset_name(imported.files[0], folder)
    dataset = replace(dataset_of(name, towers, imported.user_ids, calls, rows, imported.files), clock=imported.clock)
    _require_two_days(dataset, rows.name, area)
    parts = [rows]
    if imported.tower_rows is not None:
        parts.insert(0, imported.tower_rows)
    return dataset, ImportReport(parts, (*imported.warnings, *stray_warnings(towers)), views=imported.views)


def _narrow_towers(rows: RowAudit, towers: Towers, tower_of_row: Ints, area: Area) -> tuple[Towers, Ints]:
    """The area's towers or merged cells, and each row's number among them. Calls at other towers are dropped."""
    towers, tower_of_row = _keep_towers(rows, towers, tower_of_row, area.holds(towers), "outside the area")
    if not rows.count:
        raise HyTaskerError(f"No call in {rows.name} is left with {area.described}. Widen the area or the days.")
    if area.merge_km:
        cells, cell_of_tower = merge_towers(towers, _calls_at_towers(rows, towers, tower_of_row), area.merge_km)
        rows.assumed.append(("Merged", f"{counted(len(towers), 'place')} into {counted(len(cells), 'cell')}"))
        towers = cells
        tower_of_row = cell_of_tower[tower_of_row]
    if area.busiest:
        busiest = busiest_first(towers, _calls_at_towers(rows, towers, tower_of_row))[: area.busiest]
        is_busy = np.isin(np.arange(len(towers)), busiest)
        return _keep_towers(rows, towers, tower_of_row, is_busy, "not at one of the busiest towers")
    return towers, tower_of_row


def _calls_at_towers(rows: RowAudit, towers: Towers, tower_of_row: Ints) -> Ints:
    return np.bincount(tower_of_row[rows.kept], minlength=len(towers))


def _keep_towers(
    rows: RowAudit, towers: Towers, tower_of_row: Ints, is_kept: Bools, reason: str
) -> tuple[Towers, Ints]:
    """The kept towers, and each row's number among them. Calls at the others are dropped for this reason."""
    if is_kept.all():
        return towers, tower_of_row
    rows.drop(~is_kept[tower_of_row], reason)
    kept = Towers.at(compress(towers.ids, is_kept), towers.lat[is_kept], towers.standard_lon[is_kept])
    return kept, renumbering(is_kept)[tower_of_row]


def _require_two_days(dataset: Dataset, file: str, area: Area) -> None:
    first_day, last_day = dataset.calls[np.array([0, -1])].day
    if first_day != last_day:
        return
    finding = f"{file} has calls on one day only, {dataset.days[0]}"
    if area.options:
        finding += " in this area"
    raise OneDayError(f"{finding}. A campaign needs at least two days: history and a test day.")


def _dataset_name(file: str, folder: str) -> str:
    name = re.sub(r"(?<=.)(\.[A-Za-z]{2,7}\d?){1,2}$", "", file)  # Without an extension such as .csv.gz.
    if name.lower() in _GENERIC_NAMES:
        name = folder or file
    return shortened(name, _LONGEST_NAME)
