"""What a column can be for, and how its name tells."""

import re
from collections.abc import Sequence
from enum import StrEnum
from functools import cache, lru_cache

from hytasker_core.ingest import vocabulary
from hytasker_core.ingest.values.text import folded
from hytasker_core.ingest.vocabulary import ELSEWHEN, FAR_END, ID_WORDS, NAMED, NO_ROLE, TRAITS


class Role(StrEnum):
    USER = "user"
    TIME = "time"
    CLOCK = "clock"
    """The time of day, where TIME holds only the date."""
    ZONE = "zone"
    """The time zone in which TIME is written."""
    CALLED = "called"
    """The user of an incoming call, where USER is always the caller."""
    TOWER = "tower"
    LAT = "lat"
    LON = "lon"
    NAME = "name"
    COUNT = "count"
    KIND = "kind"
    LIMIT = "limit"
    ACCEPTANCE = "acceptance"
    REWARD = "reward"
    WORTH = "worth"
    MINUTES = "minutes"
    FROM = "from"
    UNTIL = "until"
    HOURS = "hours"
    """Both of those in one cell, or for a volunteer a number of hours."""
    MAX_KM = "max_km"
    TRAVEL = "travel"
    END = "end"
    """In one cell: a position, a tower, or a word for the start."""
    END_LAT = "end_lat"
    END_LON = "end_lon"


_WORDS = {
    Role.LAT: vocabulary.LATITUDE,
    Role.LON: vocabulary.LONGITUDE,
    Role.TIME: vocabulary.TIME,
    Role.TOWER: vocabulary.TOWER,
    Role.USER: vocabulary.USER,
}
_BUS_STOP = re.compile(r"(\w+ )*stop( (id|code|name|no|number|point|lat\w*|lon\w*))*")
_POINT = re.compile(r"(geo|gps|the)?(lat[a-z]*l(on|ng)[a-z]*|l(on|ng)[a-z]*lat[a-z]*|coord[a-z]*|geom[a-z]*|wkt|"
                    r"point[a-z]*|position|gps|geo|placelocation)")  # fmt: skip

CELL_PARTS = (("mcc",), ("mnc", "net"), ("lac", "tac", "area", "areacode", "locationareacode"))
"""A cell's number is unique only together with these."""
DATE_PARTS = (("year", "annee"), ("month", "mois"), ("day", "jour"))
CLOCK_PARTS = (("hour", "heure"), ("minute", "min"), ("second", "seconde", "sec"))

_LONGEST_NAME = 60
_LOOSE, _AS_NAME, _AT_FAR_END = 1000, 100, 10_000


@cache
def _pattern(role: Role, is_ascii: bool) -> re.Pattern[str]:
    """Other scripts are slow to compile, and most names do without."""
    owners = vocabulary.TOWER if role in (Role.LAT, Role.LON) else ()
    filler = "|".join(word for word in (*vocabulary.FILLERS, *owners) if word.isascii() or not is_ascii)
    word = "|".join(sorted((word for word in _WORDS[role] if word.isascii() or not is_ascii), key=len, reverse=True))
    return re.compile(f"(?:{filler})*?({word})(?:{filler}|{word})*")


def words_of(name: str) -> list[str]:
    """Split "startStation_ID" into start, station and id."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:_LONGEST_NAME])
    spaced = re.sub(r"(?<=[A-Z])(?=[A-Z][a-z]{3})", " ", spaced)
    spaced = re.sub(r"(?i)\b(server|upload|insert|device|fix|gps)(?=time|date)", r"\1 ", spaced)
    words = re.findall(r"[^\W\d_]+", folded(spaced))
    return words if name.isascii() else [part for word in words for part in re.split(vocabulary.UNSPACED, word) if part]


def squashed(name: str) -> str:
    return "".join(words_of(name))


@lru_cache(4096)
def _named_role(words: tuple[str, ...]) -> tuple[Role, int] | None:
    """The role that a name suggests, with a rank that is lower the surer it is."""
    aside = _far_end_words(words) | ELSEWHEN.intersection(words)
    rank = _AS_NAME * bool(NAMED.intersection(words)) + _AT_FAR_END * (bool(aside) + bool(aside & ELSEWHEN))
    joiners = vocabulary.JOINERS.intersection(words[1:-1])
    whole = "".join(word for word in words if word not in aside | joiners) or "".join(words)
    whole = re.sub("^(end|stop(?=time|date|stat))(?=.)", "", whole)
    is_moment = len(words) > 1 and words[-1] == "at" and not _rules_out_a_role(words)  # Such as location_at.
    for role in [Role.TIME] if is_moment else _WORDS:
        match = _pattern(role, whole.isascii()).fullmatch(whole)
        # A word as short as "x" must stand alone, or it turns up by chance between fillers.
        if match and (len(match[1].encode()) > 2 or match[1] in words or whole == match[1] + "id"):
            return role, rank + _WORDS[role].index(match[1])
    if is_moment:
        return Role.TIME, rank + _LOOSE + len(_WORDS[Role.TIME])
    if _rules_out_a_role(words):
        return None
    words = tuple(word for word in words if word not in aside)
    for role, known in _WORDS.items():
        if found := [known.index(word) for word in words if word in known and len(word.encode()) > 2]:
            return role, rank + _LOOSE + min(found)
    return None


def _ranked(names: Sequence[str], role: Role) -> list[tuple[int, int]]:
    found = [(_named_role(tuple(words_of(name))), column) for column, name in enumerate(names)]
    return sorted((named[1], column) for named, column in found if named and named[0] == role)


def columns_named(names: Sequence[str], role: Role) -> list[int]:
    """The columns whose names suggest a role, the surest first."""
    return [column for _, column in _ranked(names, role)]


def equally_named(names: Sequence[str], role: Role) -> list[int]:
    """The surest columns for a role, where their names give no reason to prefer one."""
    ranked = _ranked(names, role)
    tied = [column for rank, column in ranked if rank == ranked[0][0]]
    if tied and ranked[0][0] < _LOOSE:  # Sure names tie only where a number is all that tells them apart.
        tied = [column for column in tied if squashed(names[column]) == squashed(names[tied[0]])]
    return tied if len(tied) > 1 else []


def columns_called(names: Sequence[str], parts: Sequence[Sequence[str]]) -> list[int | None]:
    """For each part, the column with one of its names."""
    plain = [squashed(name) for name in names]
    return [next((plain.index(word) for word in words if word in plain), None) for words in parts]


def is_plain_id(name: str) -> bool:
    return squashed(name) in vocabulary.PLAIN_IDS


def is_point(name: str) -> bool:
    """Whether a name promises both coordinates in one column."""
    return bool(_POINT.fullmatch(squashed(name)))


def is_far_end(name: str) -> bool:
    """Whether a column describes where a trip or a call ended."""
    return bool(_far_end_words(words_of(name)))


def _far_end_words(words: Sequence[str]) -> frozenset[str]:
    return FAR_END.intersection(words) - ({"stop"} if _BUS_STOP.fullmatch(" ".join(words)) else set())


def is_aside(name: str) -> bool:
    """Whether a name says that its place or time is not that of the call: a home, an upload, a trip's end."""
    return is_far_end(name) or bool(ELSEWHEN.intersection(words_of(name)))


def is_loosely_named(name: str) -> bool:
    return not roles_among([name], surely=True)


def plays_no_role(name: str) -> bool:
    return _rules_out_a_role(words_of(name)) or is_far_end(name)


def _rules_out_a_role(words: Sequence[str]) -> bool:
    is_trait = bool(TRAITS.intersection(words)) and not ID_WORDS.intersection(words)
    return bool(NO_ROLE.intersection(words)) or is_trait or tuple(words[-2:]) == ("user", "agent")


def roles_among(names: Sequence[str], *, surely: bool = False) -> set[Role]:
    """With `surely`, leave out names in which a role's word is only one among others."""
    found = filter(None, (_named_role(tuple(words_of(name))) for name in names))
    return {role for role, rank in found if not surely or rank % _AT_FAR_END < _LOOSE}
