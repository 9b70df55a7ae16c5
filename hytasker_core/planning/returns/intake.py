"""What was read from returned files: each report, how we know whose it is, and what is doubtful."""

from dataclasses import dataclass, field
from enum import StrEnum

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.issues import Issue, Notice
from hytasker_core.planning.field_reports import FieldReport


class Clue(StrEnum):
    """What tells whose a report is."""

    COLUMN = "its worker column"
    FILE_NAME = "the file's name"
    TASKS = "its tasks"
    ORGANIZER = "your choice"


@dataclass(frozen=True)
class Attributed:
    report: FieldReport
    clue: Clue


@dataclass
class Intake:
    reports: list[Attributed] = field(default_factory=list)
    warnings: list[Notice] = field(default_factory=list)


class UnknownOwnerError(HyTaskerError):
    """It is not sure whose a file is. Somebody who knows can say, and the file is then taken."""

    def __init__(self, file: str, doubt: str, mend: Notice) -> None:
        super().__init__(Issue("unknown-owner", f"{doubt} ", mend))
        self.file = file
        self.doubt = doubt
