"""What the name of a column in a table of calls says beyond its role: whose id it holds, or which time."""

import re

from hytasker_core.ingest.vocabulary import word_lists
from hytasker_core.ingest.vocabulary.roles import spaced_name, squashed, words_of

_ZONE_NAME = re.compile(
    r".*(timezone|zeitzone|fuseau|fusohorario|zonahoraria|husohorario|时区|時區|часовоипояс|(utc|gmt|time|tz)(offset|diff)"
    r"|offsetfrom(utc|gmt)).*|(.*[^aeiou])?tz(name|id|info)?|offset(hours?|min\w*|sec\w*|[hms])?"
)
_LOCAL = re.compile(r"\blo[ck]al|现地|当地|本地|現地")
_OF_THE_EVENT = re.compile(r"event|visit|call|record|fix|gps|start|begin|observ|captur|seen|occur|check|tap|device")
_CALL_WORDS = {"call", "appel", "llamada", "chamada", "anruf", "visit", "passage"}
_CLOCK_WORDS = {"time", "heure", "hour", "clock", "hora", "ora", "zeit", "uhrzeit"}
_PLAINLY_A_PERSON = re.compile(
    r"(user|uid|person|msisdn|imsi|volunteer|participant|employee|worker|respondent|enumerator|courier|driver)(id|name)?"
)
_ID_WORD = re.compile(r"id\b|uuid|hash|token|serial|plate|\b(key|code|no|nr|mac|name)\b")
_OF_A_THING = re.compile("route|line|trip|session|event|call|record|journey|order|track")
_KIND_OF_PEOPLE = re.compile(r"(?i)user|member|rider|subscriber|customer|vendor|company|fleet|gender|birth|^sex")
_MEASUREMENT = re.compile(
    r"\b(distance|kms?|kmh|meters|metres|miles|seconds|minutes|steps|calories|temp(erature)?|humidity|pressure"
    r"|rate|hr|bpm|cadence|probability|confidence|level|score|percent(age)?|rssi|dbm?|dba)\b"
)
_SUBSCRIBER = re.compile("(?i)imsi|imei|served|subscriber|msisdn|abonn")


def is_zone_name(name: str) -> bool:
    """Whether a name is that of a time zone or of an offset from UTC."""
    return bool(_ZONE_NAME.fullmatch(squashed(name)))


def says_local(name: str) -> bool:
    """Whether a name says that its times are local."""
    return bool(_LOCAL.search(spaced_name(name)))


def says_event(name: str) -> bool:
    """Whether a name says that its time is when something happened, as against when it was stored."""
    return bool(_OF_THE_EVENT.search(name.lower()))


def says_call(name: str) -> bool:
    """Whether a name has a word for a call or a visit."""
    return bool(_CALL_WORDS.intersection(words_of(name)))


def says_clock(name: str) -> bool:
    """Whether a name has a word for the time of day."""
    return bool(_CLOCK_WORDS.intersection(words_of(name)))


def says_measurement(name: str) -> bool:
    """Whether a name has a word for a quantity or its unit."""
    return bool(_MEASUREMENT.search(spaced_name(name)))


def says_id(name: str) -> bool:
    """Whether a name contains the word "id" itself."""
    return "id" in words_of(name)


def has_id_word(name: str) -> bool:
    """Whether a name has a word for an id, and no word for a thing such as a trip or a session."""
    words = words_of(name)
    is_an_id = _ID_WORD.search(" ".join(words)) or word_lists.PLAIN_IDS.intersection(words)
    return bool(is_an_id) and not _OF_A_THING.search("".join(words))


def is_person_name(name: str) -> bool:
    """Whether a name can only mean a column of people: true for "user_id", false for "card"."""
    return bool(_PLAINLY_A_PERSON.fullmatch(squashed(name)))


def describes_people(name: str) -> bool:
    """Whether a name refers to a trait of people, such as their gender or their kind of membership."""
    return bool(_KIND_OF_PEOPLE.search(name))


def is_of_the_subscriber(name: str) -> bool:
    """Whether a name refers to the operator's own customer, whichever way the call went."""
    return bool(_SUBSCRIBER.search(name))


def is_of_the_caller(name: str) -> bool:
    """Whether a name refers to the party who made a call, whom operators call A."""
    words = words_of(name)
    return bool(word_lists.CALLER.intersection((*words, squashed(name)))) or words[:1] == ["a"]


def is_of_the_called(name: str) -> bool:
    """Whether a name refers to the party who was called, whom operators call B."""
    words = words_of(name)
    has_called_word = bool(word_lists.CALLED.intersection((*words, squashed(name))))
    return has_called_word or words[:1] in (["b"], ["to"], ["dest"], ["term"])
