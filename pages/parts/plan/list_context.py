"""`ListContext`: what the parts that show and edit the two lists need to know, in either mode of the Plan page."""

from dataclasses import dataclass

from hytasker_core.geo.places import Places
from hytasker_core.geo.travel import Mode
from hytasker_core.model.dataset import Dataset
from pages.state.lists import Lists


@dataclass(frozen=True)
class ListContext:
    """A visitor's task list and roster, and the town that they are in."""

    lists: Lists
    dataset: Dataset
    """With no calls, it only supplies the streets, if any."""
    fallback_frame: Places
    """What a map shows while there are no towers, places or streets."""
    travel: Mode
    """Tasks that are spread over an area lie on streets that are open to it."""

    def best_frame(self) -> Places:
        """The places for a map to open on: the towers, or else those of the lists, or else those of the streets."""
        dataset = self.dataset
        if dataset.towers:
            return dataset.towers
        if self.lists.user_lists.places:
            return self.lists.user_lists.places
        if dataset.streets and dataset.streets.places:
            return dataset.streets.places
        return self.fallback_frame
