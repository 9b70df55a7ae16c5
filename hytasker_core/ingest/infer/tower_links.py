"""Find the columns by which calls refer to towers."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from hytasker_core.base.errors import HyTaskerError, QuestionError
from hytasker_core.base.issues import Issue, Notice
from hytasker_core.base.text import listed, shortened
from hytasker_core.ingest.choices import naming_columns
from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.infer.chosen import Columns, MissingColumnError, column_answer, label_of
from hytasker_core.ingest.roles import (
    CELL_PARTS,
    Role,
    columns_called,
    columns_named,
    is_far_end,
    is_plain_id,
    plays_no_role,
    roles_among,
    squashed,
)
from hytasker_core.ingest.values.ids import NO_MATCH, IdMatcher, clean_id
from hytasker_core.ingest.values.text import Text, distinct, joined, sample

UNKNOWN_TOWERS = frozenset({"-1", "-1.0"})
"""How operators mark a call whose antenna was not recorded."""

_ENOUGH, _CLEARLY_MORE = 0.5, 0.2
_SAMPLE_SIZE = 1000


class NoCommonIdError(HyTaskerError):
    """The calls name none of the towers."""


@dataclass(frozen=True)
class Link:
    calls: Columns
    towers: Columns
    warnings: tuple[Notice, ...] = ()


def ids_in(table: Table, columns: Columns) -> Text:
    return joined([table.columns[at] for at in columns], "-")


def tower_options(table: Table, chosen: Mapping[Role, Columns], taken: Columns) -> list[Columns]:
    """The columns of a call or task table that may hold a tower's id, the likeliest first."""
    if Role.TOWER in chosen:
        return [chosen[Role.TOWER]] if chosen[Role.TOWER] else []
    named = [at for at in columns_named(table.header, Role.TOWER) if at not in taken]
    if named:
        return [(at,) for at in named if not is_far_end(table.header[at])] or [(named[0],)]
    return [(at,) for at in table.columns if at not in taken and could_be_id(table, at)]


def could_be_id(table: Table, at: int) -> bool:
    """Leave out what a name gives to something else, and the nameless row numbers of a data frame."""
    name = table.header[at]
    is_index = any(table.header) and not name
    return not (roles_among([name]) or plays_no_role(name) or is_index) and bool(sample(table.columns[at], 1))


def share_known(table: Table, columns: Columns, matcher: IdMatcher) -> float:
    ids = [clean_id(value) for value in sample(ids_in(table, columns), _SAMPLE_SIZE)]
    known = matcher.positions(ids) != NO_MATCH
    telling = [is_known or name not in UNKNOWN_TOWERS for name, is_known in zip(ids, known, strict=True)]
    return float(known.sum() / max(sum(telling), 1))


def find_link(calls: Table, options: Sequence[Columns], towers: Table, chosen: Columns, taken: Columns) -> Link:
    """The pair of columns whose ids agree. A fitting name counts for more than a chance match of numbers."""

    @cache
    def matcher(columns: Columns) -> IdMatcher:
        return IdMatcher([clean_id(name) for name in distinct(ids_in(towers, columns))[0].to_pylist()])

    @cache
    def share(link: Link) -> float:
        return share_known(calls, link.calls, matcher(link.towers))

    tiers = [[Link(option, chosen) for option in options]] if chosen else _tiers(calls, options, towers, taken)
    for tier in filter(None, tiers):
        # Near equals keep the order of their names.
        if share(best := max(tier, key=lambda link: round(share(link), 1))) >= _ENOUGH:
            return _checked_against_rivals(calls, best, tier, share)
    likeliest = Link(options[0] if any(calls.header) else options[-1], chosen or likeliest_ids(towers, taken))
    best = max([likeliest, *(link for tier in tiers[:-1] for link in tier)], key=share)
    if share(best) or _any_known(calls, best, matcher(best.towers)):
        return best
    raise NoCommonIdError(
        Issue(
            "no-common-tower-id",
            f"{calls.name} and {towers.name} have no tower id in common: the first has "
            f"{_examples(calls, likeliest.calls)}, the second {_examples(towers, likeliest.towers)}. Check that the "
            "files belong together, or choose the columns",
            naming_columns("calls", "tower"),
            naming_columns("towers", "tower"),
            ".",
        )
    )


def likeliest_ids(towers: Table, taken: Columns) -> Columns:
    """A tower table's column of ids, going by names alone."""
    for tier in _id_columns(towers, taken):
        for at in tier:
            return (at,)
    raise MissingColumnError(f"{towers.name} has no column of tower ids. {towers.layout} Add one.")


def _id_columns(towers: Table, taken: Columns) -> tuple[list[int], list[int], list[int]]:
    """Columns named as towers, those named as any id, and all that could be ids."""
    named = [at for at in columns_named(towers.header, Role.TOWER) if at not in taken]
    others = [at for at in towers.columns if at not in (*taken, *named) and could_be_id(towers, at)]
    if not named and not others and not towers.header[0] and 0 not in taken:  # The index of a data frame.
        others = [0]
    return named, [at for at in others if is_plain_id(towers.header[at])] if any(towers.header) else others[:1], others


def _tiers(calls: Table, options: Sequence[Columns], towers: Table, taken: Columns) -> list[list[Link]]:
    pairs = [[Link(option, (at,)) for at in tier for option in options] for tier in _id_columns(towers, taken)]
    alike = [
        link
        for tier in pairs
        for link in tier
        if "" != squashed(calls.header[link.calls[0]]) == squashed(towers.header[link.towers[0]])
    ]
    parts = list(zip(*(columns_called(table.header, CELL_PARTS) for table in (calls, towers)), strict=True))
    shared = [(ours, theirs) for ours, theirs in parts if ours is not None and theirs is not None]
    ours, theirs = (tuple(pair[side] for pair in shared) for side in (0, 1))
    in_parts = [Link(ours + link.calls, theirs + link.towers) for link in pairs[0] if shared and len(link.calls) == 1]
    # The calls may also hold the parts in one cell, such as 311-480-9728-9903886.
    prefix = tuple(at for _, at in parts if at is not None)
    in_one = [Link(link.calls, prefix[start:] + link.towers) for link in pairs[0] for start in range(len(prefix))]
    return [in_parts, alike, pairs[0], in_one, *pairs[1:]]


def _checked_against_rivals(calls: Table, best: Link, tier: list[Link], share: Callable[[Link], float]) -> Link:
    """With no header, users numbered from 1 match towers numbered from 1. By custom the user comes first."""
    rivals = [link for link in tier if link.towers == best.towers and share(link) >= _ENOUGH]
    if any(calls.header) or len(rivals) < 2:
        return best
    usual = rivals[1] if rivals[0].calls == tier[0].calls else rivals[0]
    labels = [label_of(calls, link.calls) for link in rivals]
    answers = [column_answer(calls, Role.TOWER, link.calls) for link in rivals]
    if share(best) - share(usual) > _CLEARLY_MORE:
        raise QuestionError(
            Issue("which-tower-column", f"Which column of {calls.name} holds the tower? Several fit.", answers=answers)
        )
    if all(share(usual) - share(link) > _CLEARLY_MORE for link in rivals if link != usual):
        return usual
    doubt = (
        f"In {calls.name}, {listed(labels)} all hold numbers of towers. {label_of(calls, usual.calls).capitalize()} "
        "was taken as the tower. Which is it?"
    )
    return Link(usual.calls, usual.towers, (Issue("which-tower-column", doubt, answers=answers),))


def _any_known(calls: Table, link: Link, matcher: IdMatcher) -> bool:
    """A city's towers may take so few of a country's calls that a sample holds none."""
    ids = [clean_id(name) for name in distinct(ids_in(calls, link.calls))[0][:100_000].to_pylist()]
    return bool(np.any(matcher.positions(ids) != NO_MATCH))


def _examples(table: Table, columns: Columns) -> str:
    ids = [repr(shortened(name)) for name in dict.fromkeys(sample(ids_in(table, columns)))]
    return f"{', '.join(ids[:3]) or 'nothing'} in {label_of(table, columns)}"
