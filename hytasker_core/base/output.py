"""Write files whole or not at all, and never over an input or a campaign file.

A campaign file is the JSON record of a real campaign: its plan, and what workers have reported since. It cannot be made
again, so it is guarded more than other output.
"""

import json
import os
import re
import secrets
import sys
import unicodedata
from collections.abc import Hashable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from hytasker_core.base.errors import HyTaskerError

_CAMPAIGN_MARK = re.compile(r'\s*\{.*?"kind"\s*:\s*"campaign"', re.DOTALL)
_MAX_BYTES_SEARCHED = 100 * 2**20
"""How far into a file to look for the mark of a campaign."""
_LOCK_PATIENCE_SECONDS = 300
"""How long to wait for another process to release a lock."""


def write_files(contents: Mapping[Path, bytes], *, campaign: Path | None = None) -> None:
    """Write each file's bytes to its path, so that a failure leaves the old files as they were.

    Every file is written as a draft beside its target first, and the drafts are renamed only when all are whole.
    `campaign` is the one campaign file that may be replaced. Missing folders are created. A pipe or a device is written
    to directly. Raises HyTaskerError if a path is refused or cannot be written.
    """
    check_outputs(contents, campaign=campaign)
    target_of_draft: dict[Path, Path] = {}
    try:
        for path, content in contents.items():
            if path.is_dir():
                raise HyTaskerError(f"{path} is a folder. Give the name of a file.")
            if _is_stream(path):
                path.write_bytes(content)
                continue
            target = Path(os.path.realpath(path))
            target.parent.mkdir(parents=True, exist_ok=True)
            draft = target.with_name(f".{secrets.token_hex(8)}.part")
            target_of_draft[draft] = target
            _write_draft(draft, content, target)
        for draft, path in target_of_draft.items():
            draft.replace(path)
    except OSError as error:
        raise HyTaskerError(f"Cannot write {path}: {error.strerror}. Choose another place.") from error
    finally:
        for draft in target_of_draft:
            if draft.exists():
                draft.unlink()


def _write_draft(draft: Path, content: bytes, target: Path) -> None:
    """Write a draft through to the disk, with the permissions of the target that it will replace."""
    with draft.open("wb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
    if target.exists():
        draft.chmod(target.stat().st_mode)


def check_outputs(outputs: Iterable[Path], inputs: Iterable[Path] = (), *, campaign: Path | None = None) -> None:
    """Refuse an output that is an input, another output or a campaign file, however its path is spelled.

    `campaign` is the one campaign file that may be replaced.
    """
    use_of_file = dict.fromkeys(map(_file_identity, inputs), "an input")
    for path in outputs:
        if _is_stream(path):
            continue
        if other_use := use_of_file.get(_file_identity(path)):
            raise HyTaskerError(
                f"{path} is named twice: it is to be written, and is also {other_use}. "
                "Give each its own name or folder."
            )
        if path != campaign and holds_a_campaign(path):
            raise HyTaskerError(f"{path} is a campaign file, which would be lost. Give the output another name.")
        use_of_file[_file_identity(path)] = "another output"


def refuse_replacing(campaign: Path, allow: str) -> None:
    """Raise an error if the campaign file exists. `allow` is the flag or argument that permits replacing it."""
    if os.path.isfile(campaign):  # noqa: PTH113 - Unlike Path.is_file, it never raises.
        raise HyTaskerError(f"{campaign} exists, and may hold a day's routes. Add {allow}, or give a new name.")


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Hold a lock on a file, so that one process at a time reads, changes and writes it.

    The lock is a hidden file beside it. Raises HyTaskerError if the wait times out or the lock cannot be created.
    """
    from filelock import FileLock, Timeout  # Slow to import, and most commands do without.

    if _is_stream(path):
        yield
        return
    target = Path(os.path.realpath(path))
    lock = FileLock(target.parent / f".{target.name[:50]}.lock")
    try:
        lock.acquire(_LOCK_PATIENCE_SECONDS)
    except Timeout as error:
        raise HyTaskerError(f"Another command is still at work on {path}. Let it end, and try again.") from error
    except OSError as error:
        raise HyTaskerError(f"Cannot write beside {path}: {error.strerror}. Choose another folder.") from error
    try:
        yield
    finally:
        lock.release()


def _is_stream(path: Path) -> bool:
    """Whether the path is a pipe or a device, which cannot be replaced and holds nothing to lose."""
    with suppress(OSError):
        return path.exists() and not path.is_file() and not path.is_dir()
    return False


def _file_identity(path: Path) -> Hashable:
    """A key that is equal for all paths to one file, whether or not the file exists yet."""
    real_path = os.path.realpath(path)
    with suppress(OSError):
        status = Path(real_path).stat()
        if status.st_ino:
            return status.st_dev, status.st_ino
    if sys.platform in ("darwin", "win32"):  # Their file systems ignore case.
        return unicodedata.normalize("NFC", real_path).casefold()
    return real_path


def holds_a_campaign(path: Path) -> bool:
    """Whether a file is a campaign file, even if it is damaged, of a later version, or saved again by an editor."""
    with suppress(OSError), Path(os.path.realpath(path)).open("rb") as file:
        start = file.read(64)
        if b"{" in start:
            text = (start + file.read(_MAX_BYTES_SEARCHED)).decode(json.detect_encoding(start), "replace")
            return bool(_CAMPAIGN_MARK.match(text))
    return False
