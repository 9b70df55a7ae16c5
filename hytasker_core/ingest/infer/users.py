"""Find the column that says who made a call. Names rank the columns, and what they hold must look like people.

Where no column does, the users go "by path": each file or folder is one person's. An empty `UserGuess()` says that.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from hytasker_core.base.errors import QuestionError
from hytasker_core.base.issues import Issue, Remedy
from hytasker_core.base.text import listed, shortened
from hytasker_core.ingest.choices import FILE_NAME, FOLDER_NAME, offer_columns
from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.infer.id_columns import could_be_id
from hytasker_core.ingest.infer.parties import with_incoming_calls
from hytasker_core.ingest.infer.table_sample import TableSample, is_determined_by
from hytasker_core.ingest.infer.user_candidates import ENOUGH_ROWS, FEW_VALUES, Candidate, UserGuess
from hytasker_core.ingest.mapping.columns import Columns, label_of
from hytasker_core.ingest.vocabulary.call_names import (
    describes_people,
    has_id_word,
    is_of_the_called,
    is_of_the_caller,
    is_of_the_subscriber,
    says_id,
)
from hytasker_core.ingest.vocabulary.roles import Role, columns_named, columns_of_parts, has_no_sure_role, is_far_end
from hytasker_core.ingest.vocabulary.word_lists import CELL_PARTS

_MAX_ANSWERS = 8
_FEW_KINDS = 8
_HARDLY_ANY = 0.1
_CLEAN_HEADER = ("user_id", "timestamp", "tower_id")
_MAP_FILE_COLUMNS = ("track", "folder")
"""Columns that the readers of GPX and KML add. Mostly they divide one person's points."""


def find_users(
    sample: TableSample, chosen: Mapping[Role, Columns], user_choice: str | None, taken: Columns
) -> UserGuess:
    """Find the users by name; else in the one column that is like people; else by path.

    `chosen` holds the columns that the user chose for some roles, and `user_choice` their own words for this role, if
    any. `taken` are the columns that have other roles.
    """
    table = sample.table
    if user_choice is not None:
        columns = chosen[Role.USER]
        users = UserGuess(columns=columns, label=label_of(table, columns), choice=user_choice)
        if chosen.get(Role.CALLED):
            return with_incoming_calls(sample, users, chosen[Role.CALLED])
        return users

    unavailable = {*taken, *columns_of_parts(table.header, CELL_PARTS)}
    free = [column for column in table.columns if column not in unavailable]
    named = [Candidate(sample, column) for column in columns_named(table.header, Role.USER) if column in free]
    unnamed = [Candidate(sample, column) for column in free if could_be_id(table, column)]
    named_ids = [candidate for candidate in named if candidate.could_be_ids]
    unnamed_ids = [candidate for candidate in unnamed if candidate.could_be_ids]
    if not any(table.header) and len(table.files) == 1:
        # The first column is as good as named, though two users who are numbered 0 and 1 look like a flag.
        named = [candidate for candidate in unnamed if candidate.column == 0]

    if named_ids:
        users = with_incoming_calls(sample, _among_named(named_ids, unnamed_ids), chosen.get(Role.CALLED))
    else:
        users = _among_unnamed(sample, unnamed_ids, named)
    others = [candidate for candidate in (*named_ids, *unnamed_ids) if candidate.column not in users.used_columns]
    rivals = tuple(candidate.column for candidate in others if candidate.repeats)
    return replace(users, issues=users.issues or _ask_about_rejected_id(sample, users, named), rivals=rivals)


def _ask_about_rejected_id(sample: TableSample, users: UserGuess, named: Sequence[Candidate]) -> tuple[Issue, ...]:
    """Ask about a column such as device_id that was passed over for holding kinds of device."""
    table = sample.table
    for rejected in named:
        if says_id(rejected.name) and rejected.is_category and rejected.column not in users.used_columns:
            finding = (
                f"In {table.name}, {rejected.label} was not taken as the user, since it holds {_examples(rejected)}."
            )
            used = [Candidate(sample, column) for column in users.columns]
            return (_question(table, finding, [*used, rejected]),)
    return ()


def _among_named(named: Sequence[Candidate], unnamed: Sequence[Candidate]) -> UserGuess:
    """Take the best-named column, unless the cells show that another is better."""
    best = named[0]
    table = best.sample.table
    if has_no_sure_role(best.name) and best.only_describes_its_file:
        return UserGuess()  # Such as the tag or the model of each person's phone.
    if len(table) < ENOUGH_ROWS:
        return best.as_guess()
    others = [candidate for candidate in (*named[1:], *unnamed) if candidate.repeats]
    for other in others:
        if reason := _why_better(other, best, is_named=other in named):
            question = (
                f"In {table.name}, {other.label} was taken as the user and not {best.label}, {reason}. "
                "Which column tells one person from another?"
            )
            return other.as_guess(Issue("which-user-column", question, answers=[other.answer, best.answer]))
    if best.is_plainly_people:
        return best.as_guess()
    for rival in named[1:]:
        if _holds_other_people(rival, best):
            finding = f"In {table.name}, {best.label} was taken as the user, though {rival.label} fits as well."
            return best.as_guess(_question(table, finding, [best, rival]))
    if len(best.values) > FEW_VALUES or re.search(r"\d", "".join(best.values)):
        return best.as_guess()
    return best.as_guess(_ask_about_few_values(best, others))


def _holds_other_people(other: Candidate, best: Candidate) -> bool:
    """Whether `other` is like people, but independent of `best`, as a bus's id is of a travel card's."""
    if is_far_end(other.name) or is_of_the_called(other.name) or is_of_the_caller(other.name):
        return False
    return other.is_like_people and not (
        is_determined_by(other.codes, best.codes) or is_determined_by(best.codes, other.codes)
    )


def _why_better(other: Candidate, best: Candidate, *, is_named: bool) -> str:
    """Why `other` beats the best-named column, or an empty string. `is_named` is whether `other` is named as users."""
    if is_far_end(other.name) or is_of_the_called(other.name):
        return ""
    is_subscriber = is_named and is_of_the_subscriber(other.name) and not is_of_the_caller(other.name)
    if is_subscriber and is_of_the_caller(best.name) and not is_determined_by(best.codes, other.codes):
        return "which on an incoming call is somebody else"
    if best.is_plainly_people or not other.is_like_people:
        return ""
    if not best.repeats or best.sample.share_returning(best.codes) < _HARDLY_ANY:
        if is_named or has_id_word(other.name):
            return "whose ids never come back on another day"
    elif len(other.values) >= 2 * len(best.values) and is_determined_by(best.codes, other.codes):
        return f"each of whose {len(best.values):,} values covers several of them"
    return ""


def _among_unnamed(sample: TableSample, unnamed: Sequence[Candidate], rejected: Sequence[Candidate]) -> UserGuess:
    """Go by the cells alone. `rejected` are columns that are named as users, but hold no ids."""
    table = sample.table
    has_header = any(table.header)
    candidates = [candidate for candidate in unnamed if candidate.repeats] or unnamed
    if candidates and not has_header and candidates[0].column == 0 and candidates[0].repeats:
        return candidates[0].as_guess()  # By custom the user comes first.
    if sample.files_overlap_in_time:
        # Each file is likely one person's, so only a column that is like people will do.
        candidates = [
            candidate
            for candidate in candidates
            if candidate.is_like_people and not (has_header and candidate.has_one_value_a_file)
        ]
        if not candidates:
            return UserGuess()
    like_people = [candidate for candidate in candidates if candidate.is_like_people]
    candidates = like_people or [candidate for candidate in candidates if candidate.name not in _MAP_FILE_COLUMNS]
    if not candidates:
        return _without_a_column(sample, rejected)
    if (has_header or sample.files_overlap_in_time) and not any(map(_is_convincing, candidates)):
        # If the users by path then jump about, each candidate is tried as a rival.
        labels = listed([candidate.label for candidate in candidates], 3)
        finding = f"In {table.name}, {labels} may hold people, but was not taken as the user."
        return UserGuess(issues=(_question(table, finding, candidates),))
    return _likeliest_unnamed(table, candidates)


def _is_convincing(candidate: Candidate) -> bool:
    """Whether a column is more than small numbers, such as a battery's level, or words that do not behave as people."""
    if has_id_word(candidate.name) or (candidate.is_like_people and candidate.has_one_value_a_file):
        return True
    return not candidate.holds_small_numbers and (candidate.is_like_people or candidate.has_one_value_a_file)


def _likeliest_unnamed(table: Table, candidates: Sequence[Candidate]) -> UserGuess:
    """With a header, take the only candidate or the only one named as an id, or raise. Without one, take the first."""
    has_header = any(table.header)
    likeliest = candidates
    if has_header and len(candidates) > 1:
        likeliest = [candidate for candidate in candidates if has_id_word(candidate.name)]
    if has_header and (len(likeliest) != 1 or not likeliest[0].repeats):
        question = f"Which column of {table.name} tells one user from another?"
        raise QuestionError(Issue("which-user-column", question, answers=_answers(table, candidates)))
    best = likeliest[0]
    is_first_by_custom = best.column == 0 and not has_header
    is_alone = len(candidates) == 1 and (len(table.files) == 1 or has_id_word(best.name))
    may_name_outings = best.name in _MAP_FILE_COLUMNS and best.sample.groups_take_turns(best.codes)
    if is_first_by_custom or (is_alone and not may_name_outings):
        return best.as_guess()
    finding = f"In {table.name}, {best.label} was taken as the user, though no name says so."
    others = [candidate for candidate in candidates if candidate is not best]
    return best.as_guess(_question(table, finding, [best, *others]))


def _without_a_column(sample: TableSample, rejected: Sequence[Candidate]) -> UserGuess:
    """Name users by path, or by a rejected column that is plainly named. Raises if the table mixes kinds of people."""
    table = sample.table
    if len(table.files) > 1 and not rejected:
        return UserGuess()
    for candidate in rejected:
        if candidate.is_plainly_people and not candidate.is_mostly_empty:
            is_as_we_write_it = tuple(table.header) == _CLEAN_HEADER and "".join(candidate.values).isdigit()
            if is_as_we_write_it or not candidate.name:
                return candidate.as_guess()
            return candidate.as_guess(_ask_about_few_values(candidate, []))
    # One file that tells members from guests is not one person's.
    traits = [Candidate(sample, column) for column in table.columns if describes_people(table.header[column])]
    for trait in (*rejected, *traits):
        if 1 < len(trait.values) < _FEW_KINDS:
            question = (
                f"Nothing in {table.name} tells users apart: {trait.label} holds only {_examples(trait)}, which are "
                "no people. Export the file with an id for each person, card or vehicle. "
                "What tells one user from another?"
            )
            raise QuestionError(Issue("which-user-column", question, answers=reversed(_answers(table, [trait]))))
    return UserGuess()


def _ask_about_few_values(best: Candidate, others: Sequence[Candidate]) -> Issue:
    table = best.sample.table
    finding = f"In {table.name}, {best.label} was taken as the user, but it holds only {_examples(best)}."
    return _question(table, finding, [best, *others])


def _question(table: Table, finding: str, candidates: Sequence[Candidate]) -> Issue:
    question = f"{finding} What tells one user from another?"
    return Issue("which-user-column", question, answers=_answers(table, candidates))


def _answers(table: Table, candidates: Sequence[Candidate]) -> list[Remedy]:
    """An answer for each candidate, and the answers that name users by path."""
    answers = [candidate.answer for candidate in candidates[:_MAX_ANSWERS]]
    answers.append(offer_columns("Each file is one user", user=FILE_NAME))
    folders = {file.rpartition("/")[0] for file in table.files}
    if len(folders) > 1:
        answers.append(offer_columns("Each folder is one user", user=FOLDER_NAME))
    return answers


def _examples(candidate: Candidate) -> str:
    return listed([repr(shortened(value, 20)) for value in sorted(candidate.values)], 4)
