"""Read an organizer's own tasks."""

import math
import re
from collections.abc import Sequence

import numpy as np

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.issues import Issue
from hytasker_core.base.source import Source
from hytasker_core.geo.globe import km_apart, nearest
from hytasker_core.geo.places import Towers
from hytasker_core.ingest.audit.report import ImportReport
from hytasker_core.ingest.choices import NO_CHOICES, FileChoices, naming_columns
from hytasker_core.ingest.infer.column_spec import ColumnSpec, any_word, has_letters, numbers_the_rows
from hytasker_core.ingest.infer.tower_links import share_known
from hytasker_core.ingest.read.lists.list_table import ListKind, ListTable, cells_of
from hytasker_core.ingest.read.lists.placing import placed_rows
from hytasker_core.ingest.read.lists.terms import TERM_ROLES, give_term_roles, terms_of
from hytasker_core.ingest.read.positions import SAME_PLACE_KM
from hytasker_core.ingest.roles import Role, columns_named, squashed
from hytasker_core.ingest.values.answers import count, says_nothing
from hytasker_core.ingest.values.ids import IdMatcher, clean_id
from hytasker_core.ingest.values.numbers import column_of_degrees
from hytasker_core.model.user_lists import MOST_TASKS, ListedTask

TASK_LIST = ListKind(
    "Tasks",
    "task",
    (Role.NAME, Role.TOWER, Role.LAT, Role.LON, Role.COUNT, *TERM_ROLES),
    "task(?!limit)|tache|count|nombre|worth",
)
_WORK = "tasks|taches|tareas|tarefas|aufgaben|readings|measurements|mesures|samples|visits"
_WORK += "|medicoes|mediciones|messungen|releves"
_HOW_MANY = "many|combien|number of|needed|required|qty|qtd|qte|quantidade|cantidad|anzahl"


def _are_counts(cells: Sequence[str]) -> bool:
    """Counts are small, and soon repeat. Numbers that all differ are ids."""
    counting_up = len(cells) > 1 and list(cells) == [str(number) for number in range(1, len(cells) + 1)]
    return len(set(cells)) < max(len(cells), 4) and not counting_up and not any(count(cell) > 100 for cell in cells)


_COUNT = ColumnSpec(
    Role.COUNT,
    "the number of tasks",
    "count",
    rf"(tasks?)?(count|quantity|qty)|quantite|qte|cantidad|quantidade|anzahl"
    rf"|(count|n|no|nb|num|number|nombre|numero|anzahl|howmany)(of|de)?({_WORK})",
    (rf"^({_WORK}|times|repeats|repetitions|nombre|nb|n)$", rf"(?=.*\b({_WORK}|times)\b).*\b({_HOW_MANY})\b"),
    lambda cell: not math.isnan(count(cell)),
    never=any_word("done completed per"),
    is_plausible=_are_counts,
)
_NAME = ColumnSpec(
    Role.NAME,
    "the task's name",
    "name",
    r"(task|tache)?(name|nom|nombre|nome|label|libelle|title|titre|titulo|bezeichnung)(dela|de|da)?(tache|tarea|tarefa)?",
    (
        any_word("name nom nombre nome title label"),
        rf"^({_WORK}|task|tache|tarea|tarefa|aufgabe)$",
        any_word("site place location lieu lugar sitio local ort point spot landmark"),
        any_word("description descripcion"),
    ),
    lambda cell: True,
    never=any_word("user username enumerator collector surveyor contact owner author file photo by your type"),
    is_plausible=lambda cells: all(map(has_letters, cells)),
    tell_guess=False,
)


def read_tasks(
    source: Source, towers: Towers, choices: FileChoices = NO_CHOICES
) -> tuple[tuple[ListedTask, ...], ImportReport]:
    """Each row is coordinates or a tower's id, and all else is optional. There may be no towers."""
    own = ListTable(TASK_LIST, source, choices, towers)
    _give_roles(own, towers)
    rows = own.rows()
    places, terms = placed_rows(own, rows, towers), terms_of(own, rows)
    counts = np.array([count(cell or "1") for cell in cells_of(rows, Role.COUNT)])
    rows.drop(~(counts <= MOST_TASKS), f"count is not a whole number from 0 to {MOST_TASKS:,}")
    rows.drop(counts == 0, "count is 0")
    by_tower = f"the id of a tower, such as {towers.ids[0]}, or " if towers else ""
    rows.require_some(f"Give each task {by_tower}its coordinates, and see the template for the rest.")
    if (total := int(counts[rows.kept].sum())) > MOST_TASKS:
        raise HyTaskerError(f"{source.name} has {total:,} tasks, past the limit of {MOST_TASKS:,}. Split the campaign.")
    names, name = rows.ids(Role.NAME)
    tasks = tuple(
        ListedTask(places[row][0], names[name[row]], places[row][1], terms[row])
        for row in np.flatnonzero(rows.kept)
        for _ in range(int(counts[row]))
    )
    return tasks, own.report(rows)


def _give_roles(own: ListTable, towers: Towers) -> None:
    header = own.table.header
    # The degree sign makes N a row's number, whatever the cells hold.
    own.take_found(_COUNT, among=[at for at in own.free if not re.fullmatch(r"(?i)n\s*[°º]\W*", header[at])])
    own.take_coordinates()
    give_term_roles(own)
    if not towers and Role.LAT not in own.fields:
        raise HyTaskerError(
            Issue(
                "no-task-places",
                f"{own.table.name} does not say where its tasks are. {own.table.layout} Give the "
                "columns lat and lon, or "
                "a column of map links, or choose them",
                naming_columns("task", "lat"),
                ". Addresses cannot be looked up offline.",
            )
        )
    if towers and own.is_open(Role.TOWER) and (at := _tower_column(own, towers)) is not None:
        own.take(Role.TOWER, (at,))
    if not own.fields.keys() & {Role.TOWER, Role.LAT}:
        raise HyTaskerError(
            Issue(
                "no-task-places",
                f"{own.table.name} does not say where its tasks are. {own.table.layout} Give a "
                "column tower_id with ids "
                f"such as {towers.ids[0]}, or the columns lat and lon, or choose them",
                naming_columns("task", "tower"),
                ".",
            )
        )
    own.blank_non_answers(Role.TOWER, towers.ids)
    unnumbered = [at for at in own.free if not numbers_the_rows(header[at], own.cells(at))]
    if any(squashed(name) == "email" for name in header):  # A form adds the Name of whoever filled it in.
        own.take_found(_NAME, among=[at for at in unnumbered if squashed(header[at]) != "name"])
    own.take_found(_NAME, among=[at for at in unnumbered if at in own.free])
    # People put a name first, under whatever heading. Failing that, a task goes by its id.
    wordy = [at for at in unnumbered[:1] if at <= 1 and own.cells(at) and all(map(has_letters, own.cells(at)))]
    ids = [at for at in own.free if re.fullmatch("(task|tache)?id|task|tache|name|nom", squashed(header[at]))]
    if own.is_open(Role.NAME) and (wordy or ids):
        own.take(Role.NAME, ((wordy or ids)[0],))


def _tower_column(own: ListTable, towers: Towers) -> int | None:
    """Tasks numbered from 1 match towers numbered from 1, so a match alone proves little."""
    matcher, header = IdMatcher(towers.ids), own.table.header
    named = [at for at in columns_named(header, Role.TOWER) if at in own.free]
    known = {at: share_known(own.table, (at,), matcher) for at in own.free}
    if Role.LAT in own.fields:
        return next((at for at in named if known[at] and _agrees_with_coordinates(own, at, towers)), None)

    def evidence(at: int) -> tuple[bool, bool, float]:
        return at in named, not numbers_the_rows(header[at], own.cells(at)), round(known[at], 1)

    matching = [at for at in dict.fromkeys([*named, *own.free]) if known[at]]
    best = max(matching, key=evidence, default=next(iter(named), None))
    if best in matching and best not in named and (len(matching) > 1 or not evidence(best)[1]) and len(header) > 1:
        own.guessed(best, Role.TOWER, "the tower", "though no name says so")
    return best


def _agrees_with_coordinates(own: ListTable, at: int, towers: Towers) -> bool:
    """A column called Site may number the organizer's own sites. One called Tower is believed."""
    if not re.search("site|place|loc|lieu|spot|poi|station|venue", squashed(own.table.header[at])):
        return True
    cells = own.table.columns[at].to_pylist()
    tower = IdMatcher(towers.ids).positions(["" if says_nothing(cell) else clean_id(cell) for cell in cells])
    lat, lon = (column_of_degrees(own.fields[role]) for role in (Role.LAT, Role.LON))
    both = (tower >= 0) & np.isfinite(lat) & np.isfinite(lon)
    if not both.any():
        return True
    km = km_apart(lat[both], lon[both], towers.lat[tower[both]], towers.lon[tower[both]])
    return bool(np.mean(km <= nearest(towers, lat[both], lon[both])[1] + SAME_PLACE_KM) > 0.75)
