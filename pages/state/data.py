"""The dataset that a visitor works on: a bundled sample, their own calls, or people made up on their streets."""

from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, Self

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.issues import Issue
from hytasker_core.base.source import Source
from hytasker_core.geo.area import Area
from hytasker_core.model.dataset import Dataset
from hytasker_core.services.call_obstacles import FileRole
from hytasker_core.services.datasets import Sample, load_sample
from hytasker_core.services.links import Link
from hytasker_core.services.streets import USUAL_RECIPE, MadeUpPeople, Recipe
from pages.state.key_suffix import new_key_suffix
from pages.state.streets import StreetFiles

_USUAL_RADIUS_KM = 2.0


@dataclass
class PeopleState:
    """The made-up people in use, and a draft of how to make them up again.

    The draft takes effect only at the press of a button, since a new area means reading the street file again.
    """

    made: MadeUpPeople
    draft_recipe: Recipe
    """How many people, towers and days to make up, how crowded, and from which seed."""
    draft_area: Area
    error: Issue | None = None
    """Why the last change to the draft, or the last try at making people from it, failed."""

    @classmethod
    def of(cls, made: MadeUpPeople) -> Self:
        """The state for people who were just made up, with a draft that changes nothing."""
        return cls(made, made.recipe, made.town.area)

    @property
    def has_changed_draft(self) -> bool:
        """Whether the draft would give other people than those in use."""
        return self.draft_recipe != self.made.recipe or self.draft_area != self.made.town.area

    def change_recipe(self, name: str, value: Any) -> None:
        """Set one field of the draft's recipe."""
        self.draft_recipe = replace(self.draft_recipe, **{name: value})

    def change_area(self, **values: Any) -> None:
        """Set fields of the draft's area. Invalid values leave it as it was, and set `error`."""
        if values.get("centre") and not self.draft_area.centre:
            values["radius_km"] = _USUAL_RADIUS_KM
        try:
            self.draft_area = replace(self.draft_area, **values)
        except HyTaskerError as error:
            self.error = error.issue
        else:
            self.error = None


class Remark(NamedTuple):
    """A word on what came of the visitor's last step, to show beside the files of one role."""

    role: FileRole
    text: str

    @classmethod
    def on_repeat(cls, role: FileRole, names: str) -> Self:
        """The remark on files that were given a second time."""
        return cls(role, f"Nothing has changed: you have already given {names}.")


@dataclass
class DataState:
    """The dataset in use, and what it was made from. `pages.state.data_changes` switches to another."""

    sample: Sample = Link.sample
    uploaded: Dataset | None = None
    """The visitor's calls, or people made up on their streets. It takes the sample's place."""
    street_files: StreetFiles = field(default_factory=StreetFiles)
    people: PeopleState | None = None
    """None unless `uploaded` holds made-up people."""
    last_recipe: Recipe = USUAL_RECIPE
    """How people were last made up. The next street file starts from it."""
    to_replace: tuple[Source, ...] = ()
    """The files whose Replace button was pressed. The next that come in their box take their place."""
    remark: Remark | None = None
    name_key_suffix: str = field(default_factory=new_key_suffix)
    """It changes with the dataset, so that a box in a closed popover cannot send the name of earlier data."""

    @property
    def dataset(self) -> Dataset:
        """The dataset in use."""
        return self.uploaded or load_sample(self.sample)

    def end_exchange(self) -> None:
        """Forget what belonged to the visitor's last step in the list of files, as they take the next."""
        self.remark = None
        self.to_replace = ()
