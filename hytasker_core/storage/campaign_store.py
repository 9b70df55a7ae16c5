"""The campaign files that the app saves for its visitors: a folder for each browser, within a bounded size.

A browser holds a random key, and its folder is named by a digest of that. So no visitor can name another's folder, and
the folders' names do not give the keys away. Nothing is ever deleted to make room.
"""

import hashlib
import re
import secrets
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.limits import MEGABYTE
from hytasker_core.base.output import locked, write_files
from hytasker_core.storage.records import MAX_BYTES, read_bytes
from hytasker_core.storage.store_settings import FOLDER_VARIABLE, SIZE_VARIABLE, store_folder, store_size_limit

_MAX_SHARE_PER_BROWSER = 0.25
"""One browser may take only this share of the size limit, so that it cannot crowd out all others."""
_MAX_CAMPAIGNS_PER_BROWSER = 100
_BROWSER_KEY = re.compile(r"[0-9a-f]{64}")
_CAMPAIGN_NAME = re.compile(r"[0-9a-f]{16}")
"""A campaign's name is random, and is the stem of its files' names."""


@dataclass(frozen=True)
class Version:
    """One state of one saved campaign: the campaign's name, and a digest of its file's content."""

    name: str
    digest: str


@dataclass(frozen=True)
class Listing:
    """A saved campaign as the visitor's list shows it."""

    name: str
    title: str
    summary: str
    saved_at: datetime


def is_browser_key(text: object) -> bool:
    """Whether a value has the form of the random key that a browser makes for itself."""
    return isinstance(text, str) and bool(_BROWSER_KEY.fullmatch(text))


@dataclass(frozen=True)
class CampaignStore:
    """One browser's campaigns. Each is a campaign file NAME.json, with its title and summary in NAME.txt."""

    folder: Path

    @classmethod
    def of(cls, key: str) -> "CampaignStore | None":
        """The store of the browser with this key. None if saving is off, or no browser can have made the key."""
        root = store_folder()
        if root is None or not is_browser_key(key):
            return None
        return cls(root / _digest(key.encode())[:32])

    def listings(self) -> list[Listing]:
        """The browser's campaigns, the last saved first."""
        listings = []
        for path in self._campaign_files():
            with suppress(OSError):  # Another tab may just have deleted it.
                saved_at = datetime.fromtimestamp(path.stat().st_mtime, UTC)
                title, summary = _read_title_and_summary(path)
                listings.append(Listing(path.stem, title, summary, saved_at))
        return sorted(listings, key=lambda listing: listing.saved_at, reverse=True)

    def holds(self, name: str) -> bool:
        """Whether a campaign is saved under this name."""
        return self._path(name).is_file()

    def read(self, name: str) -> tuple[bytes, Version]:
        """The content of a campaign's file, and its version."""
        if not self.holds(name):
            raise HyTaskerError("That campaign is no longer kept. It may have been deleted in another tab.")
        content = read_bytes(self._path(name))
        return content, Version(name, _digest(content))

    def has_changed(self, version: Version) -> bool:
        """Whether the saved campaign differs from this version, as after another tab's edit. False if unreadable."""
        with suppress(OSError):
            return _digest(self._path(version.name).read_bytes()) != version.digest
        return False

    def save(self, content: bytes, title: str, summary: str, replacing: Version | None = None) -> Version:
        """Write a campaign file, whole or not at all.

        It overwrites the version that it is `replacing`. With none, or if that campaign has changed meanwhile, it is
        saved as a separate campaign, unless an identical one exists. Raises `HyTaskerError` if there is no room.
        """
        self._make_folder()
        with locked(self.folder / "shelf"):  # Any fixed name serves: it locks the folder against other tabs.
            if replacing and not self.has_changed(replacing):
                name = replacing.name
            else:
                name = self._name_of_identical(content) or secrets.token_hex(8)
            for draft in self.folder.glob(".*.part"):  # A server that was killed while it wrote left these.
                draft.unlink(missing_ok=True)
            path = self._path(name)
            self._require_room(path, len(content))
            description = f"{_on_one_line(title)}\n{_on_one_line(summary)}"
            write_files({path: content, path.with_suffix(".txt"): description.encode()}, campaign=path)
        return Version(name, _digest(content))

    def delete(self, name: str) -> None:
        """Delete a campaign's two files, if they are still there."""
        path = self._path(name)
        try:
            path.unlink(missing_ok=True)
            path.with_suffix(".txt").unlink(missing_ok=True)
        except OSError as error:
            raise HyTaskerError(f"Cannot delete {path}: {error.strerror}. Ask whoever runs the app.") from error

    def _path(self, name: str) -> Path:
        """The path of a campaign's file. The name is checked, so that it cannot lead out of the folder."""
        if not _CAMPAIGN_NAME.fullmatch(name):
            raise HyTaskerError("No campaign is kept under that name. Choose one from the list.")
        return self.folder / f"{name}.json"

    def _campaign_files(self) -> list[Path]:
        with suppress(OSError):
            return [path for path in self.folder.glob("*.json") if _CAMPAIGN_NAME.fullmatch(path.stem)]
        return []

    def _name_of_identical(self, content: bytes) -> str | None:
        """The name of a saved campaign with just this content, so that opening a file twice does not list it twice."""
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
        """Refuse to write `size` bytes to `path` if that would pass the limit of a file, a browser or the server."""
        server_limit = store_size_limit()
        browser_limit = server_limit * _MAX_SHARE_PER_BROWSER
        browser_files = [other for other in self._campaign_files() if other != path]
        if size > MAX_BYTES:
            raise HyTaskerError(
                f"It has grown past {MAX_BYTES // MEGABYTE} MB, the most that a campaign file may hold."
            )
        if len(browser_files) >= _MAX_CAMPAIGNS_PER_BROWSER or size + _total_size(browser_files) > browser_limit:
            raise HyTaskerError("The room for this browser's campaigns is full. Download and delete an older one.")
        server_files = [other for other in self.folder.parent.glob("*/*.json") if other != path]
        if size + _total_size(server_files) > server_limit:
            raise HyTaskerError(
                f"The room for campaigns on this server is full. Whoever runs the app can raise {SIZE_VARIABLE}."
            )


def _on_one_line(text: str) -> str:
    return " ".join(text.split())


def _read_title_and_summary(path: Path) -> tuple[str, str]:
    """The title and summary from the .txt file beside a campaign file, or placeholders if it cannot be read."""
    with suppress(OSError, ValueError):
        title, summary = path.with_suffix(".txt").read_text("utf-8").split("\n")
        return title, summary
    return "A campaign", ""


def _total_size(paths: list[Path]) -> int:
    """The total size of the files in bytes, skipping any that no longer exist."""
    total = 0
    for path in paths:
        with suppress(OSError):
            total += path.stat().st_size
    return total


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
