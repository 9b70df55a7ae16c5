"""Write files whole or not at all, and never over a campaign or an input."""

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
_LOOKED_AT_BYTES = 100 * 2**20
_LOCK_PATIENCE_SECONDS = 300


def write_files(contents: Mapping[Path, bytes], *, campaign: Path | None = None) -> None:
    """Write every file beside its target first, so that a failure leaves the old files as they were.

    `campaign` is the one campaign file that may be replaced.
    """
    check_outputs(contents, campaign=campaign)
    drafts: dict[Path, Path] = {}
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
            drafts[draft] = target
            with draft.open("wb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                draft.chmod(target.stat().st_mode)
        for draft, path in drafts.items():
            draft.replace(path)
    except OSError as error:
        raise HyTaskerError(f"Cannot write {path}: {error.strerror}. Choose another place.") from error
    finally:
        for draft in drafts:
            if draft.exists():
                draft.unlink()


def check_outputs(outputs: Iterable[Path], inputs: Iterable[Path] = (), *, campaign: Path | None = None) -> None:
    """Refuse an output that is an input, another output or a campaign file, however its path is spelled."""
    taken = dict.fromkeys(map(_identity, inputs), "an input")
    for path in outputs:
        if _is_stream(path):
            continue
        if clash := taken.get(_identity(path)):
            raise HyTaskerError(
                f"{path} is named twice: it is to be written, and is also {clash}. Give each its own name or folder."
            )
        if path != campaign and holds_a_campaign(path):
            raise HyTaskerError(f"{path} is a campaign file, which would be lost. Give the output another name.")
        taken[_identity(path)] = "another output"


def refuse_replacing(campaign: Path, allow: str) -> None:
    """`allow` is how the user says that it may be replaced."""
    if os.path.isfile(campaign):  # noqa: PTH113 - It never raises.
        raise HyTaskerError(f"{campaign} exists, and may hold a day's routes. Add {allow}, or give a new name.")


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Let one command at a time read, change and write a file. The others wait their turn."""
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
    """A pipe or a device cannot be replaced, and holds nothing to lose."""
    with suppress(OSError):
        return path.exists() and not path.is_file() and not path.is_dir()
    return False


def _identity(path: Path) -> Hashable:
    real = os.path.realpath(path)
    with suppress(OSError):
        if (found := Path(real).stat()).st_ino:
            return found.st_dev, found.st_ino
    return unicodedata.normalize("NFC", real).casefold() if sys.platform in ("darwin", "win32") else real


def holds_a_campaign(path: Path) -> bool:
    """Also one that is damaged, from a later version, or saved again by an editor."""
    with suppress(OSError), Path(os.path.realpath(path)).open("rb") as file:
        start = file.read(64)
        if b"{" in start:
            text = (start + file.read(_LOOKED_AT_BYTES)).decode(json.detect_encoding(start), "replace")
            return bool(_CAMPAIGN_MARK.match(text))
    return False
