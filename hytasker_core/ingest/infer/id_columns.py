"""Which columns of a table may hold the ids of towers, and how many of a column's ids are known ones."""

from collections.abc import Sequence

from hytasker_core.geo.places import Towers
from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.mapping.columns import UNKNOWN_TOWERS, Columns, joined_cells
from hytasker_core.ingest.values.ids import NO_MATCH, IdMatcher, clean_id, leader_of
from hytasker_core.ingest.values.text import sample_cells
from hytasker_core.ingest.vocabulary.roles import Role, columns_named, is_far_end, plays_no_role, roles_among

_SAMPLE_SIZE = 1000


def tower_candidates(table: Table, chosen: Columns | None, taken: Columns) -> list[Columns]:
    """The columns of a table of calls that may hold a tower's id, the likeliest first.

    `chosen` is the user's choice: None if unset, empty for no column. `taken` are the columns with other roles.
    """
    if chosen == ():
        return []
    if chosen:
        return [chosen]
    named = [column for column in columns_named(table.header, Role.TOWER) if column not in taken]
    if named:
        return [(column,) for column in named if not is_far_end(table.header[column])] or [(named[0],)]
    return [(column,) for column in table.columns if column not in taken and could_be_id(table, column)]


def could_be_id(table: Table, column: int) -> bool:
    """Whether a column has cells and a name that says nothing else. A data frame's nameless index does not count."""
    name = table.header[column]
    is_row_index = any(table.header) and not name
    if roles_among([name]) or plays_no_role(name) or is_row_index:
        return False
    return bool(sample_cells(table.columns[column], 1))


def share_known(table: Table, columns: Columns, matcher: IdMatcher) -> float:
    """The share of a sample of ids that the matcher knows. Marks for "no tower recorded" do not count against it."""
    ids = [clean_id(cell) for cell in sample_cells(joined_cells(table, columns), _SAMPLE_SIZE)]
    is_known = matcher.positions(ids) != NO_MATCH
    counted_ids = sum(known or name not in UNKNOWN_TOWERS for name, known in zip(ids, is_known, strict=True))
    return float(is_known.sum() / max(counted_ids, 1))


def best_match_to_campaign(towers: Towers, table: Table, candidates: Sequence[Columns]) -> Columns:
    """The candidate that names most of a campaign's towers. A merged cell such as T7+3 also matches T7."""
    leaders = set(map(leader_of, towers.ids)) - set(towers.ids)
    matcher = IdMatcher([*towers.ids, *leaders])
    if not any(table.header):  # The user comes first by custom, so among equals a later column wins.
        candidates = [*candidates[1:], candidates[0]]
    return max(candidates, key=lambda columns: round(share_known(table, columns, matcher), 1))
