"""Decode text files in any usual encoding, either whole or as blocks of complete UTF-8 lines."""

import codecs
import re
from collections.abc import Iterator
from itertools import islice

import numpy as np

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.issues import Issue, Remedy
from hytasker_core.base.limits import LINE_MB, MEGABYTE
from hytasker_core.base.source import Source
from hytasker_core.ingest.files.code_pages import WESTERN_PAGES, guess_code_page

SUPPORTED_FORMATS_ADVICE = "Give CSV, Excel, Parquet, JSON, GPX, KML or a Shapefile, plain or in a zip."

_BLOCK_BYTES = MEGABYTE
_BYTES_TO_JUDGE = 4096
_ENCODING_BY_BYTE_ORDER_MARK = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_XML_DECLARATION = re.compile(rb"""\s*<\?xml[^>]*encoding=["']([\w-]+)""")
_NON_ASCII_WORD = re.compile(rb"[A-Za-z]{0,20}[\x80-\xff][\x40-\xff]{0,100}")
_MAX_SAMPLES = 2000
"""The number of lines or words from which a code page is guessed."""
_MAX_LINES_IN_A_CELL = 50


class Decoder:
    """Turns one text file into blocks of UTF-8. Without an `encoding` from the user, it detects one."""

    def __init__(self, source: Source, encoding: str | None) -> None:
        self._source = source
        self._known_encoding = _stated_or_marked_encoding(encoding, source.start(_BYTES_TO_JUDGE))
        self._guessed_code_page: str | None = None

    @property
    def encoding(self) -> str:
        """The encoding's name for people. It is settled only at the file's end, as the first accent may come late."""
        name = self._known_encoding or self._guessed_code_page or "utf-8"
        if name.startswith("cp"):
            return re.sub(r"^cp(?=125\d)", "Windows-", name)
        return name.upper()

    def blocks(self) -> Iterator[bytes]:
        """The file in blocks of whole lines, each ending in a line feed. No block ends inside a quoted cell."""
        remainder = b""
        for raw_block in self._raw_blocks():
            block = remainder + raw_block
            end = _end_of_last_row(block)
            LINE_MB.check((len(block) - end) / MEGABYTE, self._source.name)
            if end:
                yield self._normalise(block[:end])
            remainder = block[end:]
        if remainder:
            yield self._normalise(remainder.removesuffix(b"\n") + b"\n")

    def _raw_blocks(self) -> Iterator[bytes]:
        """Blocks that may end anywhere: in UTF-8 if the encoding is known, and otherwise as the file has them."""
        blocks = self._source.blocks(_BLOCK_BYTES)
        if not self._known_encoding:
            yield from blocks
            return
        try:
            for text in codecs.iterdecode(blocks, self._known_encoding):
                yield text.encode()
        except UnicodeError as error:
            raise HyTaskerError(
                Issue(
                    "wrong-encoding",
                    f"{self._source.name} is not {self.encoding} text throughout. Choose another encoding",
                    Remedy.for_file("calls", encoding=None),
                    ", or save it as UTF-8.",
                )
            ) from error

    def _normalise(self, block: bytes) -> bytes:
        """Give a block plain line feeds, and make it valid UTF-8. Binary data is refused."""
        if b"\r" in block:
            block = block.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        # Zero bytes may pad the end of a text file. The first test is only there for speed.
        if b"\0" in block and b"\0" in block.rstrip(b"\0\n"):
            raise HyTaskerError(f"{self._source.name} is not text, or is damaged. {SUPPORTED_FORMATS_ADVICE}")
        if block.isascii():
            return block
        block = block.replace(codecs.BOM_UTF8, b"")  # Concatenated files have a byte order mark at each join.
        if _is_utf8(block):
            return block
        return self._convert_from_code_page(block)

    def _convert_from_code_page(self, block: bytes) -> bytes:
        lines = block.split(b"\n")
        non_ascii_lines = [line for line in lines if not line.isascii()]
        non_utf8_lines = [line for line in non_ascii_lines if not _is_utf8(line)]
        if self._guessed_code_page is None:
            self._guessed_code_page = guess_code_page(b"\n".join(non_utf8_lines[:_MAX_SAMPLES]))
        page = self._guessed_code_page
        # Text in a Western code page is not valid UTF-8 by chance, so any such lines were pasted in as UTF-8.
        mixes_in_utf8 = page in WESTERN_PAGES or len(non_utf8_lines) < len(non_ascii_lines) / 2
        converted = []
        for line in lines:
            if mixes_in_utf8 and _is_utf8(line):
                converted.append(line)
            else:
                converted.append(line.decode(page, "replace").encode())
        return b"\n".join(converted)


def decode_document(content: bytes, encoding: str | None) -> str:
    """Decode a whole JSON or XML document, whose lines may be of any length."""
    declaration = _XML_DECLARATION.match(content)
    if not encoding and declaration and not declaration[1].lower().startswith(b"utf") and not _is_utf8(content):
        encoding = declaration[1].decode()
    encoding = _stated_or_marked_encoding(encoding, content[:_BYTES_TO_JUDGE]) or guess_encoding(content)
    return content.decode(encoding, "replace").lstrip("\ufeff")


def guess_encoding(content: bytes) -> str:
    """UTF-8 if the bytes are valid in it, and otherwise the likeliest code page."""
    if _is_utf8(content):
        return "utf-8"
    words = (match[0] for match in _NON_ASCII_WORD.finditer(content))
    return guess_code_page(b"\n".join(islice(words, _MAX_SAMPLES)))


def count_lines(block: bytes) -> int:
    """Count the line feeds in a block, five times as fast as `bytes.count`."""
    return int(np.count_nonzero(np.frombuffer(block, np.uint8) == ord("\n")))


def checked_encoding(encoding: str) -> str:
    """Python's name for a text encoding. An unknown one is refused."""
    try:
        b"\0\0\0\0".decode(encoding)  # Unlike a look-up, this also fails for codecs such as base64.
    except (LookupError, ValueError) as error:
        raise HyTaskerError(f"There is no encoding called {encoding!r}. Try utf-8, utf-16 or cp1252.") from error
    return codecs.lookup(encoding).name


def detect_wide_encoding(start: bytes) -> str | None:
    """UTF-16 or UTF-32, if a file's first bytes show it by a byte order mark or by zero bytes. Otherwise None."""
    for mark, encoding in _ENCODING_BY_BYTE_ORDER_MARK.items():
        if start.startswith(mark):
            return encoding
    # In UTF-16, every other byte of Latin text is zero.
    even_zeros = start[0::2].count(0)
    odd_zeros = start[1::2].count(0)
    if odd_zeros > len(start) / 4 > 10 * even_zeros:
        return "utf-16-le"
    if even_zeros > len(start) / 4 > 10 * odd_zeros:
        return "utf-16-be"
    return None


def _stated_or_marked_encoding(stated: str | None, start: bytes) -> str | None:
    if stated:
        return checked_encoding(stated)
    return detect_wide_encoding(start)


def _end_of_last_row(block: bytes) -> int:
    """The position just after the block's last complete row, or 0 if it has none."""
    end = block.rfind(b"\n") + 1
    if not end:
        end = block.rfind(b"\r", 0, -1) + 1  # A carriage return at the very end may be half of a line end.
    is_last_block = len(block) < _BLOCK_BYTES
    if is_last_block or b'"' not in block or block.count(b'"', 0, end) % 2 == 0:
        return end
    # A quote is open, so go back to the line that opens it. If that is far back, the quote is a stray one.
    line_end = end
    for _ in range(_MAX_LINES_IN_A_CELL):
        line_start = block.rfind(b"\n", 0, max(line_end - 1, 0)) + 1
        if block.count(b'"', line_start, line_end) % 2:
            return line_start
        line_end = line_start
    return end


def _is_utf8(text: bytes) -> bool:
    try:
        text.decode()
    except UnicodeDecodeError:
        return False
    return True
