"""How a user is asked about their files. An answer is a button on a page and a flag on the command line."""

import re
import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, TypeAlias

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.ingest.choices import Choices

SWITCHES = {
    "day_first": ("--month-first", "--day-first"),
    "times_in_utc": ("--times-local", "--times-in-utc"),
    "lat_first": ("--lon-first", "--lat-first"),
    "keep_repeats": ("--drop-repeats", "--keep-repeats"),
    "join_ids": ("--ids-apart", "--join-ids"),
}
"""For each choice that is either or, the flags that say no and yes."""


@dataclass(frozen=True)
class Answer:
    label: str
    says: Mapping[str, Any] = field(default_factory=dict)
    """Fields of `Choices`. Those that hold several values gain these."""
    of_file: Mapping[str, Any] = field(default_factory=dict)
    """Fields of the `FileChoices` of one kind of file."""
    kind: str = "calls"
    """Or towers, task or roster."""

    @classmethod
    def choosing(cls, label: str, **columns: str) -> "Answer":
        """The answer that gives roles to columns of the calls."""
        return cls(label, of_file={"columns": columns})

    @property
    def flags(self) -> str:
        prefix = {"calls": "--", "towers": "--tower-"}.get(self.kind, f"--{self.kind}-")
        general = (flag for name, value in self.says.items() for flag in _flags("--", name, value))
        return " ".join([*general, *(flag for pair in self.of_file.items() for flag in _flags(prefix, *pair))])

    def given_to(self, choices: Choices) -> Choices:
        return replace(_with(choices, self.says), **{self.kind: _with(getattr(choices, self.kind), self.of_file)})


@dataclass(frozen=True)
class Doubt:
    """What looks wrong or is left open, ending in a question, with the answers that settle it."""

    question: str
    answers: Sequence[Answer]

    def __str__(self) -> str:
        ways = " or ".join(f"{answer.flags} ({answer.label[0].lower()}{answer.label[1:]})" for answer in self.answers)
        return f"{self.question} Answer with {ways}."


Notice: TypeAlias = Doubt | str
"""A warning. It is plain text where only a change to the file can settle it."""


class QuestionError(HyTaskerError):
    """The files can be read in more than one way, and nothing in them tells which."""

    def __init__(self, question: str, *answers: Answer) -> None:
        self.doubt = Doubt(question, answers)
        super().__init__(str(self.doubt))


class OtherTownError(HyTaskerError):
    """A street file does not cover the towers."""


class NoTowerTableError(HyTaskerError):
    """The calls name their towers, and nothing says where those are."""

    def __init__(self, file: str, layout: str) -> None:
        super().__init__(
            f"{file} has no latitude and longitude. {layout} Give the table of where its towers are (--towers)."
        )
        self.file = file


def without_flags(message: str) -> str:
    """Messages name the command line's flags in brackets, which mean nothing on a page."""
    return re.sub(r" \(--[^)]*\)", "", message)


def _flags(prefix: str, name: str, value: Any) -> list[str]:
    if isinstance(value, bool):
        return [SWITCHES[name][value]]
    if isinstance(value, Mapping):
        return [f"{prefix}column {shlex.quote(f'{role}={column}')}" for role, column in value.items()]
    values = value if isinstance(value, tuple) else (value,)
    # After a space, a value that starts with a dash would pass for a flag.
    return [f"{prefix}{name.replace('_', '-')}{'=' if one[:1] == '-' else ' '}{shlex.quote(one)}" for one in values]


def _with(choices: Any, changes: Mapping[str, Any]) -> Any:
    def gained(old: Any, new: Any) -> Any:
        return {**old, **new} if isinstance(new, Mapping) else old + new if isinstance(new, tuple) else new

    return replace(choices, **{name: gained(getattr(choices, name), new) for name, new in changes.items()})
