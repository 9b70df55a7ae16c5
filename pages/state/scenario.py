"""A visitor's scenario: its settings, how Compare shows it, and the link or run file that it came from."""

from dataclasses import dataclass, replace
from typing import Any, Self

from hytasker_core.base.issues import Issue
from hytasker_core.model.settings import Settings
from hytasker_core.services.comparisons import PlayedComparison
from hytasker_core.services.datasets import Sample
from hytasker_core.services.links import Link, View


@dataclass(frozen=True, kw_only=True)
class SavedRun:
    """A run file that Compare shows in place of the live comparison, and what to go back to when it is closed."""

    file_name: str
    comparison: PlayedComparison
    earlier_sample: Sample
    earlier_values: dict[str, Any]
    earlier_view: View


@dataclass(frozen=True)
class Click:
    """A click on a mark of Compare's maps."""

    place: int
    """The index of the mark's place in the campaign."""
    layout: object = None
    """The tower ids and task places that were shown, to detect a stale click. None until the page has run again."""


@dataclass
class ScenarioState:
    """The settings and the view that Compare, Experiments, How it works and a plan from calls share."""

    values: dict[str, Any]
    """The settings by name, as the widgets hold them. They may contradict each other for a while."""
    view: View
    opened_link: Link
    link_error: Issue | None = None
    """Why the link in the address could not be opened."""
    saved_run: SavedRun | None = None
    saved_run_error: Issue | None = None
    """Why the last run file could not be opened."""
    click: Click | None = None
    requested_example: str | None = None
    """The name of a teaching example that was clicked, and is yet to be opened."""

    @classmethod
    def from_link(cls, link: Link, link_error: Issue | None = None) -> Self:
        """The scenario that a link describes."""
        return cls(dict(vars(link.settings)), link.view, link, link_error)

    def settings(self) -> Settings:
        """The checked settings. Values that contradict each other raise a `HyTaskerError`."""
        return Settings(**self.values)

    def change_settings(self, **values: Any) -> None:
        """Set some of the settings, without checking them."""
        self.values.update(values)

    def change_view(self, **values: Any) -> None:
        """Set some fields of the view."""
        self.view = replace(self.view, **values)

    def forget_click(self) -> None:
        """Go back from the clicked place to the whole comparison."""
        self.click = None

    def forget_linked_files(self) -> None:
        """Stop asking for the uploaded files that the opened link was made with."""
        self.opened_link = replace(self.opened_link, files="", fingerprint="")
