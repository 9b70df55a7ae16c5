"""Refusals of the importer that its callers tell apart from others."""

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.issues import Issue, Remedy


class NoTowerTableError(HyTaskerError):
    """The calls name their towers, and nothing says where those are."""

    def __init__(self, file: str, layout: str) -> None:
        message = f"{file} has no latitude and longitude. {layout} Give the table of where its towers are"
        super().__init__(Issue("no-tower-table", message, Remedy.naming("towers"), "."))
        self.file = file
