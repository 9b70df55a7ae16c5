"""Read an organizer's roster of volunteers."""

import math

import numpy as np
import pandas as pd

from hytasker_core.base.arrays import Floats
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.text import as_spreadsheet
from hytasker_core.city.dataset import Dataset
from hytasker_core.city.inputs import MOST_MONEY, MOST_TASKS_PER_WORKER, MOST_WORKERS, Kind, Volunteer
from hytasker_core.loading.columns.links import share_known
from hytasker_core.loading.locating import locate, note_spellings
from hytasker_core.loading.own_lists import ANY_DISTANCE_KM, OwnList, amounts
from hytasker_core.loading.report import ImportReport
from hytasker_core.loading.roles import Role, columns_named, is_plain_id
from hytasker_core.loading.rows import Rows
from hytasker_core.loading.source import Source
from hytasker_core.loading.values.ids import AMBIGUOUS, BLANKS, IdMatcher
from hytasker_core.loading.values.numbers import number
from hytasker_core.loading.values.text import equal, folded, sample

_NAMES = {
    Role.KIND: r"(worker)?(kind|type|role|mode|category|categorie|genre)(of|de)?(worker|travailleur)?",
    Role.LIMIT: r"l|.*(limit|max|capacit).*|tasks|taches",
    Role.ACCEPTANCE: r".*accept.*|rate|taux",
    Role.REWARD: r".*(reward|recompense|remuneration).*|pay|fee|prime|price|prix|cost",
}
_START = r"start|home|depart|domicile|base"
_TEMPLATE_ROWS = 6


def read_roster(source: Source, dataset: Dataset) -> tuple[tuple[Volunteer, ...], ImportReport]:
    """Each row is a person. All but the id is optional, and people whom the calls do not know are kept."""
    own = _with_roles(OwnList.read(source, "roster|volunt|benevol|worker|people|user|kind|accept"), dataset)
    rows = own.rows("Roster")
    users = _users(rows, dataset)
    kinds = _kinds(rows)
    limits = amounts(rows, Role.LIMIT, 1, MOST_TASKS_PER_WORKER, whole=True)
    rates = _rates(rows)
    rewards = amounts(rows, Role.REWARD, 0, MOST_MONEY)
    start = locate(rows, dataset.towers, reach_km=ANY_DISTANCE_KM, optional=True)
    rows.drop(pd.Series(users).where(rows.kept).duplicated().to_numpy(), "person listed again")
    rows.require_some("The template shows what each column may hold.")
    if (total := rows.count) > MOST_WORKERS:
        raise HyTaskerError(f"{source.name} lists {total:,} people, past the limit of {MOST_WORKERS:,}. Shorten it.")
    own.km_to_towers(rows, dataset.towers, start)
    roster = tuple(
        Volunteer(
            users[row],
            kinds[row],
            None if math.isnan(limits[row]) else int(limits[row]),
            None if math.isnan(rates[row]) else float(rates[row]),
            None if start[row] < 0 else dataset.towers.ids[start[row]],
            None if math.isnan(rewards[row]) else float(rewards[row]),
        )
        for row in np.flatnonzero(rows.kept)
    )
    return roster, own.report(rows)


def _with_roles(own: OwnList, dataset: Dataset) -> OwnList:
    table = own.table
    for at in own.free:
        cells = sample(table.columns[at])
        if Role.KIND not in own.fields and sum(len(cell) > 2 and bool(_kind(cell)) for cell in cells) > len(cells) / 2:
            own.take(Role.KIND, at)
    own.take_named({role: pattern for role, pattern in _NAMES.items() if role not in own.fields})
    own.take_coordinates(dataset.towers)
    own.take(Role.TOWER, next((at for at in columns_named(table.header, Role.TOWER) if at in own.free), None))
    if Role.TOWER not in own.fields:
        own.take_named({Role.TOWER: _START})
    named = [*columns_named(table.header, Role.USER), *(at for at in own.free if is_plain_id(table.header[at]))]
    options = [at for at in named if at in own.free] or own.free
    if not options:
        raise HyTaskerError(f"{table.name} has no column of people. {table.layout} Add one called user_id.")
    matcher = IdMatcher(dataset.user_ids)
    own.take(Role.USER, max(options, key=lambda at: share_known(table, (at,), matcher) > 0))
    return own


def _users(rows: Rows, dataset: Dataset) -> list[str]:
    """Each row's person, spelled as in the calls if they are there."""
    ids, codes = rows.ids(Role.USER)
    found = IdMatcher(dataset.user_ids).positions(ids)
    note_spellings(rows, ids, found, dataset.user_ids)
    rows.drop(np.array([name in BLANKS for name in ids], bool)[codes], "no id")
    rows.drop(found[codes] == AMBIGUOUS, "id fits several users")
    rows.drop_totals(found[codes] < 0)
    return [dataset.user_ids[found[code]] if found[code] >= 0 else ids[code] for code in codes]


def _kind(text: str) -> Kind | None:
    word = folded(text)
    if word in ("o", "ow", "opp") or word.startswith(("opportun", "oportun")):
        return Kind.OPPORTUNISTIC
    return Kind.PARTICIPATORY if word in ("p", "pw", "par", "part") or word.startswith("participat") else None


def _kinds(rows: Rows) -> list[Kind | None]:
    words, codes = rows.ids(Role.KIND)
    kinds = [_kind(word) for word in words]
    unknown = np.array([bool(word) and not kind for word, kind in zip(words, kinds, strict=True)])
    rows.drop(unknown[codes], "kind is neither opportunistic nor participatory")
    return [kinds[code] for code in codes]


def _rates(rows: Rows) -> Floats:
    """Shares, or percentages where they are marked or where most of the column is above 1."""
    if Role.ACCEPTANCE not in rows.fields:
        return np.full(len(rows), math.nan)
    cells = rows.fields[Role.ACCEPTANCE].to_pylist()
    values = np.array([number(cell.removesuffix("%")) for cell in cells])
    marked = np.array([cell.endswith("%") for cell in cells])
    if in_percent := np.sum(values[~marked] > 1) > np.sum(values[~marked] <= 1):
        rows.assumed.append(("Rates", "in per cent"))
        rows.drop(~marked & (values > 0) & (values <= 1), "acceptance may be a share or a percentage")
    rates = np.where(marked | in_percent, values / 100, values)
    sound = ((rates >= 0) & (rates <= 1)) | equal(rows.fields[Role.ACCEPTANCE], "")
    rows.drop(~sound, "acceptance is not a share from 0 to 1, or a percentage")
    return rates


def roster_template(dataset: Dataset) -> bytes:
    """A roster to fill in, begun with some of the dataset's users."""
    rows = [
        (user, Kind.PARTICIPATORY.value, 3, 0.9, dataset.towers.ids[0], "", "", "")
        if at % 2
        else (user, Kind.OPPORTUNISTIC.value, "", "", "", "", "", "")
        for at, user in enumerate(dataset.user_ids[:_TEMPLATE_ROWS])
    ]
    columns = ["user_id", "kind", "task_limit", "acceptance_rate", "start_tower", "start_lat", "start_lon", "reward"]
    return as_spreadsheet(pd.DataFrame(rows, columns=columns))
