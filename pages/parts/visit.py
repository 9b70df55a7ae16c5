"""What belongs to one visitor. It lives in their browser session and goes with it."""

import threading
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

import streamlit as st

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.memo import Memo
from hytasker_core.base.progress import Progress
from hytasker_core.experiments.choice import MAP, SweepChoice
from hytasker_core.experiments.examples import Example
from hytasker_core.geo.travel import Distance
from hytasker_core.model.dataset import Dataset
from hytasker_core.model.settings import Settings
from hytasker_core.model.user_lists import NO_LISTS, UserLists
from hytasker_core.planning.example import example_day
from hytasker_core.planning.plan import Plan
from hytasker_core.planning.planner import DEFAULT_METHOD
from hytasker_core.simulation.comparison import PlayedComparison, Trial
from hytasker_core.storage.link import OPENING, Link, is_a_link, opening_with, read_query
from hytasker_core.storage.opening import opening_trial, remember_opening
from hytasker_core.storage.view import EXAMPLE_LAYERS, Layer, View
from hytasker_core.synthetic.population import Town
from hytasker_core.synthetic.recipe import USUAL_RECIPE, Recipe
from hytasker_core.synthetic.samples import Sample, bundled
from pages.parts import methods
from pages.parts.lists_only import ListsOnly
from pages.parts.open_campaign import OpenCampaign
from pages.parts.uploads import ListUpload, StreetUpload

# Results on the samples hold nothing private, so all visitors share them.
shared_results = Memo(size=600)


def _own_results() -> Memo:
    return Memo(size=60)


def _own_scenes() -> Memo:
    return Memo(size=2)


def _own_sweeps() -> Memo:
    return Memo(size=12)


@dataclass(frozen=True)
class SavedRun:
    """A run file that Compare shows in place of the live comparison."""

    file_name: str
    comparison: PlayedComparison
    earlier_sample: Sample
    earlier_values: dict[str, Any]
    earlier_view: View


@dataclass(frozen=True)
class Click:
    """A click on a mark of Compare's maps."""

    place: int
    among: object = None
    """What identifies the towers and tasks that were on show. None until the page has run again."""


@dataclass
class Visit:
    values: dict[str, Any]
    """The settings as the widgets hold them, which may contradict each other for a while."""
    view: View
    opened_link: Link
    link_fault: str = ""
    sample: Sample = Link.sample
    uploaded: Dataset | None = None
    """The visitor's own data, or people made up on their streets. It takes the sample's place."""
    street_upload: StreetUpload | None = None
    new_streets: StreetUpload | None = None
    """A later file, which takes the place of the earlier one only once it has given streets."""
    recipe: Recipe = USUAL_RECIPE
    town: Town | None = None
    """What was read of the street file to make up people, while they are in use."""
    people_fault: str = ""
    user_lists: UserLists = NO_LISTS
    own_files: dict[str, str] = field(default_factory=dict)
    own_uploads: dict[str, ListUpload] = field(default_factory=dict)
    trial: Trial | None = None
    scenes: Memo = field(default_factory=_own_scenes)
    """Compare's maps, with and without a ring around a clicked task. Most clicks leave them as they are."""
    saved_run: SavedRun | None = None
    click: Click | None = None
    last_signal: int = 0
    """The serial number of the last key or click that was acted on."""
    signal_lock: threading.Lock = field(default_factory=threading.Lock)
    results: Memo = field(default_factory=_own_results)
    sweeps: Memo = field(default_factory=_own_sweeps)
    sweep: SweepChoice = field(default_factory=SweepChoice)
    sweep_refusals: tuple[str, ...] = ()
    """Why some of the host's methods were taken out of the sweep."""
    stopped_sweep: object = None
    """The key of the sweep that the visitor has stopped. Any other runs by itself."""
    plan_day: date | None = None
    plan_method: str = DEFAULT_METHOD
    kept_plans: list[Plan] = field(default_factory=list)
    campaign: OpenCampaign | None = None
    has_looked_for_campaigns: bool = False
    has_no_calls: bool = False
    """Whether the Plan page works from `lists_only`."""
    lists_only: ListsOnly = field(default_factory=ListsOnly)


def current() -> Visit:
    if "visit" not in st.session_state:
        link, fault = _link_in_the_address()
        sweep = link.sweep if "sweep_methods" in st.query_params else _with_own_methods(link.sweep)
        st.session_state["visit"] = Visit(dict(vars(link.settings)), link.view, link, fault, link.sample, sweep=sweep)
    return st.session_state["visit"]


def _link_in_the_address() -> tuple[Link, str]:
    """If it cannot be read: the opening one, and why."""
    try:
        return read_query(st.query_params.to_dict(), methods.user_lists()), ""
    except HyTaskerError as error:
        return opening_with(methods.user_lists()), str(error)


def follow_address(*, with_sweep: bool) -> None:
    """Go back or forward to what the address says. The visitor's own data stays in use."""
    if not is_a_link(st.query_params):
        return
    visit = current()
    link, visit.link_fault = _link_in_the_address()
    if visit.uploaded is None and link.sample is not visit.sample:
        use_sample(link.sample)
    if visit.values != vars(link.settings):
        visit.saved_run = None
    visit.values = dict(vars(link.settings))
    visit.view = link.view
    visit.opened_link = link
    if with_sweep:
        visit.sweep = link.sweep


def usual_sweep(experiment: str) -> SweepChoice:
    return _with_own_methods(SweepChoice.of(experiment))


def _with_own_methods(sweep: SweepChoice) -> SweepChoice:
    """The host's own methods play in every experiment but the map, which is about the paper's."""
    return sweep if sweep.experiment == MAP else replace(sweep, methods=methods.with_own(sweep.methods))


def has_own_data() -> bool:
    return current().uploaded is not None or current().user_lists != NO_LISTS


def use_example(example: Example) -> None:
    use_sample(example.sample)
    change_settings(**vars(example.settings))
    current().click = None
    if not set(view().layers) - {Layer.ROUTES, Layer.TOWERS}:  # Layers that the visitor has chosen stay.
        change_view(layers=EXAMPLE_LAYERS)


def lists() -> Visit | ListsOnly:
    """Whose tasks and roster the Plan page shows."""
    return current().lists_only if current().has_no_calls else current()


def dataset() -> Dataset:
    return current().uploaded or bundled(current().sample)


def use_dataset(new: Dataset) -> None:
    _leave_for(new)
    current().uploaded = new
    if new.files:
        current().town = None


def use_sample(sample: Sample) -> None:
    visit = current()
    _leave_for(bundled(sample))
    visit.sample, visit.uploaded, visit.town = sample, None, None
    visit.street_upload = visit.new_streets = None
    if visit.values["distance"] == Distance.STREETS and not dataset().streets:
        visit.values["distance"] = None


def _leave_for(new: Dataset) -> None:
    """Own tasks and people stay if the towers that they name are still there."""
    visit, old = current(), dataset()
    visit.trial = None
    visit.scenes = _own_scenes()
    if new.digest != old.digest:
        if not new.has_towers_of(old, visit.user_lists.named_towers):
            forget_own_inputs()
            st.toast("Your tasks and roster were cleared: the new data has other towers.", duration="long")
        visit.results, visit.sweeps, visit.plan_day = _own_results(), _own_sweeps(), None
        if visit.values["test_day"] not in new.days:
            visit.values["test_day"] = None


def rename_dataset(name: str) -> None:
    visit = current()
    if visit.uploaded and name.strip():
        visit.uploaded = replace(visit.uploaded, name=name.strip())


def forget_own_inputs() -> None:
    visit = current()
    visit.user_lists, visit.own_files, visit.own_uploads = NO_LISTS, {}, {}


def settings() -> Settings:
    return Settings(**current().values)


def change_settings(**values: Any) -> None:
    current().values.update(values)


def view() -> View:
    return current().view


def change_view(**values: Any) -> None:
    current().view = replace(view(), **values)


def results() -> Memo:
    """Where this visitor's results are kept."""
    return current().results if has_own_data() else shared_results


def trial() -> Trial:
    """The last one is kept, and with it its scenario."""
    visit, wanted = current(), Trial(dataset(), settings(), current().user_lists, results())
    if visit.trial and (visit.trial.dataset, visit.trial.key("")) == (wanted.dataset, wanted.key("")):
        return visit.trial
    visit.trial = wanted
    if wanted.memo is shared_results and (visit.sample, wanted.settings) == (OPENING.sample, OPENING.settings):
        prepare_opening()
    return wanted


def prepare_opening() -> None:
    shared_results.get("opening", lambda: remember_opening(shared_results))


def example_campaign(progress: Progress) -> OpenCampaign:
    return OpenCampaign(example_day(opening_trial(shared_results), progress), is_example=True)
