"""Where a volunteer's way ends: at coordinates, at a tower, or back at their start."""

import re

import numpy as np

from hytasker_core.base.arrays import Bools
from hytasker_core.geo.globe import nearest
from hytasker_core.geo.places import Towers
from hytasker_core.ingest.audit.row_audit import RowAudit
from hytasker_core.ingest.infer.column_spec import ColumnSpec, any_word
from hytasker_core.ingest.read.lists.list_table import ListTable, cells_of
from hytasker_core.ingest.read.lists.placing import OUT_OF_TOWN_KM
from hytasker_core.ingest.roles import Role, columns_named, is_far_end, words_of
from hytasker_core.ingest.values.amounts import yes_or_no
from hytasker_core.ingest.values.ids import IdMatcher
from hytasker_core.ingest.values.numbers import degrees
from hytasker_core.ingest.values.points import point_in
from hytasker_core.ingest.values.text import folded
from hytasker_core.model.user_lists import Spot

END_ROLES = (Role.END, Role.END_LAT, Role.END_LON)
_FINISH = r"finish\w* ziel"
_DAILY = r"work(place)? office school job travail bureau trabajo trabalho arbeit"
_BACK = (
    r"(back )?(at |to )?(the )?(home( again)?|start|same( as start)?|back|return|round ?trip|loop|depart|maison|casa)"
)
_OPEN = r"anywhere|wherever|last (task|stop)|one ?way"


def give_end_roles(own: ListTable, towers: Towers) -> None:
    """Before the start is looked for, which would take a workplace for one."""
    header = own.table.header
    for role, axis in ((Role.END_LAT, Role.LAT), (Role.END_LON, Role.LON)):
        plain = [re.sub(any_word(f"{_FINISH} {_DAILY}"), "end", " ".join(words_of(name))) for name in header]
        named = [at for at in columns_named(plain, axis) if at in own.free]
        ends = [at for at in named if is_far_end(plain[at])]
        if own.is_open(role) and ends and (len(named) > 1 or _is_surely_an_end(header[ends[0]])):
            own.take(role, (ends[0],))
    matcher = IdMatcher(towers.ids)

    def holds(cell: str) -> bool:
        return bool(point_in(cell) or _says(cell, f"{_BACK}|{_OPEN}") or (towers and matcher.positions([cell])[0] >= 0))

    loose = (any_word(f"ends? destination to arrivee fin {_FINISH} {_DAILY}"),)
    sure = "(end|finish)(tower|at|point|place|location)?(id)?|destination"
    never = any_word("time hour date day")
    own.take_found(ColumnSpec(Role.END, "the end", "end", sure, loose, holds, never, is_told_when_unfit=False))
    sure = "returns?(home|tostart)?|round(trip)?|loop|(come|end)s?(back|home)|back(home|tostart)"
    sure += "|allerretour|retour(audepart)?"
    loose = (any_word("return returns loop") + r"|round trip|back (home|to)",)
    own.take_found(
        ColumnSpec(Role.END, "whether they return", "returns", sure, loose, lambda cell: yes_or_no(cell) is not None)
    )


def ends_of(own: ListTable, rows: RowAudit, towers: Towers, needed: Bools) -> list[Spot | bool]:
    """A spot, True for the start, or False for none. An end that cannot be read drops its row."""
    cells = zip(*(cells_of(rows, role) for role in END_ROLES), strict=True)
    matcher = IdMatcher(towers.ids)
    ends = [_end(cell, lat, lon, towers, matcher, own.is_swapped) for cell, lat, lon in cells]
    if own.near and (at := [row for row, end in enumerate(ends) if isinstance(end, tuple)]):
        lat, lon = np.array([ends[row] for row in at]).T
        for row in np.array(at)[nearest(own.near, lat, lon)[1] > OUT_OF_TOWN_KM]:
            ends[row] = None
    fault = 'end is neither a position in this town nor "start"'
    rows.drop(needed & np.array([end is None for end in ends], bool), fault)
    return [end or False for end in ends]


def _end(cell: str, lat: str, lon: str, towers: Towers, matcher: IdMatcher, is_swapped: bool) -> Spot | bool | None:
    if lat or lon:
        return _spot(*((lon, lat) if is_swapped else (lat, lon)))
    if point := point_in(cell):
        return _spot(point.lat, point.lon)
    if towers and cell and (tower := matcher.positions([cell])[0]) >= 0:
        return float(towers.lat[tower]), float(towers.standard_lon[tower])
    return True if _says(cell, _BACK) else False if not cell or _says(cell, _OPEN) else yes_or_no(cell)


def _spot(lat: str, lon: str) -> Spot | None:
    north, east = round(degrees(lat), 7), round(degrees(lon), 7)
    return (north, round(east - 360, 7) if east > 180 else east) if abs(north) <= 90 and -180 <= east <= 360 else None


def _is_surely_an_end(name: str) -> bool:
    return not re.search(any_word(_DAILY), " ".join(words_of(name)))


def _says(cell: str, pattern: str) -> bool:
    return bool(re.fullmatch(pattern, folded(cell).strip(" .")))
