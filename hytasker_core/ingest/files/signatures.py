"""Detect a file's format from its first bytes, whatever the file is called."""

import re
from enum import Enum, auto

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.source import Source
from hytasker_core.ingest.files.decoding import SUPPORTED_FORMATS_ADVICE, detect_wide_encoding

_BYTES_TO_JUDGE = 4096


class Format(Enum):
    """The formats that the importer reads."""

    TEXT = auto()
    """CSV, or text with another separator."""
    WORKBOOK = auto()
    """Excel or OpenDocument."""
    PARQUET = auto()
    JSON = auto()
    GPX = auto()
    """GPX, or Garmin's TCX."""
    KML = auto()
    SHAPEFILE = auto()
    GEOLIFE = auto()
    """A GPS track from Microsoft Research's GeoLife data set."""
    ZIP = auto()
    TAR = auto()


JSON_PREAMBLE = rb"(?:[\s\x1e]|(?://|```).*\n)*+"
"""What may precede JSON: space, record separators, comments, or a Markdown fence copied from a chat or a manual."""
_JSON_START = (
    rb'((\[\s*)*\{\s*["}]'  # An object, or a list of them: [{"
    rb'|\[\s*\[\s*[-"\d]'  # A list of rows: [[1
    rb"|\[\s*\]\s*$)"  # An empty list
)
_XML_UP_TO_ROOT_NAME = (
    rb"(?s)\s*(?:"
    rb"<\?.*?\?>\s*"  # <?xml version="1.0"?>
    rb"|<!--.*?-->\s*"  # A comment
    rb"|<!DOCTYPE[^\[>]*(?:\[.*?\]\s*)?>\s*"
    rb")*+<(?:\w+:)?"  # The root tag's bracket, and any namespace prefix
)
_FORMAT_BY_SIGNATURE = {
    rb"PK\x03\x04|PK\x05\x06": Format.ZIP,  # Newer workbooks are zips too, and are recognised when unpacked.
    rb"(?s).{257}ustar(\0| +\0)": Format.TAR,
    rb"PAR1": Format.PARQUET,
    rb"\xd0\xcf\x11\xe0": Format.WORKBOOK,
    rb"\0\0\x27\x0a": Format.SHAPEFILE,
    JSON_PREAMBLE + _JSON_START: Format.JSON,
    _XML_UP_TO_ROOT_NAME + rb"(gpx|TrainingCenterDatabase)\b": Format.GPX,
    _XML_UP_TO_ROOT_NAME + rb"(kml|Document|Folder)\b": Format.KML,
    rb"Geolife trajectory\s": Format.GEOLIFE,
}
_UNSUPPORTED_BY_SIGNATURE = {
    rb"%PDF": "a PDF",
    rb"Rar!\x1a": "a RAR archive",
    rb"7z\xbc\xaf": "a 7z archive",
    rb"\x28\xb5\x2f\xfd": "a Zstandard archive",
    rb"SQLite format": "a database",
    rb"\x89PNG|\xff\xd8\xff": "a picture",
    rb"(?s).{8}\.FIT": "a sports watch's own file",
    _XML_UP_TO_ROOT_NAME + rb"osm\b": "a street file",
    rb"(?i)\s*<(\?xml|!doctype|html)": "a web page, or XML that is neither GPX nor KML",
}


class UnsupportedFormatError(HyTaskerError):
    """A file of a known kind from which no table can be read."""


def detect_format(source: Source) -> Format:
    """The format of a file. One with no known signature counts as text, and a known but unsupported one is refused."""
    start = source.start(_BYTES_TO_JUDGE)
    start_as_utf8 = start.decode(detect_wide_encoding(start) or "utf-8-sig", "replace").encode()

    def starts_with(signature: bytes) -> bool:
        return bool(re.match(signature, start) or re.match(signature, start_as_utf8))

    for signature, file_format in _FORMAT_BY_SIGNATURE.items():
        if starts_with(signature):
            return file_format
    for signature, description in _UNSUPPORTED_BY_SIGNATURE.items():
        if starts_with(signature):
            raise UnsupportedFormatError(f"{source.name} is {description}. {SUPPORTED_FORMATS_ADVICE}")
    return Format.TEXT
