"""Unpack folders and archives within the limits."""

import io
import os
import tarfile
import zipfile
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

from hytasker_core.base import limits
from hytasker_core.base.compression import damaged, decompressed, refusing_damage
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.limits import MEGABYTE, Allowance
from hytasker_core.base.source import Source
from hytasker_core.ingest.files.bundles import gathered, is_clutter
from hytasker_core.ingest.files.decoding import count_lines
from hytasker_core.ingest.files.signatures import ForeignFormatError, Format, format_of

_WORKBOOK_PARTS = {"xl/workbook.xml", "content.xml"}
_JUMPING = (Format.ZIP, Format.TAR, Format.PARQUET, Format.WORKBOOK)
"""Formats that jump about in a file, which a stream out of an archive does too slowly."""


@dataclass(frozen=True)
class Member:
    source: Source
    format: Format
    size: int = 0


def files_at(path: Path) -> list[Path]:
    """A file, or the files in a folder."""
    if not os.path.isdir(path):  # noqa: PTH112 - Path.is_dir raises on a name that is too long.
        return [path]
    names = (file.relative_to(path).as_posix() for file in path.rglob("*") if file.is_file())
    wanted = list(islice((name for name in names if not is_clutter(name)), limits.FILES.most + 1))
    limits.FILES.check(len(wanted), str(path))
    if not wanted:
        raise HyTaskerError(f"The folder {path} holds no files. Give the call files.")
    return [path / name for name in sorted(wanted)]


def sources_at(path: Path) -> list[Source]:
    if (files := files_at(path)) == [path]:
        return [Source.from_path(path)]
    folder = path.resolve().name
    names = [f"{folder}/{file.relative_to(path).as_posix()}" for file in files]
    return [replace(Source.from_path(file, name), packed=True) for file, name in zip(files, names, strict=True)]


def unpack(sources: Sequence[Source], allowance: Allowance, depth: int = 0) -> list[Member]:
    """Every file inside. All are measured here, before any is held in memory."""
    members = []
    for source in gathered(sources):
        try:
            with refusing_damage(source.name):
                members += _unpack_one(source, allowance, depth)
        except ForeignFormatError:
            if not (source.packed and source.name.lower().endswith(".xml")):  # Archives describe themselves in XML.
                raise
    return members


def _unpack_one(source: Source, allowance: Allowance, depth: int) -> list[Member]:
    limits.NESTING.check(depth, source.name)
    if (plain := decompressed(source)) is not source:
        return _unpack_one(plain, allowance, depth + 1)
    found = format_of(source)
    if found not in _JUMPING:
        before, has_lines = allowance.size, found in (Format.TEXT, Format.GEOLIFE)
        for part in (source, *source.companions.values()):
            for block in part.blocks(MEGABYTE):
                rows = (count_lines(block) or block.count(b"\r")) if has_lines else 0
                allowance.spend(source.name, size=len(block), rows=rows)
        return [Member(source, found, allowance.size - before)]
    held = _in_memory(source, allowance) if depth else source
    if found is Format.ZIP:
        return _unzip(held, allowance, depth)
    return _untar(held, allowance, depth) if found is Format.TAR else [Member(held, found)]


def _in_memory(source: Source, allowance: Allowance) -> Source:
    size = sum(map(len, source.blocks_within(limits.FILE_MB)))
    allowance.spend(source.name, size=size)
    return replace(Source.from_bytes(source.name, source.start(size)), packed=source.packed)


def _unzip(source: Source, allowance: Allowance, depth: int) -> list[Member]:
    try:
        archive = zipfile.ZipFile(io.BytesIO(source.content()))
        entries = [entry for entry in archive.infolist() if entry.filename[-1:] not in ("/", "")]
        unpacked_mb = sum(entry.file_size for entry in entries) / MEGABYTE
        if _WORKBOOK_PARTS.intersection(archive.namelist()):
            limits.WORKBOOK_MB.check(unpacked_mb, source.name)
            return [Member(source, Format.WORKBOOK)]
        limits.UNPACKED_MB.check(unpacked_mb, source.name)
        return _inside(source, [(entry.filename, partial(archive.open, entry)) for entry in entries], allowance, depth)
    except RuntimeError as error:
        raise HyTaskerError(
            f"{source.name} has a password, or is packed in a way that cannot be read. Unpack it first."
        ) from error


def _untar(source: Source, allowance: Allowance, depth: int) -> list[Member]:
    """Nothing is written to disk, and links are not followed."""
    content = source.content()
    archive = tarfile.TarFile(fileobj=io.BytesIO(content))
    entries = list(islice(filter(tarfile.TarInfo.isreg, archive), limits.FILES.most + 1))
    limits.FILES.check(len(entries), source.name)
    limits.UNPACKED_MB.check(sum(entry.size for entry in entries) / MEGABYTE, source.name)
    # The library takes a damaged header, or none, for the end, and so would lose the files after it.
    if content[archive.offset : archive.offset + tarfile.BLOCKSIZE] != bytes(tarfile.BLOCKSIZE):
        raise damaged(source.name)
    openers = [(entry.name.removeprefix("./"), partial(archive.extractfile, entry)) for entry in entries]
    return _inside(source, openers, allowance, depth)


def _inside(archive: Source, openers: Sequence[tuple[str, Any]], allowance: Allowance, depth: int) -> list[Member]:
    """Appending to an archive can give two files one name."""
    wanted = sorted((pair for pair in openers if not is_clutter(pair[0].replace("\\", "/"))), key=lambda pair: pair[0])
    allowance.spend(archive.name, files=len(wanted))
    return unpack([archive.holding(*pair) for pair in wanted], allowance, depth + 1)
