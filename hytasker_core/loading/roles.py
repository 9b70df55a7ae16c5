"""What a column can be for, and how its name tells."""

import re
from collections.abc import Sequence
from enum import StrEnum

from hytasker_core.loading.values.text import folded


class Role(StrEnum):
    USER = "user"
    TIME = "time"
    CLOCK = "clock"
    """The time of day, where TIME holds only the date."""
    TOWER = "tower"
    LAT = "lat"
    LON = "lon"
    NAME = "name"
    COUNT = "count"
    KIND = "kind"
    LIMIT = "limit"
    ACCEPTANCE = "acceptance"
    REWARD = "reward"


def _vocabulary(words: str) -> tuple[str, ...]:
    return tuple(words.split())


# Within a role the surest word comes first. Words are in lower case, with no accents or spaces.
_TOWER = _vocabulary("""
    tower antenna antenne ant cell cellule ci cid cgi ecgi eci bts basestation station site tour pylone
    relais enodeb enb mast venue place lieu location loc poi spot checkpoint
    antena torre celda celula estacion estacao zelle funkzelle standort cella 基站 вышка""")
_WORDS = {
    Role.LAT: _vocabulary("latitude lat latitud latitudine breitengrad breite широта 纬度 y northing"),
    Role.LON: _vocabulary("""
        longitude lon lng long longitud longitudine langengrad laengengrad lange долгота 经度 x easting"""),
    Role.TIME: _vocabulary("""
        timestamp datetime dateheure horodatage horodate date time heure started checkin ts dt epoch when
        fecha datum zeitstempel zeitpunkt zeit uhrzeit hora ora data дата время 时间 日期
        start debut created recorded clock day jour hour"""),
    Role.TOWER: _TOWER,
    Role.USER: _vocabulary("""
        user utilisateur usager subscriber abonne caller appelant calling msisdn imsi uid anumber aparty
        numeroa person personne volunteer volontaire benevole worker participant customer client member
        individual ego usuario abonado utente nutzer benutzer teilnehmer абонент пользователь 用户
        device imei cellphone phone telephone mobile sim bike bicycle velo vehicle vehicule taxi driver rider card"""),
}  # fmt: skip
_FILLERS = _vocabulary("""
    id ids identifier identifiant no nr num number numero code key ref name nom hash hashed anon anonymised
    anonymized call appel event record cdr start first begin pickup orig originating debut depart origin from
    source serving served party of at de du des d l la et and local locale utc gmt unix ms s deg degrees dd
    decimal wgs gps geo coord""")
_NAMED = {"name", "nom"}
_FAR_END = set(_vocabulary("""
    end ended ending stop stoptime endtime fin arrivee arrival last final to dest destination target term
    terminating dropoff return exit"""))  # fmt: skip
_NO_ROLE = set(_vocabulary("""
    type usertype casual category categorie count total duration duree tripduration length cost cout price prix
    amount montant direction sens interaction status statut gender sexe sex age birth naissance offset
    timezone zone other callee called appele correspondent correspondant recipient receiver bnumber bparty
    b technology radio signal range accuracy speed altitude index unnamed updated"""))  # fmt: skip
_PLAIN_IDS = {"id", "identifiant", "identifier", "code", "name", "nom", "numero", "no", "number"}
_POINT = re.compile(r"(geo|gps|the)?(lat[a-z]*l(on|ng)[a-z]*|l(on|ng)[a-z]*lat[a-z]*|coord[a-z]*|geom[a-z]*|wkt|"
                    r"point[a-z]*|position|gps)")  # fmt: skip

CELL_PARTS = (("mcc",), ("mnc", "net"), ("lac", "tac", "area", "areacode", "locationareacode"))
"""A cell's number is unique only together with these."""
DATE_PARTS = (("year", "annee"), ("month", "mois"), ("day", "jour"))
CLOCK_PARTS = (("hour", "heure"), ("minute", "min"), ("second", "seconde", "sec"))

_LONGEST_NAME = 60
_LOOSE, _AS_NAME, _AT_FAR_END = 1000, 100, 10_000


def _pattern(role: Role) -> re.Pattern[str]:
    owners = _TOWER if role in (Role.LAT, Role.LON) else ()
    filler = "|".join((*_FILLERS, *owners))
    word = "|".join(sorted(_WORDS[role], key=len, reverse=True))
    return re.compile(f"(?:{filler})*?({word})(?:{filler}|{word})*")


_PATTERNS = {role: _pattern(role) for role in _WORDS}


def words_of(name: str) -> list[str]:
    """Split "startStation_ID" into start, station and id."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:_LONGEST_NAME])
    return re.findall(r"[^\W\d_]+", folded(spaced))


def squashed(name: str) -> str:
    return "".join(words_of(name))


def _named_role(words: tuple[str, ...]) -> tuple[Role, int] | None:
    """The role that a name suggests, with a rank that is lower the surer it is."""
    rank = _AS_NAME * bool(_NAMED.intersection(words)) + _AT_FAR_END * bool(_FAR_END.intersection(words))
    whole = re.sub("^(end|stop)(?=.)", "", "".join(word for word in words if word not in _FAR_END)) or "".join(words)
    for role, pattern in _PATTERNS.items():
        match = pattern.fullmatch(whole)
        # A word as short as "x" must stand alone, or it turns up by chance between fillers.
        if match and (len(match[1].encode()) > 2 or match[1] in words or whole == match[1] + "id"):
            return role, rank + _WORDS[role].index(match[1])
    if _NO_ROLE.intersection(words):
        return None
    for role, known in _WORDS.items():
        if found := [known.index(word) for word in words if word in known and len(word) > 2]:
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
    tied = [column for rank, column in ranked if rank == ranked[0][0] >= _LOOSE]
    return tied if len(tied) > 1 else []


def columns_called(names: Sequence[str], parts: Sequence[Sequence[str]]) -> list[int | None]:
    """For each part, the column with one of its names."""
    plain = [squashed(name) for name in names]
    return [next((plain.index(word) for word in words if word in plain), None) for words in parts]


def is_plain_id(name: str) -> bool:
    return squashed(name) in _PLAIN_IDS


def is_point(name: str) -> bool:
    """Whether a name promises both coordinates in one column."""
    return bool(_POINT.fullmatch(squashed(name)))


def is_far_end(name: str) -> bool:
    """Whether a column describes where a trip or a call ended."""
    return bool(_FAR_END.intersection(words_of(name)))


def plays_no_role(name: str) -> bool:
    return bool(_NO_ROLE.intersection(words_of(name))) or is_far_end(name)


def roles_among(names: Sequence[str], *, surely: bool = False) -> set[Role]:
    """With `surely`, leave out names in which a role's word is only one among others."""
    found = filter(None, (_named_role(tuple(words_of(name))) for name in names))
    return {role for role, rank in found if not surely or rank % _AT_FAR_END < _LOOSE}
