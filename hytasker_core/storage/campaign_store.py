"""The campaigns that the app keeps on disk by itself: a folder for each browser, within a bounded size.

A browser holds a random key, and its folder is named by a digest of that. So no visitor can name another's folder, and
the folders' names do not give the keys away. Nothing is ever deleted to make room.
"""

import hashlib
import re
import secrets
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.limits import MEGABYTE
from hytasker_core.base.output import locked, write_files
from hytasker_core.storage.records import MOST_BYTES, read_bytes
from hytasker_core.storage.store_settings import FOLDER_VARIABLE, SIZE_VARIABLE, store_folder, store_size_limit

_BROWSERS_TO_FILL_IT = 4
"""One browser may take only this part of the whole size, so that it cannot crowd out all others."""
_MOST_CAMPAIGNS = 100
_KEY = re.compile(r"[0-9a-f]{64}")
_NAME = re.compile(r"[0-9a-f]{16}")


@dataclass(frozen=True)
class Version:
    """One state of one kept campaign."""

    name: str
    digest: str


@dataclass(frozen=True)
class Listing:
    name: str
    title: str
    summary: str
    saved_at: datetime


def is_a_key(text: object) -> bool:
    return isinstance(text, str) and bool(_KEY.fullmatch(text))


@dataclass(frozen=True)
class CampaignStore:
    """One browser's campaigns. Each is a campaign file, with two lines of text beside it for the list."""

    folder: Path

    @classmethod
    def of(cls, key: str) -> "CampaignStore | None":
        """None if keeping is off, or the key is not one that a browser made."""
        root = store_folder()
        if root is None or not is_a_key(key):
            return None
        return cls(root / _digest(key.encode())[:32])

    def listings(self) -> list[Listing]:
        """The last saved first."""
        found = []
        for path in self._campaign_files():
            with suppress(OSError):  # Another tab may just have deleted it.
                saved_at = datetime.fromtimestamp(path.stat().st_mtime, UTC)
                found.append(Listing(path.stem, *_description(path), saved_at))
        return sorted(found, key=lambda listing: listing.saved_at, reverse=True)

    def holds(self, name: str) -> bool:
        return self._path(name).is_file()

    def read(self, name: str) -> tuple[bytes, Version]:
        if not self.holds(name):
            raise HyTaskerError("That campaign is no longer kept. It may have been deleted in another tab.")
        content = read_bytes(self._path(name))
        return content, Version(name, _digest(content))

    def has_changed(self, version: Version) -> bool:
        """Whether the campaign is kept in another state by now, as it is when another tab has worked on it."""
        with suppress(OSError):
            return _digest(self._path(version.name).read_bytes()) != version.digest
        return False

    def save(self, content: bytes, title: str, summary: str, replacing: Version | None = None) -> Version:
        """Write a campaign file, whole or not at all.

        It becomes a campaign of its own if it is not `replacing` one, or if that one has changed meanwhile.
        """
        self._make_folder()
        with locked(self.folder / "shelf"):
            if replacing and not self.has_changed(replacing):
                name = replacing.name
            else:
                name = self._name_holding(content) or secrets.token_hex(8)
            for draft in self.folder.glob(".*.part"):  # A server that was killed while it wrote left these.
                draft.unlink(missing_ok=True)
            path = self._path(name)
            self._require_room(path, len(content))
            description = "\n".join(" ".join(line.split()) for line in (title, summary))
            write_files({path: content, path.with_suffix(".txt"): description.encode()}, campaign=path)
        return Version(name, _digest(content))

    def delete(self, name: str) -> None:
        path = self._path(name)
        try:
            path.unlink(missing_ok=True)
            path.with_suffix(".txt").unlink(missing_ok=True)
        except OSError as error:
            raise HyTaskerError(f"Cannot delete {path}: {error.strerror}. Ask whoever runs the app.") from error

    def _path(self, name: str) -> Path:
        if not _NAME.fullmatch(name):
            raise HyTaskerError("No campaign is kept under that name. Choose one from the list.")
        return self.folder / f"{name}.json"

    def _campaign_files(self) -> list[Path]:
        with suppress(OSError):
            return [path for path in self.folder.glob("*.json") if _NAME.fullmatch(path.stem)]
        return []

    def _name_holding(self, content: bytes) -> str | None:
        """So that opening one file twice does not list it twice."""
        for path in self._campaign_files():
            with suppress(OSError):
                if path.stat().st_size == len(content) and path.read_bytes() == content:
                    return path.stem
        return None

    def _make_folder(self) -> None:
        try:
            self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        except OSError as error:
            raise HyTaskerError(
                f"Cannot write to {self.folder.parent}: {error.strerror}. Whoever runs the app can name another "
                f"folder in {FOLDER_VARIABLE}."
            ) from error

    def _require_room(self, path: Path, size: int) -> None:
        most_bytes = store_size_limit()
        others = [other for other in self._campaign_files() if other != path]
        if size > MOST_BYTES:
            raise HyTaskerError(
                f"It has grown past {MOST_BYTES // MEGABYTE} MB, the most that a campaign file may hold."
            )
        if len(others) >= _MOST_CAMPAIGNS or size + sum(_sizes(others)) > most_bytes / _BROWSERS_TO_FILL_IT:
            raise HyTaskerError("The room for this browser's campaigns is full. Download and delete an older one.")
        everybodys = [other for other in self.folder.parent.glob("*/*.json") if other != path]
        if size + sum(_sizes(everybodys)) > most_bytes:
            raise HyTaskerError(
                f"The room for campaigns on this server is full. Whoever runs the app can raise {SIZE_VARIABLE}."
            )


def _description(path: Path) -> tuple[str, str]:
    with suppress(OSError, ValueError):
        title, summary = path.with_suffix(".txt").read_text("utf-8").split("\n")
        return title, summary
    return "A campaign", ""


def _sizes(paths: list[Path]) -> Iterator[int]:
    for path in paths:
        with suppress(OSError):
            yield path.stat().st_size


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
