"""Tell from a file's name, and the folders that it lies in, whose it is."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import PurePosixPath

from hytasker_core.base.source import Source
from hytasker_core.ingest.values.dates import is_a_calendar_word
from hytasker_core.ingest.values.text import folded
from hytasker_core.planning.plan import Plan

_SHORTEST_FIRST_NAME = 3
_SHORTEST_PHONE = 9
"""Shorter numbers in a file's name are mostly dates, times and counts."""


@dataclass(frozen=True)
class _Mention:
    person: str
    words: range
    """Where in the name it stands."""
    is_doubtful: bool
    """Whether the words could as well be part of a date or a count, such as May or 8."""


def words_in(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", folded(text))


def people_named_by(plan: Plan, file: str) -> list[str]:
    """The ids of everybody whom a file's path may mean. Just one means that it is sure."""
    *folders, own_name = (words_in(PurePosixPath(part).stem) for part in PurePosixPath(file).parts or [""])
    named = _named_in(plan, own_name)
    for folder in folders:
        # A folder may be called after anything. It names somebody only by their id, or by nothing but their name.
        for mention in _mentions(plan, folder):
            is_all_of_it = len(mention.words) == len(folder)
            is_sure = not mention.is_doubtful and (is_all_of_it or _is_by_id(mention, folder))
            if is_sure or (is_all_of_it and not named):
                named.add(mention.person)
    return sorted(named)


def with_telling_folder(plan: Plan, source: Source) -> Source:
    """Put the folder into the name of a file that was given alone, if the folder says whose it is."""
    if source.packed or source.path is None:
        return source
    longer = f"{source.path.parent.name}/{source.name}"
    if people_named_by(plan, longer) == people_named_by(plan, source.name):
        return source
    return replace(source, name=longer)


def _named_in(plan: Plan, words: Sequence[str]) -> set[str]:
    mentions = list(_mentions(plan, words))
    # "Ana Maria" does not also name Ana.
    longest = [one for one in mentions if not any(set(one.words) < set(other.words) for other in mentions)]
    if sure := {one.person for one in longest if not one.is_doubtful}:
        return sure
    return {one.person for one in longest if _stands_alone(one, words)}


def _mentions(plan: Plan, words: Sequence[str]) -> Iterator[_Mention]:
    whole_names = {" ".join(words_in(text)) for text in (*plan.people, *plan.user_lists.names.values())}
    for person in plan.people:
        name = words_in(plan.user_lists.names.get(person, ""))
        spellings = [words_in(person), name, [*words_in(person), *name]]
        if name and len(name[0]) >= _SHORTEST_FIRST_NAME and name[0] not in whole_names:
            spellings.append(name[:1])
        for spelling in filter(None, spellings):
            for start in range(len(words) - len(spelling) + 1):
                if list(words[start : start + len(spelling)]) == spelling:
                    is_doubtful = all(map(_may_be_of_a_date, spelling))
                    yield _Mention(person, range(start, start + len(spelling)), is_doubtful)


def _may_be_of_a_date(word: str) -> bool:
    return is_a_calendar_word(word) or (word.isdigit() and len(word) < _SHORTEST_PHONE)


def _is_by_id(mention: _Mention, words: Sequence[str]) -> bool:
    return list(words[mention.words.start : mention.words.stop]) == words_in(mention.person)


def _stands_alone(mention: _Mention, words: Sequence[str]) -> bool:
    """Whether it is the whole name, but for a word that says what kind of file this is."""
    others = [word for position, word in enumerate(words) if position not in mention.words]
    return others in ([], ["route"], ["results"], ["track"])
