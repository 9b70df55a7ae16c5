"""Tell what a street file is from its first bytes, and hand it to osmium."""

import codecs
import re
from itertools import chain, pairwise
from typing import TypeAlias

import osmium

from hytasker_core.base import limits
from hytasker_core.base.compression import decompressed, refusing_damage
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.source import Source

OsmFile: TypeAlias = osmium.io.File | osmium.io.FileBuffer
_FORMATS = {rb"(?s).{4}\n\tOSMHeader": "pbf", rb"(?s)(\xef\xbb\xbf)?(<.*)?<osm[\s>]": "osm"}
_UTF16 = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
_BROKEN_OFF = re.compile(rb"<remark>\s*runtime error")
"""Overpass ends so when it gives up half way."""
_DELETION = re.compile(rb"action=.delete")
_DELETED_TAG = re.compile(rb"<(node|way|relation)\s[^<>]*action=.delete[^<>]*?(/?)>")


def osm_file(source: Source) -> OsmFile:
    """The file's name plays no part, since downloads come as `map`, `export.xml` or `town.osm (1).pbf`."""
    with refusing_damage(source.name):
        plain = decompressed(source)
        if plain.start(2) in _UTF16:  # As PowerShell saves a download, under a declaration that still says UTF-8.
            text = re.sub(r"^<\?xml.*?>\s*", "", _content(plain).decode("utf-16", "replace"))
            plain = Source.from_bytes(source.name, text.encode(), limits.STREET_FILE_MB)
        kind = _format(plain)
        if kind == "osm" and _has_deletions(plain):  # Editors keep what was deleted, and osmium misses their mark.
            return osmium.io.FileBuffer(_DELETED_TAG.sub(rb'<\1 visible="false"\2>', _content(plain)), kind)
        if plain.path:
            return osmium.io.File(plain.path.absolute(), kind)  # Given a name such as "http:…", osmium would fetch it.
        return osmium.io.FileBuffer(_content(plain), kind)


def _format(source: Source) -> str:
    start = source.start(4096)
    for magic, kind in _FORMATS.items():
        if re.match(magic, start):
            return kind
    mend = "Unpack it, and give" if start.startswith(b"PK") else "Give"
    raise HyTaskerError(
        f"{source.name} is {'no street file' if start else 'empty'}. "
        f"{mend} an extract of OpenStreetMap, as .osm.pbf or .osm."
    )


def _has_deletions(xml: Source) -> bool:
    """Also refuses a file that says that it is incomplete."""
    found = False
    for before, block in pairwise(chain([b""], xml.blocks_within(limits.STREET_FILE_MB))):
        if _BROKEN_OFF.search(text := before[-100:] + block):
            raise HyTaskerError(
                f"{xml.name} is incomplete: the server that made it gave up half way. "
                "Download it again, or ask for a smaller area."
            )
        found = found or bool(_DELETION.search(text))
    return found


def _content(source: Source) -> bytearray:
    content = bytearray()
    for block in source.blocks_within(limits.STREET_FILE_MB):
        content += block
    return content
