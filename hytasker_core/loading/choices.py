"""What a user can say about their files, and how they are asked."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from hytasker_core.base.errors import HyTaskerError

FILE_NAME = "(file name)"
"""Stands for a column where each file holds one user."""


@dataclass(frozen=True)
class FileChoices:
    """How one kind of file is written. What is left out is found from the file."""

    encoding: str | None = None
    separator: str | None = None
    header_line: int | None = None
    """Counted from 1; 0 for a file with no header."""
    columns: Mapping[str, str] = field(default_factory=dict)
    """From a role to a column's name or number. Several columns are joined with "+"."""


@dataclass(frozen=True)
class Choices:
    """Corrections to what an import would assume."""

    calls: FileChoices = field(default_factory=FileChoices)
    towers: FileChoices = field(default_factory=FileChoices)
    timezone: str | None = None
    times_in_utc: bool | None = None
    """Whether times that name no zone are UTC rather than local."""
    day_first: bool | None = None
    lat_first: bool | None = None
    """Whether the first of the two coordinate columns is the latitude."""


@dataclass(frozen=True)
class Answer:
    label: str
    flag: str
    value: bool | str


class QuestionError(HyTaskerError):
    """The files can be read in more than one way, and nothing in them tells which.

    `subject` is the field of `Choices`, or the role of a call column, that settles it.
    """

    def __init__(self, question: str, subject: str, *answers: Answer) -> None:
        ways = " or ".join(f"{answer.flag} ({answer.label})" for answer in answers)
        super().__init__(f"{question} Answer with {ways}.")
        self.question, self.subject, self.answers = question, subject, answers
