"""Decide how a table of calls says where each was made: by a tower's id, by coordinates, or by both."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple, TypeAlias

from hytasker_core.base.issues import Issue
from hytasker_core.ingest.choices import ask_for_columns
from hytasker_core.ingest.errors import MissingColumnError, NoCommonIdError, NoTowerTableError
from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.infer.coordinate_guess import CoordinateGuess
from hytasker_core.ingest.infer.id_columns import tower_candidates
from hytasker_core.ingest.mapping.columns import Columns, joined_cells
from hytasker_core.ingest.values.text import join_cells, sample_cells, unique_with_codes
from hytasker_core.ingest.vocabulary.column_spec import has_letters
from hytasker_core.ingest.vocabulary.roles import Role, columns_named, is_not_of_the_call

PickTower: TypeAlias = Callable[[Table, Sequence[Columns]], Columns]
"""Picks, among candidates in a table of calls, the columns that hold the ids of known towers."""

_NEARLY_ONE_TO_ONE = 1.2
_CELLS_TO_JUDGE = 9


class CallPlaces(NamedTuple):
    """The places of a table of calls. It has id columns, coordinates or both."""

    id_columns: Columns
    coordinates: CoordinateGuess | None

    @property
    def columns(self) -> Columns:
        """The columns that tell one place from another: the ids, or else the latitude and the longitude."""
        if self.coordinates and not self.id_columns:
            return self.coordinates.columns[:2]
        return self.id_columns


def find_places(
    table: Table,
    chosen: Mapping[Role, Columns],
    taken: Columns,
    coordinates: CoordinateGuess | None,
    pick_tower: PickTower | None,
) -> CallPlaces:
    """Find the columns of tower ids, and keep `coordinates` unless they prove to be other numbers.

    `chosen` holds the columns that the user chose for some roles, and `taken` those that have other roles. With no
    `pick_tower`, no towers are known, and the rows must carry their own coordinates.
    """
    candidates = tower_candidates(table, chosen.get(Role.TOWER), taken)
    if coordinates and Role.TOWER not in chosen and not columns_named(table.header, Role.TOWER):
        has_user = Role.USER in chosen or columns_named(table.header, Role.USER)
        if not has_user and (not any(table.header) or len(candidates) < 2):
            candidates = candidates[1:]  # The first is left for the user.
        if coordinates.is_named or not pick_tower:
            candidates = [columns for columns in candidates if _ids_match_positions(table, columns, coordinates)]
    if not candidates:
        if not coordinates:
            raise MissingColumnError(_no_place_issue(table))
        return CallPlaces((), coordinates)
    if not pick_tower:
        if not coordinates:
            raise NoTowerTableError(table.name, table.layout)
        return CallPlaces(candidates[0], coordinates)

    ids = _pick_ids(table, candidates, taken, pick_tower, is_chosen=Role.TOWER in chosen)
    if coordinates and not coordinates.is_named and not _ids_match_positions(table, ids, coordinates):
        return CallPlaces(ids, None)  # They are decimals of another kind, such as costs.
    return CallPlaces(ids, coordinates)


def cannot_match_by_chance(table: Table, column: int) -> bool:
    """Whether a column holds more than small numbers, which would match the ids of any numbered towers."""
    return any(has_letters(cell) or len(cell) > 3 for cell in sample_cells(table.columns[column], _CELLS_TO_JUDGE))


def _pick_ids(
    table: Table, candidates: Sequence[Columns], taken: Columns, pick_tower: PickTower, *, is_chosen: bool
) -> Columns:
    """Pick among the candidates. If none has the towers' ids, and the user chose none, try the other columns."""
    try:
        return pick_tower(table, candidates)
    except NoCommonIdError:
        free = [column for column in table.columns if column not in taken and (column,) not in candidates]
        of_the_call = [column for column in free if not is_not_of_the_call(table.header[column])]
        others = [(column,) for column in of_the_call if cannot_match_by_chance(table, column)]
        if others and not is_chosen:
            with suppress(NoCommonIdError):
                return pick_tower(table, others)
        raise


def _ids_match_positions(table: Table, id_columns: Columns, coordinates: CoordinateGuess) -> bool:
    """Whether ids and positions go together nearly one to one, so that the ids name places."""
    ids = joined_cells(table, id_columns)
    positions = join_cells(coordinates.text, " ")
    pairs = join_cells([ids, positions], " ")
    counts = [len(unique_with_codes(text)[0]) for text in (ids, positions, pairs)]
    return max(counts) <= _NEARLY_ONE_TO_ONE * min(counts)


def _no_place_issue(table: Table) -> Issue:
    return Issue(
        "no-place-column",
        f"{table.name} does not say where calls were made. {table.layout} "
        "Calls need a tower id, or a latitude and a longitude",
        ask_for_columns("calls", "tower"),
        ".",
    )
