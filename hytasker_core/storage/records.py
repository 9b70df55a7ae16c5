"""Read and write versioned JSON, with errors that an organizer can act on."""

import json
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.text import shortened

MOST_BYTES = 100 * 2**20

Count = Annotated[int, Field(ge=0, le=10**9)]
Amount = Annotated[float, Field(ge=0, le=10**12)]
Share = Annotated[float, Field(ge=0, le=1)]


class Record(BaseModel):
    model_config = ConfigDict(strict=True, allow_inf_nan=False)

    def as_json(self) -> bytes:
        return self.model_dump_json(indent=1, exclude_none=True).encode() + b"\n"


_Record = TypeVar("_Record", bound=Record)
_Result = TypeVar("_Result")


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(MOST_BYTES + 1)
    except OSError as error:
        raise HyTaskerError(f"Cannot read {path}: {error.strerror}. Check the name.") from error


def open_record(
    content: bytes, name: str, kind: str, version: int, record: type[_Record], build: Callable[[_Record], _Result]
) -> _Result:
    """Check a `kind` of file ("run" or "campaign") of this `version` or older, and build what it holds."""
    header = _header(content, name, kind)
    if header["format"] > version:
        raise HyTaskerError(
            f"{name} is in format {shortened(header['format'])}, from a later version of HyTasker; "
            f"this one reads format {version}. Upgrade HyTasker to open it. The file is unchanged."
        )
    try:
        return build(record.model_validate_json(json.dumps(header)))
    except ValidationError as error:
        fault = error.errors()[0]
        cause = f"{'.'.join(map(str, fault['loc']))}: {shortened(fault['msg'], 120)}."
    except HyTaskerError as error:
        cause = str(error)
    raise HyTaskerError(f"{name} is damaged. {cause} Open an earlier copy, or save it again.")


def format_in(content: bytes, name: str, kind: str) -> int:
    """The version of a file's format, for choosing the record to open it with."""
    return _header(content, name, kind)["format"]


def _header(content: bytes, name: str, kind: str) -> dict[str, Any]:
    if len(content) > MOST_BYTES:
        raise HyTaskerError(f"{name} is over {MOST_BYTES // 2**20} MB, so it is no {kind} file. Choose another.")
    try:
        header = json.loads(content)
    except (ValueError, RecursionError) as error:
        raise HyTaskerError(
            f"{name} is damaged, or is no {kind} file: it is not complete JSON. "
            f"Choose a {kind} file that HyTasker saved."
        ) from error
    if not isinstance(header, dict) or type(header.get("format")) is not int or header["format"] < 1:
        raise HyTaskerError(f"{name} names no format, so it is no {kind} file. Choose one that HyTasker saved.")
    if (found := header.get("kind", "run")) != kind:
        raise HyTaskerError(f'{name} is of the kind "{shortened(found)}". Choose a {kind} file.')
    return header


class Names:
    """Turn the ids in a file into positions, refusing unknown and repeated ones."""

    def __init__(self, noun: str, ids: Sequence[str]) -> None:
        self._noun = noun
        self._position = {name: position for position, name in enumerate(ids)}
        self.each_once(ids)

    def __getitem__(self, name: str) -> int:
        require(name in self._position, f'It names an unknown {self._noun}, "{shortened(name)}".')
        return self._position[name]

    def each_once(self, names: Iterable[str]) -> tuple[int, ...]:
        positions = tuple(self[name] for name in names)
        require(len(set(positions)) == len(positions), f"It lists one {self._noun} twice.")
        return positions


def require(holds: object, fault: str) -> None:
    if not holds:
        raise HyTaskerError(fault)
