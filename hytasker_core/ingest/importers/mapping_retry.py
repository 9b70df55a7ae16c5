"""Import calls again with other columns, if the users do not move as people do or several column names fit equally.

A "rival" is another column that could be the user or the place. `Role.TOWER` stands for the place, however it is given.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Generic, TypeVar

from hytasker_core.base.errors import HyTaskerError, QuestionError
from hytasker_core.base.issues import Issue, Notice, Remedy
from hytasker_core.ingest.checks.mobility import Mobility
from hytasker_core.ingest.choices import offer_columns
from hytasker_core.ingest.infer.alternatives import Alternative
from hytasker_core.ingest.infer.call_mapping import InferredCalls
from hytasker_core.ingest.vocabulary.roles import Role

Result = TypeVar("Result")

_NOUNS = {Role.USER: "user", Role.TOWER: "place"}
_MAX_RETRIES = 4
_MOSTLY_KEPT = 0.7
"""A rival counts only if it keeps this share of the rows that the first attempt kept."""
_CLEARLY_SHORTER = 0.75


@dataclass(frozen=True)
class Attempt(Generic[Result]):
    """The result of importing by one mapping for each table, with what it is judged by."""

    result: Result
    tables: Sequence[InferredCalls]
    kept_rows: int
    mobility: Mobility


def best_attempt(
    first: Attempt[Result], attempt_with: Callable[[Remedy], Attempt[Result]]
) -> tuple[Result, list[Notice]]:
    """The best result, and the questions that remain. `attempt_with` imports again as if the user gave an answer."""
    inferred = first.tables[0]
    if all(table.mapping.is_sealed for table in first.tables):
        return first.result, []
    oddity = _oddity(first.mobility, inferred.alternatives.chosen_roles)
    retries = _retry(first, attempt_with, is_odd=bool(oddity))
    plausible = [(rival, attempt) for rival, attempt in retries if attempt.mobility.is_human]
    if len(first.tables) == 1:  # A choice of column applies to every table, and others may not have it.
        for rival, attempt in plausible:
            has_shorter_steps = attempt.mobility.mean_step_km < _CLEARLY_SHORTER * first.mobility.mean_step_km
            if oddity or (rival.role is Role.TOWER and has_shorter_steps):
                return attempt.result, [_ask_about_switch(inferred, rival, oddity)]
    _refuse_a_crowd_as_one_user(inferred, first.mobility, oddity)
    if oddity:
        return first.result, [_ask_about_oddity(inferred, first.mobility, oddity, [rival for rival, _ in retries])]
    differing = [rival for rival, attempt in plausible if attempt.mobility != first.mobility]
    return first.result, tie_questions(inferred, differing)


def tie_questions(inferred: InferredCalls, rivals: Sequence[Alternative]) -> list[Notice]:
    """A question for each role in which a rival's name is as good as that of the column that was used."""
    first_of_role = {rival.role: rival for rival in reversed(rivals) if rival.is_tied}
    questions: list[Notice] = []
    for role, rival in first_of_role.items():
        used = inferred.alternatives.used[role]
        finding = f"In {inferred.table.name}, {used.label} was taken, though {rival.label} fits as well."
        questions.append(_question(finding, [used, rival], inferred))
    return questions


def _retry(
    first: Attempt[Result], attempt_with: Callable[[Remedy], Attempt[Result]], *, is_odd: bool
) -> list[tuple[Alternative, Attempt[Result]]]:
    """Import by each rival that is tied by name or could explain an oddity. Omit those that fail or lose many rows."""
    rivals = first.tables[0].alternatives.rivals
    promising = [rival for rival in rivals if rival.is_tied or (is_odd and _could_explain(rival, first.mobility))]
    retries = []
    for rival in promising[:_MAX_RETRIES]:
        with suppress(HyTaskerError):
            attempt = attempt_with(rival.answer(rival.label))
            if attempt.kept_rows >= _MOSTLY_KEPT * first.kept_rows:
                retries.append((rival, attempt))
    return retries


def _oddity(mobility: Mobility, chosen_roles: set[Role]) -> str:
    """What is odd in how the users move, or an empty string. Oddities due to columns chosen by hand are ignored."""
    if mobility.never_moves and Role.TOWER not in chosen_roles:
        if mobility.motionless_users == mobility.judged_users:
            return "nobody ever moves"
        return "hardly anybody ever moves"
    if mobility.never_returns and Role.USER not in chosen_roles:
        return "hardly anybody is seen twice"
    if mobility.jumps_about and chosen_roles != {Role.USER, Role.TOWER}:
        return f"people jump across town faster than traffic, on {mobility.jumps / mobility.steps:.0%} of their moves"
    return ""


def _could_explain(rival: Alternative, mobility: Mobility) -> bool:
    """Whether reading by a rival could remove the oddity, and not just hide it."""
    if mobility.jumps_about or rival.is_named_as_user:
        return True
    if mobility.never_moves:  # Any grouping of people who stay at home would seem to move.
        return rival.role is Role.TOWER
    return rival.role is Role.USER


def _refuse_a_crowd_as_one_user(inferred: InferredCalls, mobility: Mobility, oddity: str) -> None:
    """Raise `QuestionError` if a file with no user column was read as one person who jumps across town."""
    lacks_users = Role.USER not in inferred.mapping.columns and Role.USER not in inferred.alternatives.chosen_roles
    if lacks_users and mobility.jumps_about and mobility.judged_users == 1:
        question = (
            f"Nothing in {inferred.table.name} tells users apart, and it is not one person's: {oddity}. Export it with "
            "an id for each person, card or vehicle. Or is it one user after all?"
        )
        one_user = inferred.alternatives.used[Role.USER].answer("One user")
        raise QuestionError(Issue("no-user-column", question, answers=[one_user]))


def _ask_about_switch(inferred: InferredCalls, rival: Alternative, oddity: str) -> Issue:
    replaced = inferred.alternatives.used[rival.role]
    reason = oddity or "people would go much farther between calls"
    finding = (
        f"In {inferred.table.name}, {rival.label} was taken as the {_NOUNS[rival.role]} and not {replaced.label}, "
        f"by which {reason}."
    )
    return _question(finding, [rival, replaced], inferred)


def _ask_about_oddity(inferred: InferredCalls, mobility: Mobility, oddity: str, rivals: Sequence[Alternative]) -> Issue:
    user = inferred.alternatives.used[Role.USER]
    place = inferred.alternatives.used[Role.TOWER]
    suspect = place
    if mobility.never_returns:
        suspect = user
        hint = "The ids may be those of rows or trips, and not of people."
    elif mobility.never_moves:
        hint = "The place may be a home address."
    else:
        hint = "An id may stand for a whole group, or the place may be the other party's."
    finding = f"In {inferred.table.name}, by {user.label} at {place.label}, {oddity}. {hint}"
    return _question(finding, [suspect, *rivals], inferred)


def _question(finding: str, offered: Sequence[Alternative], inferred: InferredCalls) -> Issue:
    if len(offered) == 1:
        answers = [_full_answer(offered[0], "Yes, go on", inferred)]
        return Issue("implausible-movement", f"{finding} Is the file right as it was read?", answers=answers)
    answers = [_full_answer(offer, f"The {_NOUNS[offer.role]} is {offer.label}", inferred) for offer in offered]
    return Issue("implausible-movement", f"{finding} Which is right?", answers=answers)


def _full_answer(offer: Alternative, label: str, inferred: InferredCalls) -> Remedy:
    """An answer that settles both the user and the place, so that the question does not come back."""
    (other,) = (used for used in inferred.alternatives.used.values() if used.role is not offer.role)
    return offer_columns(label, **other.choices, **offer.choices)
