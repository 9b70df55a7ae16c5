"""Find the column that says who made a call. Names rank the columns, and what they hold must look like people."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from hytasker_core.base.errors import QuestionError
from hytasker_core.base.issues import Issue
from hytasker_core.base.text import listed, shortened
from hytasker_core.ingest.choices import FILE_NAME, FOLDER_NAME, choosing_columns
from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.infer.chosen import Columns, label_of
from hytasker_core.ingest.infer.parties import incoming_calls, is_of_the_called, is_of_the_caller
from hytasker_core.ingest.infer.table_sample import Glimpse, follows_from
from hytasker_core.ingest.infer.tower_links import could_be_id, ids_in
from hytasker_core.ingest.infer.user_candidates import (
    ENOUGH_ROWS,
    FEW,
    Candidate,
    Users,
    are_small_numbers,
    has_id_word,
    is_plain,
    says_id,
)
from hytasker_core.ingest.roles import (
    CELL_PARTS,
    Role,
    columns_called,
    columns_named,
    is_far_end,
    is_loosely_named,
)
from hytasker_core.ingest.values.text import text_of

_MOST_ANSWERS = 8
_KIND_OF_PEOPLE = re.compile(r"(?i)user|member|rider|subscriber|customer|vendor|company|fleet|gender|birth|^sex")


def find_users(glimpse: Glimpse, chosen: Mapping[Role, Columns], told: str | None, taken: Columns) -> Users:
    """By name; else the one column that is like people; else the files' paths. `told` is the user's own choice."""
    table = glimpse.table
    if told is not None:
        columns = chosen[Role.USER]
        users = (
            Users(ids_in(table, columns), label_of(table, columns), columns, told) if columns else _by_path(table, told)
        )
        return _with_incoming(glimpse, users, chosen) if chosen.get(Role.CALLED) else users
    taken = (*taken, *(at for at in columns_called(table.header, CELL_PARTS) if at is not None))
    named = [Candidate(glimpse, at) for at in columns_named(table.header, Role.USER) if at not in taken]
    free = [Candidate(glimpse, at) for at in table.columns if at not in taken and could_be_id(table, at)]
    sound = [one for one in named if one.could_be_ids]
    if not any(table.header) and len(table.files) == 1:  # Two users may be numbered 0 and 1.
        named = free[:1] if free and free[0].at == 0 else []
    free = [one for one in free if one.could_be_ids]
    if sound:
        users = _with_incoming(glimpse, _among_named(sound, free), chosen)
    else:
        users = _among_unnamed(glimpse, free, named)
    if passed := [one for one in named if says_id(one.name) and one.is_category and one.at not in users.columns]:
        finding = f"In {table.name}, {passed[0].label} was not taken as the user, since it holds {_some(passed[0])}."
        options = [*(Candidate(glimpse, at) for at in users.columns[:1]), passed[0]]
        users = replace(users, warnings=users.warnings or (_which(table, finding, options),))
    others = [one.at for one in (*sound, *free) if one.at not in users.columns and one.repeats]
    return replace(users, rivals=tuple(others))


def _among_named(named: Sequence[Candidate], free: Sequence[Candidate]) -> Users:
    best, glimpse = named[0], named[0].glimpse
    others = [one for one in (*named[1:], *free) if one.repeats]
    if is_loosely_named(best.name) and best.is_of_its_file:
        return _by_path(glimpse.table)  # Such as the tag or the model of each person's phone.
    for other in others if len(glimpse.table) >= ENOUGH_ROWS else ():
        if why := _why_better(other, best, is_named=other in named):
            question = (
                f"In {glimpse.table.name}, {other.label} was taken as the user and not {best.label}, {why}. "
                "Which column tells one person from another?"
            )
            return other.taken(Issue("which-user-column", question, answers=[other.answer, best.answer]))
    if is_plain(best) or len(glimpse.table) < ENOUGH_ROWS:
        return best.taken()
    if rival := next((one for one in named[1:] if _is_someone_else(one, best)), None):
        finding = f"In {glimpse.table.name}, {best.label} was taken as the user, though {rival.label} fits as well."
        return best.taken(_which(glimpse.table, finding, [best, rival]))
    if len(best.values) > FEW:
        return best.taken()
    return best.taken() if re.search(r"\d", "".join(best.values)) else best.taken(_few_doubt(best, others))


def _is_someone_else(other: Candidate, best: Candidate) -> bool:
    """Such as the bus beside the card. Two ids of the same people go together."""
    if is_far_end(other.name) or is_of_the_called(other.name) or is_of_the_caller(other.name):
        return False
    return other.is_like_people and not (follows_from(other.codes, best.codes) or follows_from(best.codes, other.codes))


def _why_better(other: Candidate, best: Candidate, *, is_named: bool) -> str:
    if is_far_end(other.name) or is_of_the_called(other.name):
        return ""
    if is_named and is_of_the_caller(best.name) and not is_of_the_caller(other.name):
        is_served = re.search("imsi|imei|served|subscriber|msisdn|abonn", other.name, re.IGNORECASE)
        if is_served and not follows_from(best.codes, other.codes):
            return "which on an incoming call is somebody else"
    if is_plain(best) or not other.is_like_people:
        return ""
    if not best.repeats or best.glimpse.share_returning(best.codes) < 0.1:
        return "whose ids never come back on another day" * bool(is_named or has_id_word(other))
    is_group = len(other.values) >= 2 * len(best.values) and follows_from(best.codes, other.codes)
    return f"each of whose {len(best.values):,} values covers several of them" * is_group


def _among_unnamed(glimpse: Glimpse, free: Sequence[Candidate], unsound: Sequence[Candidate]) -> Users:
    table, is_headed = glimpse.table, any(glimpse.table.header)
    left = [one for one in free if one.repeats] or free
    if left and not is_headed and left[0].at == 0 and left[0].repeats:
        return left[0].taken()  # By custom the user comes first.
    by_path = _by_path(table)
    if glimpse.has_files_at_once:
        shared = [one for one in left if one.is_like_people and not (is_headed and one.is_one_a_file)]
        if not any(has_id_word(one) or one.is_one_a_file or not are_small_numbers(one) for one in shared):
            return replace(
                by_path, warnings=(_which(table, "Each file was taken as one user.", shared),) * bool(shared)
            )
        left = shared
    left = [one for one in left if one.is_like_people] or [one for one in left if one.name not in ("track", "folder")]
    if not left:
        return _without_a_column(glimpse, unsound, by_path)
    likeliest = [one for one in left if has_id_word(one)] if len(left) > 1 and is_headed else left[:1]
    if is_headed and (len(likeliest) != 1 or not likeliest[0].repeats):
        doubt = _which(table, "", left)
        raise QuestionError(doubt)
    best = likeliest[0]
    is_evident = (best.at == 0 and not is_headed) or (len(left) == 1 and (len(table.files) == 1 or has_id_word(best)))
    finding = f"In {table.name}, {best.label} was taken as the user, though no name says so."
    return best.taken() if is_evident else best.taken(_which(table, finding, sorted(left, key=lambda one: one != best)))


def _without_a_column(glimpse: Glimpse, unsound: Sequence[Candidate], by_path: Users) -> Users:
    """One file that tells members from guests is not one person's."""
    table = glimpse.table
    if glimpse.has_files_at_once or (len(table.files) > 1 and not unsound):
        return by_path
    if plain := next((one for one in unsound if is_plain(one) and not one.is_mostly_empty), None):
        return plain.taken(_few_doubt(plain, [])) if plain.name else plain.taken()
    of_people = [Candidate(glimpse, at) for at in table.columns if _KIND_OF_PEOPLE.search(table.header[at])]
    if kind := next((one for one in (*unsound, *of_people) if 1 < len(one.values) < _MOST_ANSWERS), None):
        finding = (
            f"Nothing in {table.name} tells users apart: {kind.label} holds only {_some(kind)}, which are no people."
        )
        doubt = _which(table, f"{finding} Export the file with an id for each person, card or vehicle.", [kind])
        raise QuestionError(Issue(doubt.code, doubt, answers=doubt.answers[::-1]))
    return by_path


def _with_incoming(glimpse: Glimpse, users: Users, chosen: Mapping[Role, Columns]) -> Users:
    found = incoming_calls(glimpse, users.columns[0], chosen.get(Role.CALLED)) if len(users.columns) == 1 else None
    if found is None:
        return users
    text, columns, doubts = found
    label = f"{users.label}, or {label_of(glimpse.table, columns[:1])} on incoming calls"
    return replace(users, text=text, label=label, columns=users.columns + columns, warnings=(*users.warnings, *doubts))


def _by_path(table: Table, choice: str = "") -> Users:
    paths = text_of(table.files).take(np.repeat(np.arange(len(table.files)), table.sizes))
    return Users(paths, "", (), choice)


def _few_doubt(best: Candidate, others: Sequence[Candidate]) -> Issue:
    table = best.glimpse.table
    finding = f"In {table.name}, {best.label} was taken as the user, but it holds only {_some(best)}."
    return _which(table, finding, [best, *others])


def _which(table: Table, finding: str, options: Sequence[Candidate]) -> Issue:
    by_path = [choosing_columns("Each file is one user", user=FILE_NAME)]
    if len({file.rpartition("/")[0] for file in table.files}) > 1:
        by_path.append(choosing_columns("Each folder is one user", user=FOLDER_NAME))
    question = (
        "What tells one user from another?" if finding else f"Which column of {table.name} tells one user from another?"
    )
    return Issue(
        "which-user-column",
        f"{finding} {question}".strip(),
        answers=[*(one.answer for one in options[:_MOST_ANSWERS]), *by_path],
    )


def _some(column: Candidate) -> str:
    return listed([repr(shortened(value, 20)) for value in sorted(column.values)], 4)
