"""Tell the format of an OpenStreetMap file from its first bytes, and open it for the osmium library to read."""

import codecs
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TypeAlias

import osmium

from hytasker_core.base import limits
from hytasker_core.base.compression import damaged, decompressed, refusing_damage
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.source import Source
from hytasker_core.geo.box import Box

OsmFile: TypeAlias = osmium.io.File | osmium.io.FileBuffer

_PBF = "pbf"
_XML = "osm"
"""Osmium's name for the XML format."""
_FORMAT_BY_MAGIC = {rb"(?s).{4}\n\tOSMHeader": _PBF, rb"(?s)(\xef\xbb\xbf)?(<.*)?<osm[\s>]": _XML}
_MAGIC_BYTES = 4096
_ZIP_MAGIC = b"PK"
_UTF16_MARKS = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
_SERVER_GAVE_UP = re.compile(rb"<remark>\s*runtime error")
"""Matches the remark with which an Overpass server ends an incomplete answer."""
_DELETION = re.compile(rb"action=.delete")
_DELETED_ELEMENT = re.compile(rb"<(node|way|relation)\s[^<>]*action=.delete[^<>]*?(/?)>")
_OVERLAP_BYTES = 100
"""How much of the end of a block is searched again with the next block, since a match may straddle the two."""


def open_osm_file(source: Source) -> OsmFile:
    """Open a PBF or XML file, which may be compressed.

    The file's name is ignored, since downloads come as `map`, `export.xml` or `town.osm (1).pbf`.
    """
    with refusing_damage(source.name):
        plain = decompressed(source)
        # PowerShell saves a download as UTF-16, under a declaration that still says UTF-8.
        if plain.start(2) in _UTF16_MARKS:
            text = re.sub(r"^<\?xml.*?>\s*", "", _read_all(plain).decode("utf-16", "replace"))
            plain = Source.from_bytes(source.name, text.encode(), limits.STREET_FILE_MB)
        file_format = _detect_format(plain)
        # Map editors keep deleted elements, marked action="delete". Osmium ignores that, but knows visible="false".
        if file_format == _XML and _check_xml_for_deletions(plain):
            content = _DELETED_ELEMENT.sub(rb'<\1 visible="false"\2>', _read_all(plain))
            return osmium.io.FileBuffer(content, file_format)
        if plain.path:
            # Absolute, because osmium would fetch a name such as "http:…".
            return osmium.io.File(plain.path.absolute(), file_format)
        return osmium.io.FileBuffer(_read_all(plain), file_format)


def is_osm_file(source: Source) -> bool:
    """Whether a file starts as one of OpenStreetMap does."""
    try:
        with refusing_damage(source.name):
            _detect_format(decompressed(source))
    except HyTaskerError:
        return False
    return True


@contextmanager
def refusing_osmium_errors(name: str) -> Iterator[None]:
    """Turn any error that osmium raises on the named file into a message that the file is damaged."""
    try:
        yield
    except HyTaskerError:
        raise
    except (RuntimeError, ValueError, IndexError, OverflowError, osmium.InvalidLocationError) as error:
        raise damaged(name) from error


def read_header(file: OsmFile) -> osmium.io.Header:
    """Read a file's header, and nothing else."""
    with osmium.io.Reader(file, osmium.osm.NOTHING) as reader:
        return reader.header()


def read_stated_box(file: OsmFile) -> Box | None:
    """The box that a file's header says it covers, if it names one."""
    box = read_header(file).box()
    if not (box.valid() and box.size()):
        return None
    return Box(box.bottom_left.lat, box.bottom_left.lon, box.top_right.lat, box.top_right.lon)


def _detect_format(source: Source) -> str:
    first_bytes = source.start(_MAGIC_BYTES)
    for magic, file_format in _FORMAT_BY_MAGIC.items():
        if re.match(magic, first_bytes):
            return file_format
    expected = "an extract of OpenStreetMap, as .osm.pbf or .osm"
    if not first_bytes:
        raise HyTaskerError(f"{source.name} is empty. Give {expected}.")
    if first_bytes.startswith(_ZIP_MAGIC):
        raise HyTaskerError(f"{source.name} is no street file. Unpack it, and give {expected}.")
    raise HyTaskerError(f"{source.name} is no street file. Give {expected}.")


def _check_xml_for_deletions(xml: Source) -> bool:
    """Tell whether anything in an XML file is marked as deleted, and refuse a file which says that it is incomplete."""
    has_deletions = False
    overlap = b""
    for block in xml.blocks_within(limits.STREET_FILE_MB):
        text = overlap + block
        overlap = block[-_OVERLAP_BYTES:]
        if _SERVER_GAVE_UP.search(text):
            raise HyTaskerError(
                f"{xml.name} is incomplete: the server that made it gave up half way. "
                "Download it again, or ask for a smaller area."
            )
        if not has_deletions and _DELETION.search(text):
            has_deletions = True
    return has_deletions


def _read_all(source: Source) -> bytearray:
    """Read a whole file, within the limit on its unpacked size."""
    content = bytearray()
    for block in source.blocks_within(limits.STREET_FILE_MB):
        content += block
    return content
