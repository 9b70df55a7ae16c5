"""Read an organizer's own tasks."""

import numpy as np
import pandas as pd

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.text import as_spreadsheet
from hytasker_core.city.dataset import Dataset
from hytasker_core.city.inputs import MOST_TASKS, OwnTask
from hytasker_core.city.towers import Towers
from hytasker_core.loading.columns.links import share_known
from hytasker_core.loading.locating import locate
from hytasker_core.loading.own_lists import ANY_DISTANCE_KM, OwnList, amounts
from hytasker_core.loading.report import ImportReport
from hytasker_core.loading.roles import Role, columns_named
from hytasker_core.loading.source import Source
from hytasker_core.loading.values.ids import IdMatcher
from hytasker_core.loading.values.text import sample

_COUNT = (
    r"(tasks?|taches?)?(count|n|nb|nombre|quantity|quantite|qty|qte|tasks|taches|times)(of|de)?(tasks|taches)?"
    r"|(num|number|no)(of)?tasks"
)
_NAME = r"(task|tache)?(name|nom|label|libelle|title|titre|description|task|tache)(dela|de)?(tache)?"
_ID = r"(task|tache)?id"


def read_tasks(source: Source, towers: Towers) -> tuple[tuple[OwnTask, ...], ImportReport]:
    """Each row is a tower's id or coordinates, with an optional name and count."""
    own = OwnList.read(source, "task(?!limit)|tache|count|nombre")
    own.take_named({Role.COUNT: _COUNT})
    own.take_coordinates(towers)
    own.take(Role.TOWER, _tower_column(own, towers))
    if not own.fields.keys() & {Role.TOWER, Role.LAT}:
        raise HyTaskerError(
            f"{source.name} does not say where its tasks are. {own.table.layout} Give a column tower_id "
            f"with ids such as {towers.ids[0]}, or the columns lat and lon."
        )
    for pattern in (_NAME, _ID):
        if Role.NAME not in own.fields:
            own.take_named({Role.NAME: pattern})
    if Role.NAME not in own.fields:  # People put a name first, under whatever heading.
        own.take(Role.NAME, next((at for at in own.free if at == 0 and _holds_words(own, at)), None))
    rows = own.rows("Tasks")
    tower = locate(rows, towers, reach_km=ANY_DISTANCE_KM)
    counts = np.nan_to_num(amounts(rows, Role.COUNT, 0, MOST_TASKS, whole=True), nan=1)
    rows.drop(counts == 0, "count is 0")
    rows.require_some(f"Give each task the id of a tower, such as {towers.ids[0]}, or its coordinates.")
    if (total := int(counts[rows.kept].sum())) > MOST_TASKS:
        raise HyTaskerError(f"{source.name} has {total:,} tasks, past the limit of {MOST_TASKS:,}. Split the campaign.")
    km = own.km_to_towers(rows, towers, tower)
    names, name = rows.ids(Role.NAME)
    tasks = tuple(
        OwnTask(towers.ids[tower[row]], names[name[row]], round(float(km[row]), 3))
        for row in np.flatnonzero(rows.kept)
        for _ in range(int(counts[row]))
    )
    return tasks, own.report(rows)


def _holds_words(own: OwnList, at: int) -> bool:
    cells = sample(own.table.columns[at])
    return bool(cells) and all(any(map(str.isalpha, cell)) for cell in cells)


def _tower_column(own: OwnList, towers: Towers) -> int | None:
    """Beside coordinates only a name will do, since tasks numbered from 1 match towers numbered from 1."""
    matcher = IdMatcher(towers.ids)
    named = [at for at in columns_named(own.table.header, Role.TOWER) if at in own.free]
    options = named or ([] if Role.LAT in own.fields else own.free)
    shares = {at: share_known(own.table, (at,), matcher) for at in options}
    by_name_alone = named and Role.LAT not in own.fields
    return max((at for at in options if by_name_alone or shares[at]), key=shares.__getitem__, default=None)


def tasks_template(dataset: Dataset) -> bytes:
    """A task list to fill in, with one row of each kind."""
    towers, last = dataset.towers, len(dataset.towers) - 1
    rows = [
        (towers.ids[0], "", "", "At a tower, by its id", 2),
        ("", float(towers.lat[last]), float(towers.standard_lon[last]), "Anywhere, by its coordinates", 1),
    ]
    return as_spreadsheet(pd.DataFrame(rows, columns=["tower_id", "lat", "lon", "name", "count"]))
