"""Write files whole or not at all."""

import secrets
from collections.abc import Mapping
from pathlib import Path

from hytasker_core.base.errors import HyTaskerError


def write_files(contents: Mapping[Path, bytes]) -> None:
    """Write every file beside its target first, so that a failure leaves the old files as they were."""
    drafts: dict[Path, Path] = {}
    try:
        for path, content in contents.items():
            if path.is_dir():
                raise HyTaskerError(f"{path} is a folder. Give the name of a file.")
            if path.exists() and not path.is_file():
                path.write_bytes(content)  # A pipe or a device cannot be replaced.
                continue
            target = path.resolve()
            target.parent.mkdir(parents=True, exist_ok=True)
            draft = target.with_name(f".{secrets.token_hex(8)}.part")
            drafts[draft] = target
            draft.write_bytes(content)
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
