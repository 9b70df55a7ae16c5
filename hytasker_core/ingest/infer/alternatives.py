"""The other columns that could say who made a table's calls, or where: what to try if the first guess reads oddly.

Here `Role.TOWER` stands for the place, whether that is given by an id or by coordinates.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from hytasker_core.base.issues import Remedy
from hytasker_core.ingest.choices import offer_columns
from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.infer.call_places import CallPlaces, cannot_match_by_chance
from hytasker_core.ingest.infer.coordinates import other_positions
from hytasker_core.ingest.infer.id_columns import tower_candidates
from hytasker_core.ingest.infer.user_candidates import UserGuess
from hytasker_core.ingest.mapping.columns import Columns, choice_of, column_label, label_of
from hytasker_core.ingest.vocabulary.call_names import is_person_name
from hytasker_core.ingest.vocabulary.roles import Role, columns_named, columns_tied_by_name, is_far_end


@dataclass(frozen=True)
class Alternative:
    """One way to say who made the calls, or where."""

    role: Role
    """USER or TOWER."""
    label: str
    choices: Mapping[str, str]
    """From roles to columns, as a user would choose them."""
    is_tied: bool = False
    """Whether its name is as good as that of the column that the mapping uses."""
    is_named_as_user: bool = False
    """Whether its name suggests users, while the name of the column in use does not clearly mean people."""

    def answer(self, label: str) -> Remedy:
        """The answer, under this label, that chooses its columns."""
        return offer_columns(label, **self.choices)


@dataclass(frozen=True)
class Alternatives:
    """What a mapping uses as the user and as the place, and what else it could use."""

    used: Mapping[Role, Alternative]
    rivals: Sequence[Alternative]
    """There are none for a role that the user settled."""
    chosen_roles: set[Role]
    """Which of USER and TOWER the user settled."""


def find_alternatives(
    table: Table, chosen: Mapping[Role, Columns], users: UserGuess, places: CallPlaces, used: set[int], *, by_ids: bool
) -> Alternatives:
    """List the alternatives to a mapping.

    `chosen` holds the columns that the user chose, and `used` all that have a role. `by_ids` is whether ids count
    before coordinates, as they do where towers are known.
    """
    user = Alternative(Role.USER, users.label or "each file's user", {Role.USER: users.choice})
    if places.coordinates and not (by_ids and places.id_columns):
        place = _by_position(table, places.coordinates.columns[:2])
        rival_places = _rival_positions(table, places.coordinates.columns, columns_tied_by_name(table.header, Role.LAT))
    else:
        place = _by_ids(table, places.id_columns)
        rival_places = _rivals_of_ids(table, used)

    chosen_roles = set()
    rivals: list[Alternative] = []
    if Role.TOWER in chosen or Role.LAT in chosen:
        chosen_roles.add(Role.TOWER)
    else:
        rivals += rival_places
    if Role.USER in chosen:
        chosen_roles.add(Role.USER)
    else:
        rivals += _rival_users(table, users)
    return Alternatives({Role.USER: user, Role.TOWER: place}, rivals, chosen_roles)


def _rival_users(table: Table, users: UserGuess) -> Iterator[Alternative]:
    tied = columns_tied_by_name(table.header, Role.USER)
    named = columns_named(table.header, Role.USER)
    is_plainly_people = any(is_person_name(table.header[column]) for column in users.used_columns)
    for column in users.rivals:
        yield Alternative(
            role=Role.USER,
            label=column_label(table, column),
            choices={Role.USER: choice_of(table, (column,))},
            is_tied=column in tied and not users.issues,  # One question about the users is enough.
            is_named_as_user=column in named and not is_plainly_people,
        )


def _rivals_of_ids(table: Table, used: set[int]) -> Iterator[Alternative]:
    """Other columns of ids, and then any positions. A trip's end is as valid as its start, so it is not a rival."""
    tied = columns_tied_by_name(table.header, Role.TOWER)
    named = [column for column in columns_named(table.header, Role.TOWER) if not is_far_end(table.header[column])]
    others = [column for (column,) in tower_candidates(table, None, tuple(named)) if column not in named]
    others = [column for column in others if cannot_match_by_chance(table, column)]
    for column in (*named, *others):
        if column not in used:
            yield replace(_by_ids(table, (column,)), is_tied=column in tied)
    for position in _rival_positions(table, used=(), tied=()):
        yield replace(position, choices={**position.choices, Role.TOWER: ""})


def _rival_positions(table: Table, used: Collection[int], tied: Collection[int]) -> Iterator[Alternative]:
    for columns in other_positions(table, used):
        if not is_far_end(table.header[columns[0]]):
            yield replace(_by_position(table, columns), is_tied=columns[0] in tied)


def _by_ids(table: Table, columns: Columns) -> Alternative:
    return Alternative(Role.TOWER, label_of(table, columns), {Role.TOWER: choice_of(table, columns)})


def _by_position(table: Table, columns: Columns) -> Alternative:
    """`columns` are the latitude's and the longitude's, which may be the same."""
    lat, lon = columns
    label = " and ".join(column_label(table, column) for column in dict.fromkeys(columns))
    return Alternative(Role.TOWER, label, {Role.LAT: choice_of(table, (lat,)), Role.LON: choice_of(table, (lon,))})
