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

_COMPRESSIONS: dict[bytes, Callable[[IO[bytes]], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh\d1AY": bz2.open,
    rb"\xfd7zXZ": lzma.open,
}
_FAULTS = (OSError, EOFError, ValueError, zipfile.BadZipFile, tarfile.TarError, zlib.error, lzma.LZMAError)


@contextmanager
def refusing_damage(name: str) -> Iterator[None]:
    try:
        yield
    except HyTaskerError:
        raise
    except _FAULTS as error:
        raise damaged(name) from error


def damaged(name: str, where: str = "") -> HyTaskerError:
    return HyTaskerError(f"{name} is damaged or cut short{where and f' ({where})'}. Export or download it again.")


def decompressed(source: Source) -> Source:
    """Take off one layer of gzip, bzip2 or xz, if there is one."""
    start = source.start(8)
    for magic, decompress in _COMPRESSIONS.items():
        if re.match(magic, start):
            return replace(source, open=partial(_opened, source, decompress), path=None)
    return source


@contextmanager
def _opened(source: Source, decompress: Callable[[IO[bytes]], Any]) -> Iterator[IO[bytes]]:
    with source.open() as packed, decompress(packed) as stream:
        yield stream
