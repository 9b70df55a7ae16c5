"""Columns with no role whose names say that they bear on what a row means."""

import re
from enum import Enum

from hytasker_core.ingest.roles import words_of

_CALLS = "(call|event|visit|record|ping|tap|checkin|trip)s?"


class Meaning(Enum):
    """Each with a pattern for the words of its name."""

    UNTRUE = (
        r"\b(mock\w*|fake|spoof\w*|simulated|deleted|void\w*|invalid|duplicate|cancell?ed|synthetic|imputed)\b"
        r"|^(is )?test( flag| call| record)?$"
    )
    TRUE = r"\b(valid|validity|has fix)\b"
    STATUS = r"\b(status|state|statut|estado|quality)\b"
    COUNT = rf"^((n|no|num|number|nb)( of| de)? {_CALLS}|({_CALLS} )?count)$"
    ACCURACY = r"^(?!.*\b(vertical|altitude|speed|bearing)\b).*\b(accuracy|uncertainty)\b|^h? ?acc$"
    OWN_ZONE = r"\b(user|profile|account|member|customer)s? (time ?zone|tz)\b"
    DATUM = r"\b(datum|crs|srs|srid|epsg|projection|coord\w* (sys\w*|type))\b|coord(sys|type)|坐标系|測地系"


def meaning_of(name: str) -> Meaning | None:
    words = " ".join(words_of(name))
    return next((meaning for meaning in Meaning if re.search(meaning.value, words)), None)
