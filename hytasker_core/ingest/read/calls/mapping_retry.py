"""Where the people of a reading do not move as people do, or names left a choice open, try the other columns."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

from hytasker_core.base.errors import HyTaskerError, QuestionError
from hytasker_core.base.issues import Issue, Notice, Remedy
from hytasker_core.ingest.checks.mobility import Conduct
from hytasker_core.ingest.read.calls.call_table import CallTable, Option
from hytasker_core.ingest.roles import Role

Result = TypeVar("Result")

_WHAT = {Role.USER: "user", Role.TOWER: "place"}
_MOST_TRIES = 4
_MOSTLY_KEPT = 0.7
_CLEARLY_SHORTER = 0.75


@dataclass(frozen=True)
class Attempt(Generic[Result]):
    result: Result
    tables: Sequence[CallTable]
    kept: int
    conduct: Conduct


def second_look(first: Attempt[Result], read_with: Callable[[Remedy], Attempt[Result]]) -> tuple[Result, list[Notice]]:
    """The better reading, and the doubt that remains. A column that the user chose has no rivals."""
    table, conduct = first.tables[0], first.conduct
    fault = _fault(conduct, table)
    rivals = [rival for rival in table.rivals if rival.is_tied or (fault and _could_mend(rival, conduct))]
    tried: list[tuple[Option, Attempt[Result]]] = []
    for rival in rivals[:_MOST_TRIES]:
        with suppress(HyTaskerError):
            if (attempt := read_with(rival.answer)).kept >= _MOSTLY_KEPT * first.kept:
                tried.append((rival, attempt))
    human = [(rival, attempt) for rival, attempt in tried if attempt.conduct.is_human]
    name = table.found.table.name
    for rival, attempt in human if len(first.tables) == 1 else ():
        wanders = rival.role is Role.TOWER and attempt.conduct.step_km < _CLEARLY_SHORTER * conduct.step_km
        if fault or wanders:
            own, why = table.taken[rival.role], fault or "people would go much farther between calls"
            finding = (
                f"In {name}, {rival.label} was taken as the {_WHAT[rival.role]} and not {own.label}, by which {why}."
            )
            return attempt.result, [_doubt(finding, [rival, own], table)]
    if conduct.jumps_about and conduct.people == 1 and not table.labels[Role.USER] and Role.USER not in table.told:
        question = (
            f"Nothing in {name} tells users apart, and it is not one person's: {fault}. Export it with an id for each "
            "person, card or vehicle. Or is it one user after all?"
        )
        raise QuestionError(
            Issue("no-user-column", question, answers=[table.taken[Role.USER].answer_called("One user")])
        )
    if fault:
        options = [table.taken[Role.USER if conduct.never_returns else Role.TOWER], *(rival for rival, _ in tried)]
        user, place = (table.taken[role].label for role in (Role.USER, Role.TOWER))
        return first.result, [_doubt(f"In {name}, by {user} at {place}, {fault}. {_hint(conduct)}", options, table)]
    return first.result, tie_doubts(table, [rival for rival, attempt in human if attempt.conduct != conduct])


def tie_doubts(table: CallTable, rivals: Sequence[Option]) -> list[Notice]:
    """One for each role in which a rival's name is as good as that of the column that was taken."""
    doubts: list[Notice] = []
    for rival in {rival.role: rival for rival in reversed(rivals) if rival.is_tied}.values():
        own = table.taken[rival.role]
        finding = f"In {table.found.table.name}, {own.label} was taken, though {rival.label} fits as well."
        doubts.append(_doubt(finding, [own, rival], table))
    return doubts


def _fault(conduct: Conduct, table: CallTable) -> str:
    if conduct.never_moves and Role.TOWER not in table.told:
        return "nobody ever moves" if conduct.rooted == conduct.people else "hardly anybody ever moves"
    if conduct.never_returns and Role.USER not in table.told:
        return "hardly anybody is seen twice"
    if conduct.jumps_about and table.told != set(_WHAT):
        return f"people jump across town faster than traffic, on {conduct.jumps / conduct.steps:.0%} of their moves"
    return ""


def _hint(conduct: Conduct) -> str:
    if conduct.never_returns:
        return "The ids may be those of rows or trips, and not of people."
    if conduct.never_moves:
        return "The place may be a home address."
    return "An id may stand for a whole group, or the place may be the other party's."


def _could_mend(rival: Option, conduct: Conduct) -> bool:
    """Any grouping of people who stay at home would seem to move, so only a column that is named as users may."""
    return conduct.jumps_about or rival.is_named or rival.role is (Role.TOWER if conduct.never_moves else Role.USER)


def _doubt(finding: str, options: Sequence[Option], table: CallTable) -> Issue:
    """Each answer settles both the user and the place, so that the question does not come back."""
    as_taken = {role: name for option in table.taken.values() for role, name in option.columns.items()}
    answers = []
    for option in options:
        others = {role: name for role, name in as_taken.items() if (role == Role.USER) != (option.role is Role.USER)}
        label = "Yes, go on" if len(options) == 1 else f"The {_WHAT[option.role]} is {option.label}"
        answers.append(replace(option, columns={**others, **option.columns}).answer_called(label))
    return Issue(
        "implausible-movement",
        f"{finding} {'Is the file right as it was read?' if len(options) == 1 else 'Which is right?'}",
        answers=answers,
    )
