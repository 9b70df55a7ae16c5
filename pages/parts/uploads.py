"""A visitor's files, each kept with how it is to be read, so that it can be read again in another way."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import pandas as pd

from hytasker_core.base.issues import Issue
from hytasker_core.base.source import Source
from hytasker_core.geo.places import Towers
from hytasker_core.ingest.audit.report import ImportReport
from hytasker_core.ingest.choices import Choices, FileChoices
from hytasker_core.ingest.formats.reader import first_rows
from hytasker_core.ingest.formats.request import TableRequest
from hytasker_core.ingest.read.lists.returns import Returned
from hytasker_core.model.outcome import TaskResult


@dataclass(frozen=True)
class Files:
    calls: tuple[Source, ...]
    towers: Source | None
    choices: Choices = field(default_factory=Choices)

    @cached_property
    def previews(self) -> dict[str, pd.DataFrame]:
        """The top of the first file of each kind, by the kind's name in `Choices`."""
        previews = {"calls": first_rows(self.calls, TableRequest(self.choices.calls, for_calls=True))}
        return previews | (
            {"towers": first_rows([self.towers], TableRequest(self.choices.towers))} if self.towers else {}
        )


@dataclass(frozen=True)
class StreetUpload:
    source: Source
    tried_on: Towers | None = None
    fault: str = ""
    is_elsewhere: bool = False
    """Whether all that is wrong with it is that it lies in another town."""
    place: str = ""
    """What it was fetched for, if it was."""


@dataclass(frozen=True)
class ListUpload:
    """A task list or a roster."""

    source: Source
    choices: FileChoices
    report: ImportReport | None = None
    fault: str = ""


@dataclass(frozen=True)
class CallsUpload:
    files: Files
    earlier: Mapping[int, TaskResult]
    """What earlier calls showed. A corrected reading starts from that again, and so replaces the wrong one."""
    report: ImportReport | None = None
    fault: Issue | str = ""
    leaves_earlier: bool = False
    """Whether earlier calls show something that these do not."""


@dataclass(frozen=True)
class ResultsUpload:
    """Sheets and tracks that are read, and wait for the organizer to confirm them."""

    names: tuple[str, ...]
    returned: Sequence[Returned] = ()
    fault: str = ""
    owners: Mapping[str, str] = field(default_factory=dict)
    """By file, whose the organizer says that it is."""
