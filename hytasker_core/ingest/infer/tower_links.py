"""Find the columns by which a table of calls refers to a table of towers: those in which the ids agree.

A fitting name counts for more than a chance match of numbers. So pairs of columns are tried in tiers, by their names,
and the first tier with a good pair wins.
"""

from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from hytasker_core.base.errors import QuestionError
from hytasker_core.base.issues import Issue, Notice
from hytasker_core.base.text import listed, shortened
from hytasker_core.ingest.choices import ask_for_columns
from hytasker_core.ingest.errors import MissingColumnError, NoCommonIdError
from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.infer.id_columns import could_be_id, share_known
from hytasker_core.ingest.mapping.columns import Columns, column_answer, joined_cells, label_of
from hytasker_core.ingest.values.ids import NO_MATCH, IdMatcher, clean_id
from hytasker_core.ingest.values.text import sample_cells, unique_with_codes
from hytasker_core.ingest.vocabulary.roles import Role, columns_named, columns_of_parts, is_plain_id, squashed
from hytasker_core.ingest.vocabulary.word_lists import CELL_PARTS

_ENOUGH = 0.5
"""The share of calls with a known tower at which a link is good."""
_CLEARLY_MORE = 0.2
_MAX_IDS_TO_MATCH = 100_000


class _Link(NamedTuple):
    """The columns that hold a tower's id in each of the two tables."""

    calls: Columns
    towers: Columns


class TowerLinker:
    """Links tables of calls to one table of towers. The first link fixes the tower table's id columns."""

    def __init__(self, towers: Table, chosen_ids: Columns, taken: Columns) -> None:
        """`chosen_ids` are the columns of ids, if the user chose them. `taken` are those of the coordinates."""
        self.issues: list[Notice] = []
        self._towers = towers
        self._ids = chosen_ids
        self._taken = taken
        self._matchers: dict[Columns, IdMatcher] = {}

    @property
    def id_columns(self) -> Columns:
        """The columns of the towers' ids. Until calls are linked, they are chosen by name alone."""
        if self._ids:
            return self._ids
        for tier in self._id_tiers():
            if tier:
                return (tier[0],)
        raise MissingColumnError(f"{self._towers.name} has no column of tower ids. {self._towers.layout} Add one.")

    def link(self, calls: Table, candidates: Sequence[Columns]) -> Columns:
        """Pick, among columns of the calls, those that hold the towers' ids. Raises `NoCommonIdError` if none do."""
        link = self._best_link(calls, candidates)
        self._ids = link.towers
        return link.calls

    def _best_link(self, calls: Table, candidates: Sequence[Columns]) -> _Link:
        @cache
        def share(link: _Link) -> float:
            return share_known(calls, link.calls, self._matcher(link.towers))

        tiers = self._link_tiers(calls, candidates)
        for tier in filter(None, tiers):
            best = max(tier, key=lambda link: round(share(link), 1))  # Near equals keep the order of their names.
            if share(best) >= _ENOUGH:
                if any(calls.header):
                    return best
                return self._without_header(calls, best, tier, share)

        # Few calls are at these towers. The last tier is left out, where names give no support.
        likeliest = _Link(candidates[0], self.id_columns)
        if not any(calls.header):
            likeliest = _Link(candidates[-1], self.id_columns)
        best = max([likeliest, *(link for tier in tiers[:-1] for link in tier)], key=share)
        if share(best) or self._has_any_known_id(calls, best):
            return best
        raise NoCommonIdError(
            Issue(
                "no-common-tower-id",
                f"{calls.name} and {self._towers.name} have no tower id in common: the first has "
                f"{_examples(calls, likeliest.calls)}, the second {_examples(self._towers, likeliest.towers)}. "
                "Check that the files belong together, or choose the columns",
                ask_for_columns("calls", "tower"),
                ask_for_columns("towers", "tower"),
                ".",
            )
        )

    def _matcher(self, columns: Columns) -> IdMatcher:
        if columns not in self._matchers:
            ids, _ = unique_with_codes(joined_cells(self._towers, columns))
            self._matchers[columns] = IdMatcher([clean_id(name) for name in ids.to_pylist()])
        return self._matchers[columns]

    def _id_tiers(self) -> list[list[int]]:
        """Columns of the tower table: those named as towers, those named as any id, and all that could be ids."""
        towers = self._towers
        named = [column for column in columns_named(towers.header, Role.TOWER) if column not in self._taken]
        free = [column for column in towers.columns if column not in (*self._taken, *named)]
        others = [column for column in free if could_be_id(towers, column)]
        if not named and not others and not towers.header[0] and 0 not in self._taken:
            others = [0]  # The index of a data frame.
        if not any(towers.header):
            return [named, others[:1], others]
        return [named, [column for column in others if is_plain_id(towers.header[column])], others]

    def _link_tiers(self, calls: Table, candidates: Sequence[Columns]) -> list[list[_Link]]:
        """All the links to try, in tiers from the likeliest down."""
        if self._ids:
            return [[_Link(candidate, self._ids) for candidate in candidates]]
        named, generic, others = (
            [_Link(candidate, (column,)) for column in tier for candidate in candidates] for tier in self._id_tiers()
        )
        same_name = []
        for link in (*named, *generic, *others):
            name = squashed(calls.header[link.calls[0]])
            if name and name == squashed(self._towers.header[link.towers[0]]):
                same_name.append(link)
        in_parts, in_one_cell = _with_network_codes(calls, self._towers, named)
        return [in_parts, same_name, named, in_one_cell, generic, others]

    def _without_header(self, calls: Table, best: _Link, tier: list[_Link], share: Callable[[_Link], float]) -> _Link:
        """Pick the link for calls with no header, where numbered users also match numbered towers.

        By custom the tower comes after the user. Raises `QuestionError` if another column fits clearly better.
        """
        good = [link for link in tier if link.towers == best.towers and share(link) >= _ENOUGH]
        if len(good) < 2:
            return best
        customary = good[0]
        if customary.calls == tier[0].calls:
            customary = good[1]
        answers = [column_answer(calls, Role.TOWER, link.calls) for link in good]
        if share(best) - share(customary) > _CLEARLY_MORE:
            question = f"Which column of {calls.name} holds the tower? Several fit."
            raise QuestionError(Issue("which-tower-column", question, answers=answers))
        if not all(share(customary) - share(link) > _CLEARLY_MORE for link in good if link != customary):
            labels = [label_of(calls, link.calls) for link in good]
            question = (
                f"In {calls.name}, {listed(labels)} all hold numbers of towers. "
                f"{label_of(calls, customary.calls).capitalize()} was taken as the tower. Which is it?"
            )
            self.issues.append(Issue("which-tower-column", question, answers=answers))
        return customary

    def _has_any_known_id(self, calls: Table, link: _Link) -> bool:
        """Look beyond the sample, which may miss a city's towers among a whole country's calls."""
        values, _ = unique_with_codes(joined_cells(calls, link.calls))
        ids = [clean_id(name) for name in values[:_MAX_IDS_TO_MATCH].to_pylist()]
        return bool(np.any(self._matcher(link.towers).positions(ids) != NO_MATCH))


def _with_network_codes(calls: Table, towers: Table, links: Sequence[_Link]) -> tuple[list[_Link], list[_Link]]:
    """Links that put the codes of country, operator and area before a cell's number.

    In the first list both tables have columns for the codes. In the second the calls hold the whole id in one cell,
    such as 311-480-9728-9903886.
    """
    call_codes = columns_of_parts(calls.header, CELL_PARTS)
    tower_codes = columns_of_parts(towers.header, CELL_PARTS)
    shared = _Link((), ())
    for in_calls, in_towers in zip(call_codes, tower_codes, strict=True):
        if in_calls is not None and in_towers is not None:
            shared = _Link((*shared.calls, in_calls), (*shared.towers, in_towers))
    prefix = tuple(column for column in tower_codes if column is not None)

    in_parts = []
    in_one_cell = []
    for link in links:
        if shared.calls and len(link.calls) == 1:
            in_parts.append(_Link(shared.calls + link.calls, shared.towers + link.towers))
        in_one_cell += [_Link(link.calls, prefix[start:] + link.towers) for start in range(len(prefix))]
    return in_parts, in_one_cell


def _examples(table: Table, columns: Columns) -> str:
    ids = [repr(shortened(name)) for name in dict.fromkeys(sample_cells(joined_cells(table, columns)))]
    return f"{', '.join(ids[:3]) or 'nothing'} in {label_of(table, columns)}"
