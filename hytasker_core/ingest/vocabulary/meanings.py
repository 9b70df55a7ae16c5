"""Names of columns that the importer does not read, but which bear on what a row of calls means."""

import re
from enum import Enum

from hytasker_core.ingest.vocabulary.roles import spaced_name

_CALLS = "(call|event|visit|record|ping|tap|checkin|trip)s?"


class Meaning(Enum):
    """What such a column tells. Each value is a pattern for the words of the column's name."""

    UNTRUE = (
        r"\b(mock\w*|fake|spoof\w*|simulated|deleted|void\w*|invalid|duplicate|cancell?ed|synthetic|imputed)\b"
        r"|^(is )?test( flag| call| record)?$"
    )
    """A flag on rows that are not real."""
    TRUE = r"\b(valid|validity|has fix)\b"
    """A flag on rows that are real."""
    STATUS = r"\b(status|state|statut|estado|quality)\b"
    COUNT = rf"^((n|no|num|number|nb)( of| de)? {_CALLS}|({_CALLS} )?count)$"
    """How many calls a row stands for."""
    ACCURACY = r"^(?!.*\b(vertical|altitude|speed|bearing)\b).*\b(accuracy|uncertainty)\b|^h? ?acc$"
    """A position's possible error, in metres."""
    PROFILE_ZONE = r"\b(user|profile|account|member|customer)s? (time ?zone|tz)\b"
    """The time zone in a person's profile."""
    DATUM = r"\b(datum|crs|srs|srid|epsg|projection|coord\w* (sys\w*|type))\b|coord(sys|type)|坐标系|測地系"
    """The reference system of the coordinates."""


def meaning_of(name: str) -> Meaning | None:
    """The first meaning that a column's name has, if any."""
    words = spaced_name(name)
    return next((meaning for meaning in Meaning if re.search(meaning.value, words)), None)
