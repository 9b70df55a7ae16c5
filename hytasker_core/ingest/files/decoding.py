"""Turn text in any usual encoding into blocks of whole UTF-8 lines."""

import codecs
import re
from collections.abc import Iterator
from itertools import islice

import numpy as np

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.issues import Issue, Remedy
from hytasker_core.base.limits import LINE_MB, MEGABYTE
from hytasker_core.base.source import Source
from hytasker_core.ingest.files.code_pages import WESTERN_PAGES, likeliest_page

_BLOCK_BYTES = MEGABYTE
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
WHAT_IS_READ = "Give CSV, Excel, Parquet, JSON, GPX, KML or a Shapefile, plain or in a zip."
_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding=["']([\w-]+)""")
_MOST_CLUES = 2000
_LONGEST_QUOTE_LINES = 50


class Decoder:
    """Reads one file. Its `encoding` is settled only at the end, since the first accent may come late."""

    def __init__(self, source: Source, encoding: str | None) -> None:
        self._source = source
        self._declared = checked_encoding(encoding) if encoding else marked_encoding(source.start(4096))
        self._code_page: str | None = None

    @property
    def encoding(self) -> str:
        name = self._declared or self._code_page or "utf-8"
        return re.sub(r"^cp(?=125\d)", "Windows-", name) if name.startswith("cp") else name.upper()

    def blocks(self) -> Iterator[bytes]:
        """Lines end in a line feed, and a block does not end inside a quoted cell."""
        rest = b""
        for block in self._declared_as_utf8() if self._declared else self._source.blocks(_BLOCK_BYTES):
            block = rest + block
            end = _end_of_last_row(block)
            LINE_MB.check((len(block) - end) / MEGABYTE, self._source.name)
            if end:
                yield self._tidy(block[:end])
            rest = block[end:]
        if rest:
            yield self._tidy(rest if rest.endswith(b"\n") else rest + b"\n")

    def _declared_as_utf8(self) -> Iterator[bytes]:
        try:
            for text in codecs.iterdecode(self._source.blocks(_BLOCK_BYTES), self._declared or ""):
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

    def _tidy(self, block: bytes) -> bytes:
        if b"\r" in block:
            block = block.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        if b"\0" in block and b"\0" in block.rstrip(b"\0\n"):
            raise HyTaskerError(f"{self._source.name} is not text, or is damaged. {WHAT_IS_READ}")
        if block.isascii():
            return block
        block = block.replace(codecs.BOM_UTF8, b"")  # Joined files have one at each seam.
        return block if _is_utf8(block) else self._from_code_page(block)

    def _from_code_page(self, block: bytes) -> bytes:
        lines = block.split(b"\n")
        accented = [line for line in lines if not line.isascii()]
        foreign = [line for line in accented if not _is_utf8(line)]
        page = self._code_page = self._code_page or likeliest_page(b"\n".join(foreign[:_MOST_CLUES]))
        # In a Western page, valid UTF-8 never comes about by chance: such lines were pasted in.
        mixed = page in WESTERN_PAGES or len(foreign) < len(accented) / 2
        return b"\n".join(line if mixed and _is_utf8(line) else line.decode(page, "replace").encode() for line in lines)


def whole_text(source: Source, encoding: str | None) -> str:
    """For a document, whose lines may be of any length."""
    content = source.content()
    named = _XML_ENCODING.match(content)
    if not encoding and named and not named[1].lower().startswith(b"utf") and not _is_utf8(content):
        encoding = named[1].decode()
    encoding = checked_encoding(encoding) if encoding else marked_encoding(content[:4096])
    return content.decode(encoding or likeliest_encoding(content), "replace").lstrip("\ufeff")


def likeliest_encoding(content: bytes) -> str:
    if _is_utf8(content):
        return "utf-8"
    accented = (match[0] for match in re.finditer(rb"[A-Za-z]{0,20}[\x80-\xff][\x40-\xff]{0,100}", content))
    return likeliest_page(b"\n".join(islice(accented, _MOST_CLUES)))


def count_lines(block: bytes) -> int:
    return int(np.count_nonzero(np.frombuffer(block, np.uint8) == ord("\n")))  # Five times as fast as bytes.count.


def checked_encoding(encoding: str) -> str:
    try:
        b"\0\0\0\0".decode(encoding)
    except (LookupError, ValueError) as error:
        raise HyTaskerError(f"There is no encoding called {encoding!r}. Try utf-8, utf-16 or cp1252.") from error
    return codecs.lookup(encoding).name


def marked_encoding(start: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if start.startswith(mark):
            return encoding
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 > 10 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _end_of_last_row(block: bytes) -> int:
    # A carriage return at the very end may be half of a line end.
    end = block.rfind(b"\n") + 1 or block.rfind(b"\r", 0, -1) + 1
    if b'"' in block and block.count(b'"', 0, end) % 2:
        earlier, quotes = end, 0
        for _ in range(_LONGEST_QUOTE_LINES):
            start = block.rfind(b"\n", 0, max(earlier - 1, 0)) + 1
            quotes += block.count(b'"', start, earlier)
            if quotes % 2 and len(block) >= _BLOCK_BYTES:
                return start
            earlier = start
    return end


def _is_utf8(text: bytes) -> bool:
    try:
        text.decode()
    except UnicodeDecodeError:
        return False
    return True
