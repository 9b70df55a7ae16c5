"""A visitor's call files on the Data page, on their way from the upload boxes to the dataset in use."""

from dataclasses import dataclass, field

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.issues import Issue
from hytasker_core.geo.area import EVERYWHERE, Area
from hytasker_core.model.dataset import Dataset
from hytasker_core.services.call_imports import CallFiles, LoadedCalls
from pages.state.key_suffix import new_key_suffix


@dataclass
class PendingFiles:
    """Call files that wait to be read, or that could not be."""

    files: CallFiles
    error: HyTaskerError | None = None


@dataclass
class CallImport:
    """The loaded calls, kept apart from the requested files and area so that a failed request changes no data."""

    loaded: LoadedCalls | None = None
    pending: PendingFiles | None = None
    requested_area: Area = EVERYWHERE
    area_error: Issue | None = None
    """Why the loaded calls could not be narrowed to the requested area."""
    key_suffix: str = field(default_factory=new_key_suffix)
    """The suffix of the upload boxes' widget keys. A new suffix empties the boxes."""

    def queue(self, files: CallFiles) -> None:
        """Have the next run of the page read these files."""
        self.pending = PendingFiles(files)

    def cancel(self) -> None:
        """Drop the pending files, and empty the upload boxes."""
        self.pending = None
        self.key_suffix = new_key_suffix()

    def forget_unless_source_of(self, dataset: Dataset) -> None:
        """Drop the loaded files if another page has switched to a dataset that does not come from them."""
        if self.loaded and self.loaded.dataset.calls is not dataset.calls:
            self.loaded = None
