"""Unpack folders and archives into the data files that they hold, within the import's size limits.

A `Source` is a named file, on disk or in memory. An `Allowance` counts the files, bytes and rows that one import has
used, and refuses the import once they pass a limit.
"""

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
from hytasker_core.ingest.files.bundles import group_related_files, is_clutter
from hytasker_core.ingest.files.decoding import count_lines
from hytasker_core.ingest.files.signatures import Format, UnsupportedFormatError, detect_format

_WORKBOOK_PARTS = {"xl/workbook.xml", "content.xml"}
"""A zip that holds one of these is an Excel or OpenDocument workbook."""
_RANDOM_ACCESS_FORMATS = (Format.ZIP, Format.TAR, Format.PARQUET, Format.WORKBOOK)
"""Formats that need random access, which is too slow on a stream from an archive."""
_LINE_FORMATS = (Format.TEXT, Format.GEOLIFE)


@dataclass(frozen=True)
class DataFile:
    """A file that is neither compressed nor an archive, with its format."""

    source: Source
    format: Format
    size: int = 0
    """In bytes. 0 for a workbook or a Parquet file, which have size checks of their own."""

    def content(self) -> bytes:
        """The whole file, for a format that cannot be read in blocks. One that is too big for that is refused."""
        limits.DOCUMENT_MB.check(self.size / MEGABYTE, self.source.name)
        return self.source.content()


def files_at(path: Path) -> list[Path]:
    """The data files in a folder and its subfolders, or a file's own path. A folder with no data files is refused."""
    if not os.path.isdir(path):  # noqa: PTH112 - Path.is_dir raises on a name that is too long.
        return [path]
    all_names = (file.relative_to(path).as_posix() for file in path.rglob("*") if file.is_file())
    data_names = (name for name in all_names if not is_clutter(name))
    names = list(islice(data_names, limits.FILES.most + 1))
    limits.FILES.check(len(names), str(path))
    if not names:
        raise HyTaskerError(f"The folder {path} holds no files. Give the call files.")
    return [path / name for name in sorted(names)]


def sources_at(path: Path) -> list[Source]:
    """The sources for a file or a folder. Those in a folder are named like "folder/subfolder/file.csv"."""
    files = files_at(path)
    if files == [path]:
        return [Source.from_path(path)]
    folder = path.resolve().name
    sources = []
    for file in files:
        source = Source.from_path(file, f"{folder}/{file.relative_to(path).as_posix()}")
        sources.append(replace(source, packed=True))
    return sources


def unpack(sources: Sequence[Source], allowance: Allowance, depth: int = 0) -> list[DataFile]:
    """List the data files among the sources and inside them. All are measured here, before any is held in memory.

    `depth` is the number of layers of archiving or compression around the sources.
    """
    data_files = []
    for source in group_related_files(sources):
        try:
            with refusing_damage(source.name):
                data_files += _unpack_source(source, allowance, depth)
        except UnsupportedFormatError:
            # Archives often describe themselves in XML.
            is_metadata = source.packed and source.name.lower().endswith(".xml")
            if not is_metadata:
                raise
    return data_files


def _unpack_source(source: Source, allowance: Allowance, depth: int) -> list[DataFile]:
    limits.NESTING.check(depth, source.name)
    inner_source = decompressed(source)
    if inner_source is not source:
        return _unpack_source(inner_source, allowance, depth + 1)
    file_format = detect_format(source)
    if file_format not in _RANDOM_ACCESS_FORMATS:
        return [_measure(source, file_format, allowance)]
    if depth:
        source = _load_into_memory(source, allowance)
    if file_format is Format.ZIP:
        return _unzip(source, allowance, depth)
    if file_format is Format.TAR:
        return _untar(source, allowance, depth)
    return [DataFile(source, file_format)]


def _measure(source: Source, file_format: Format, allowance: Allowance) -> DataFile:
    """Stream through a file once, and count its bytes and lines against the allowance."""
    size = 0
    for part in (source, *source.companions.values()):
        for block in part.blocks(MEGABYTE):
            rows = 0
            if file_format in _LINE_FORMATS:
                rows = count_lines(block) or block.count(b"\r")
            allowance.spend(source.name, size=len(block), rows=rows)
            size += len(block)
    return DataFile(source, file_format, size)


def _load_into_memory(source: Source, allowance: Allowance) -> Source:
    size = sum(map(len, source.blocks_within(limits.FILE_MB)))
    allowance.spend(source.name, size=size)
    return replace(Source.from_bytes(source.name, source.start(size)), packed=source.packed)


def _unzip(source: Source, allowance: Allowance, depth: int) -> list[DataFile]:
    try:
        archive = zipfile.ZipFile(io.BytesIO(source.content()))
        entries = [entry for entry in archive.infolist() if entry.filename and not entry.filename.endswith("/")]
        unpacked_mb = sum(entry.file_size for entry in entries) / MEGABYTE
        if _WORKBOOK_PARTS.intersection(archive.namelist()):
            limits.WORKBOOK_MB.check(unpacked_mb, source.name)
            return [DataFile(source, Format.WORKBOOK)]
        limits.UNPACKED_MB.check(unpacked_mb, source.name)
        openers = [(entry.filename, partial(archive.open, entry)) for entry in entries]
        return _unpack_entries(source, openers, allowance, depth)
    except RuntimeError as error:
        raise HyTaskerError(
            f"{source.name} has a password, or is packed in a way that cannot be read. Unpack it first."
        ) from error


def _untar(source: Source, allowance: Allowance, depth: int) -> list[DataFile]:
    """Unpack a tar archive in memory. Nothing is written to disk, and links are not followed."""
    content = source.content()
    archive = tarfile.TarFile(fileobj=io.BytesIO(content))
    entries = list(islice(filter(tarfile.TarInfo.isreg, archive), limits.FILES.most + 1))
    limits.FILES.check(len(entries), source.name)
    limits.UNPACKED_MB.check(sum(entry.size for entry in entries) / MEGABYTE, source.name)
    # tarfile treats a damaged or missing header as the end, and so would lose the files after it.
    # The true end is marked by a block of zeros.
    end_mark = content[archive.offset : archive.offset + tarfile.BLOCKSIZE]
    if end_mark != bytes(tarfile.BLOCKSIZE):
        raise damaged(source.name)
    openers = [(entry.name.removeprefix("./"), partial(archive.extractfile, entry)) for entry in entries]
    return _unpack_entries(source, openers, allowance, depth)


def _unpack_entries(
    archive: Source, openers: Sequence[tuple[str, Any]], allowance: Allowance, depth: int
) -> list[DataFile]:
    """Unpack an archive's entries, each given as its name and a function that opens it.

    `openers` is not a dict, because appending to an archive can give two files the same name.
    """
    sources = []
    for name, opener in sorted(openers, key=lambda entry: entry[0]):
        if not is_clutter(name.replace("\\", "/")):
            sources.append(archive.holding(name, opener))
    allowance.spend(archive.name, files=len(sources))
    return unpack(sources, allowance, depth + 1)
