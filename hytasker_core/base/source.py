"""A named file, on disk or in memory."""

import io
from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.limits import FILE_MB, MEGABYTE, Limit


@dataclass(frozen=True)
class Source:
    """An input file that can be opened any number of times, whether it lies on disk, in memory or in an archive."""

    name: str
    """What messages call the file."""
    open: Callable[[], AbstractContextManager[IO[bytes]]] = field(repr=False)
    """Opens a new stream at the start of the file."""
    packed: bool = False
    """Whether the file came in an archive or a folder, which may also hold unrelated files."""
    path: Path | None = None
    """The file on disk that holds exactly these bytes, or None if there is none."""
    companions: Mapping[str, "Source"] = field(default_factory=dict, compare=False)
    """A Shapefile's other parts, by file extension."""

    @classmethod
    def from_bytes(cls, name: str, content: bytes, limit: Limit = FILE_MB) -> "Source":
        """A file in memory, such as an upload. `limit` is on its size in megabytes."""
        limit.check(len(content) / MEGABYTE, name)
        return cls(_valid_unicode(name), lambda: io.BytesIO(content))

    @classmethod
    def from_path(cls, path: str | Path, name: str = "", limit: Limit = FILE_MB) -> "Source":
        """A file on disk, or a pipe. `limit` is on its size in megabytes."""
        file = Path(path)
        name = name or file.name
        try:
            with file.open("rb") as stream:
                if not file.is_file():  # A pipe can be read only once.
                    return cls.from_bytes(name, stream.read(limit.most * MEGABYTE + 1), limit)
            limit.check(file.stat().st_size / MEGABYTE, name)
        except OSError as error:
            raise HyTaskerError(f"Cannot read {path}: {error.strerror}. Give the path of a file.") from error
        return cls(_valid_unicode(name), lambda: file.open("rb"), path=file)

    def holding(self, name: str, opener: Callable[[], AbstractContextManager[IO[bytes]]]) -> "Source":
        """The named file inside this archive. Backslashes in the name, as Windows writes them, become slashes."""
        return Source(_valid_unicode(f"{self.name}/{name}".replace("\\", "/")), opener, packed=True)

    def start(self, size: int) -> bytes:
        """Read the first `size` bytes."""
        with self.open() as stream:
            return stream.read(size)

    def content(self) -> bytes:
        """Read the whole file."""
        with self.open() as stream:
            return stream.read(-1)

    def blocks(self, size: int) -> Iterator[bytes]:
        """Read the file in blocks of `size` bytes."""
        with self.open() as stream:
            while block := stream.read(size):
                yield block

    def blocks_within(self, limit: Limit) -> Iterator[bytes]:
        """Read the file in blocks, and raise an error past a limit in megabytes. Unpacked size is not known ahead."""
        size = 0
        for block in self.blocks(MEGABYTE):
            size += len(block)
            limit.check(size / MEGABYTE, self.name)
            yield block


def _valid_unicode(name: str) -> str:
    """Replace invalid Unicode, which a file system may allow in a name, with "?"."""
    return name.encode(errors="replace").decode()
