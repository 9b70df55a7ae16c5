"""Import errors that callers catch by type."""

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.issues import Issue, Remedy


class MissingColumnError(HyTaskerError):
    """A table lacks a column that its kind of file must have, or one that the user named."""


class NoCommonIdError(HyTaskerError):
    """The calls name none of the towers in the tower table."""


class NoTowerTableError(HyTaskerError):
    """The calls name their towers by id, and no table gives the towers' positions."""

    def __init__(self, file: str, layout: str) -> None:
        """`layout` is a sentence that lists the columns of the call file."""
        message = f"{file} has no latitude and longitude. {layout} Give the table of where its towers are"
        super().__init__(Issue("no-tower-table", message, Remedy.naming("towers"), "."))
        self.file = file
