"""Read a track of Microsoft Research's GeoLife, whose six lines of preamble name no column."""

from collections.abc import Iterator
from dataclasses import replace

from hytasker_core.base import limits
from hytasker_core.base.limits import MEGABYTE
from hytasker_core.base.source import Source
from hytasker_core.ingest.files.archives import Member
from hytasker_core.ingest.formats.delimited import read_delimited
from hytasker_core.ingest.formats.request import TableRequest
from hytasker_core.ingest.formats.table import Table

_PREAMBLE_LINES = 6
_HEADER = b"latitude,longitude,,altitude,,date,time (GMT)"


def read_geolife(member: Member, request: TableRequest) -> Iterator[Table]:
    limits.DOCUMENT_MB.check(member.size / MEGABYTE, member.source.name)
    rows = member.source.content().splitlines()[_PREAMBLE_LINES:]
    named = Source.from_bytes(member.source.name, b"\n".join([b""] * (_PREAMBLE_LINES - 1) + [_HEADER, *rows]))
    choices = replace(request.choices, separator=",", header_line=_PREAMBLE_LINES)
    for block in read_delimited(replace(member, source=named), replace(request, choices=choices)):
        yield replace(block, assumed=(("Format", "GeoLife, with times in GMT"),))
