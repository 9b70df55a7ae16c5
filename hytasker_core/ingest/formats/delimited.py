"""Read CSV and its kin, keeping each row's line number."""

import csv
import itertools
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.limits import MEGABYTE
from hytasker_core.ingest.files.archives import Member
from hytasker_core.ingest.files.decoding import Decoder
from hytasker_core.ingest.formats.header import ROWS_TO_JUDGE, find_header, known_names
from hytasker_core.ingest.formats.regular_lines import RegularLines
from hytasker_core.ingest.formats.request import TableRequest
from hytasker_core.ingest.formats.table import Table, table_of_rows

SEPARATORS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "space": " "}
"""Where two fit equally, the earlier wins: commas and spaces also stand inside cells."""

_LONG_FILE_BYTES = 40 * MEGABYTE
_MOST_LINES_IN_A_CELL = 50
_WRAPPED_LINE = re.compile(rb'(?m)^"((?:[^"\n]|"")*+)"$')


def read_delimited(member: Member, request: TableRequest) -> Iterator[Table]:
    """A table for each stretch of the file, by Arrow's reader where it is regular, and else line by line."""
    source, choices = member.source, request.choices
    is_long = member.size > _LONG_FILE_BYTES and not request.is_preview
    decoder = Decoder(source, choices.encoding)
    blocks = decoder.blocks()
    first = next(blocks, b"")
    if _is_wrapped(first):
        first, blocks = _unwrapped(first), map(_unwrapped, blocks)
    top = [line.decode() for line in first.split(b"\n", ROWS_TO_JUDGE)[:-1]]
    separator = _checked(choices.separator) if choices.separator else _find_separator(top)
    numbered = list(_records(top, separator, None))
    header = find_header(source.name, [cells for _, cells in numbered], choices.header_line)
    skipped = numbered[header.rows_above][0] if header.rows_above < len(numbered) else len(top)
    named = next((name for name, sign in SEPARATORS.items() if sign == separator), separator)
    if not header.names:
        return
    kept = request.keep(header.names, [cells for _, cells in numbered[header.rows_above :]])

    line = skipped + 1
    data = filter(None, itertools.chain([first.split(b"\n", skipped)[-1]], blocks))
    regular = RegularLines(separator, len(header.names), kept)
    for count, read in regular.read_long(data) if is_long else map(regular.read, data):
        assumed = (("Encoding", decoder.encoding), ("Separator", named), ("Header", header.described))
        if isinstance(read, bytes):
            records = _records(read.decode().split("\n")[:-1], separator, len(header.names))
            block = table_of_rows(source.name, header.names, [(line + at, row) for at, row in records], kept, assumed)
        else:
            lines = np.arange(line, line + count, dtype=np.int32)
            block = Table((source.name,), (count,), header.names, read, lines, np.zeros(count, bool), assumed)
        yield replace(block, titles=(header.title,))
        line += count


def _is_wrapped(block: bytes) -> bool:
    """A spreadsheet that opened a CSV as one column saves each whole line in quotes."""
    lines = [line for line in block.split(b"\n", ROWS_TO_JUDGE)[:-1] if line]
    return all(_WRAPPED_LINE.fullmatch(line) and len(re.findall(rb"[,;\t|]", line)) > 1 for line in lines)


def _unwrapped(block: bytes) -> bytes:
    return _WRAPPED_LINE.sub(lambda line: line[1].replace(b'""', b'"'), block)


def _checked(separator: str) -> str:
    sign = SEPARATORS.get(separator.lower(), separator.replace("\\t", "\t"))
    if len(sign) != 1 or not sign.isascii() or sign in '"\r\n\0':
        raise HyTaskerError(
            f"{separator!r} cannot be a separator. Give one character, or one of {', '.join(SEPARATORS)}."
        )
    return sign


def _find_separator(lines: Sequence[str]) -> str:
    """The one that gives most lines the same width; among near equals, the one that yields a header."""
    lines = [line for line in lines if line.strip()]
    if lines and re.fullmatch(r'("[^"]*" )+"[^"]*"', lines[0]):  # As R writes a header.
        return " "
    even: dict[str, int] = {}
    for sign in SEPARATORS.values():
        widths = Counter(len(_cells(line, sign)) for line in lines if sign in line)
        even[sign] = max((count for width, count in widths.items() if width > 1), default=0)
    marks = {sign: count for sign, count in even.items() if sign != " " and count}
    best = max(marks.values(), default=0)
    if best < len(lines) / 3 and even[" "] > len(lines) / 2 and _has_numbers(lines[-1]):
        return " "
    near = [sign for sign, count in marks.items() if count >= best / 2]
    if len(near) < 2:
        return near[0] if near else ","
    names = {sign: max(known_names(_cells(line, sign)) for line in lines[:30]) for sign in near}
    return max(near, key=lambda sign: (names[sign], even[sign] >= 0.9 * best))


def _has_numbers(line: str) -> bool:
    """Tell a table set with spaces from one column of names that hold spaces."""
    return len(re.findall(r'(?<!\S)"?-?\d\S*', line)) > 1


def _records(lines: Sequence[str], separator: str, width: int | None) -> Iterator[tuple[int, list[str]]]:
    """Each row with its first line. A stray quote costs no other row."""
    at = 0
    while at < len(lines):
        cells, used = _cells(lines[at], separator), 1
        if lines[at].count('"') % 2:
            cells, used = _open_quote(lines[at : at + _MOST_LINES_IN_A_CELL], separator, width)
        yield at, cells
        at += used


def _open_quote(lines: Sequence[str], separator: str, width: int | None) -> tuple[list[str], int]:
    """Either a cell that goes on over the next lines, or a stray quote."""
    alone = [cell.strip().strip('"') for cell in lines[0].split(separator)]
    reader = csv.reader((line + "\n" for line in lines), delimiter=separator, strict=True)
    try:
        cells = [cell.strip() for cell in next(reader)]
    except csv.Error:
        return alone, 1
    swallows_a_row = reader.line_num > 1 and lines[1].count(separator) + 1 == len(alone) >= len(cells)
    return (alone, 1) if swallows_a_row or len(cells) != (width or len(cells)) else (cells, reader.line_num)


def _cells(line: str, separator: str) -> list[str]:
    if '"' not in line or len(line) > csv.field_size_limit():
        return line.split() if separator == " " else [cell.strip() for cell in line.split(separator)]
    return [cell.strip() for cell in next(csv.reader([line.strip(" ")], delimiter=separator, skipinitialspace=True))]
