"""Read through gzip, bzip2 and xz, and refuse a file that is damaged."""

import bz2
import gzip
import lzma
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import IO, Any

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.source import Source

_OPENERS_BY_MAGIC: dict[bytes, Callable[[IO[bytes]], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh\d1AY": bz2.open,
    rb"\xfd7zXZ": lzma.open,
}
"""For each pattern of a file's first bytes, the function that opens such a file."""
_DAMAGE_ERRORS = (OSError, EOFError, ValueError, zipfile.BadZipFile, tarfile.TarError, zlib.error, lzma.LZMAError)


@contextmanager
def refusing_damage(name: str) -> Iterator[None]:
    """Turn any error from reading or unpacking the named file into a message that the file is damaged."""
    try:
        yield
    except HyTaskerError:
        raise
    except _DAMAGE_ERRORS as error:
        raise damaged(name) from error


def damaged(name: str, where: str = "") -> HyTaskerError:
    """The error for a damaged file. `where` names the place in the file, if that is known."""
    problem = f"{name} is damaged or cut short"
    if where:
        problem += f" ({where})"
    return HyTaskerError(f"{problem}. Export or download it again.")


def decompressed(source: Source) -> Source:
    """The same file with one layer of gzip, bzip2 or xz taken off, or unchanged if it is not compressed."""
    first_bytes = source.start(8)
    for magic, decompress in _OPENERS_BY_MAGIC.items():
        if re.match(magic, first_bytes):
            return replace(source, open=partial(_open_decompressed, source, decompress), path=None)
    return source


@contextmanager
def _open_decompressed(source: Source, decompress: Callable[[IO[bytes]], Any]) -> Iterator[IO[bytes]]:
    with source.open() as compressed, decompress(compressed) as stream:
        yield stream
