"""Tell a file's format from its first bytes."""

import re
from enum import Enum, auto

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.source import Source
from hytasker_core.ingest.files.decoding import WHAT_IS_READ, marked_encoding

_BYTES_TO_JUDGE = 4096


class Format(Enum):
    TEXT = auto()
    WORKBOOK = auto()
    PARQUET = auto()
    JSON = auto()
    GPX = auto()
    KML = auto()
    SHAPEFILE = auto()
    GEOLIFE = auto()
    ZIP = auto()
    TAR = auto()


BEFORE_JSON = rb"(?:[\s\x1e]|(?://|```).*\n)*+"
"""Space, comments, or the fence that comes along when it is copied from a chat or a manual."""
_ROOT_TAG = rb"(?s)\s*(?:<\?.*?\?>\s*|<!--.*?-->\s*|<!DOCTYPE[^\[>]*(?:\[.*?\]\s*)?>\s*)*+<(?:\w+:)?"
_SIGNS = {
    rb"PK\x03\x04|PK\x05\x06": Format.ZIP,
    rb"(?s).{257}ustar(\0| +\0)": Format.TAR,
    rb"PAR1": Format.PARQUET,
    rb"\xd0\xcf\x11\xe0": Format.WORKBOOK,
    rb"\0\0\x27\x0a": Format.SHAPEFILE,
    BEFORE_JSON + rb'((\[\s*)*\{\s*["}]|\[\s*\[\s*[-"\d]|\[\s*\]\s*$)': Format.JSON,
    _ROOT_TAG + rb"(gpx|TrainingCenterDatabase)\b": Format.GPX,
    _ROOT_TAG + rb"(kml|Document|Folder)\b": Format.KML,
    rb"Geolife trajectory\s": Format.GEOLIFE,
}
_FOREIGN = {
    rb"%PDF": "a PDF",
    rb"Rar!\x1a": "a RAR archive",
    rb"7z\xbc\xaf": "a 7z archive",
    rb"\x28\xb5\x2f\xfd": "a Zstandard archive",
    rb"SQLite format": "a database",
    rb"\x89PNG|\xff\xd8\xff": "a picture",
    rb"(?s).{8}\.FIT": "a sports watch's own file",
    _ROOT_TAG + rb"osm\b": "a street file",
    rb"(?i)\s*<(\?xml|!doctype|html)": "a web page, or XML that is neither GPX nor KML",
}


class ForeignFormatError(HyTaskerError):
    """A file of a known kind that holds no table."""


def format_of(source: Source) -> Format:
    start = source.start(_BYTES_TO_JUDGE)
    as_text = start.decode(marked_encoding(start) or "utf-8-sig", "replace").encode()
    for sign, found in _SIGNS.items():
        if re.match(sign, start) or re.match(sign, as_text):
            return found
    for sign, what in _FOREIGN.items():
        if re.match(sign, start) or re.match(sign, as_text):
            raise ForeignFormatError(f"{source.name} is {what}. {WHAT_IS_READ}")
    return Format.TEXT
