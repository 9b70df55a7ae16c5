"""A visitor's files, on their way from upload to the dataset in use."""

from dataclasses import dataclass, replace

import streamlit as st

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.progress import Progress, part_of
from hytasker_core.geo.area import EVERYWHERE, Area
from hytasker_core.geo.osm.online.nominatim import Match
from hytasker_core.ingest.audit.report import ImportReport
from hytasker_core.ingest.read.calls.importer import Reading, read_files
from hytasker_core.ingest.read.calls.narrowing import narrow
from hytasker_core.ingest.read.calls.suggestion import suggested_area
from hytasker_core.model.dataset import Dataset
from pages.parts import visit
from pages.parts.uploads import Files


@dataclass(frozen=True)
class Loaded:
    files: Files
    reading: Reading
    whole: Dataset
    """Everything in the files, before an area is chosen."""
    suggestion: Area
    area: Area
    dataset: Dataset
    report: ImportReport


@dataclass
class Desk:
    """What is wanted is kept apart from what is loaded, so that a failure leaves the loaded data as it was."""

    loaded: Loaded | None = None
    wanted_files: Files | None = None
    files_fault: HyTaskerError | None = None
    wanted_area: Area = EVERYWHERE
    area_fault: str = ""
    turn: int = 0
    """Counts up to give the upload boxes new keys, which is the only way to empty them."""
    street_turn: int = 0
    town: str | tuple[float, float] = ""
    """The name or the spot that was last asked for."""
    matches: tuple[Match, ...] = ()
    """The places that the last name fitted."""

    def want(self, files: Files | None) -> None:
        self.wanted_files, self.files_fault = files, None

    def give_up(self) -> None:
        self.want(None)
        self.turn += 1

    def back_to_sample(self) -> None:
        self.give_up()
        self.loaded, self.wanted_area, self.area_fault, self.matches = None, EVERYWHERE, "", ()
        visit.use_sample(visit.current().sample)

    def read(self, files: Files, progress: Progress) -> None:
        try:
            reading = read_files(files.calls, files.towers, files.choices, part_of(progress, 0, 0.8))
            progress(0.8, "Sorting the calls")
            whole, report = narrow(reading)
        except HyTaskerError as fault:
            self.files_fault = fault.with_traceback(None)  # Its frames hold the tables that were read.
            return
        is_correction = self.loaded is not None and self.loaded.files.calls is files.calls
        area = self.wanted_area if is_correction else EVERYWHERE
        self._use(Loaded(files, reading, whole, suggested_area(whole), EVERYWHERE, whole, report))
        self.give_up()
        self.choose(area)

    def choose(self, area: Area) -> None:
        self.wanted_area, self.area_fault = area, ""
        if self.loaded and area != self.loaded.area:
            try:
                dataset, report = narrow(self.loaded.reading, area)
            except HyTaskerError as fault:
                self.area_fault = str(fault)
            else:
                self._use(replace(self.loaded, area=area, dataset=dataset, report=report))

    def _use(self, loaded: Loaded) -> None:
        self.loaded = loaded
        visit.use_dataset(loaded.dataset)


def current_desk() -> Desk:
    desk: Desk = st.session_state.setdefault("data.desk", Desk())
    if desk.loaded and desk.loaded.dataset.calls is not visit.dataset().calls:  # Another page has switched the data.
        desk.loaded = None
    return desk
