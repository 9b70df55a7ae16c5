"""Put a visitor's street file to use: add its streets to their calls or, with no calls, make up people on them."""

from dataclasses import replace

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.progress import Progress
from hytasker_core.base.source import Source
from hytasker_core.geo.area import EVERYWHERE, Area
from hytasker_core.services.comparisons import Layer
from hytasker_core.services.streets import (
    Recipe,
    is_of_another_town,
    make_up_people,
    make_up_people_again,
    with_streets,
)
from pages.state.data import PeopleState
from pages.state.data_changes import use_dataset, use_sample
from pages.state.session import Session
from pages.state.streets import StreetFiles, StreetUpload


def queue_street_file(session: Session, source: Source, place: str = "") -> None:
    """Queue this file for the next page run, and turn on the routes layer. `place` names the town, if fetched."""
    session.data.street_files.candidate = StreetUpload(source, place)
    layers = dict.fromkeys([*session.scenario.view.layers, Layer.ROUTES])
    session.scenario.change_view(layers=tuple(layers))


def remove_street_files(session: Session) -> None:
    """Drop the street files. If the people in use were made up on those streets, switch back to the sample."""
    session.data.street_files = StreetFiles()
    dataset = session.data.dataset
    if dataset.files:
        use_dataset(session, replace(dataset, streets=None))
    else:
        use_sample(session, session.data.sample)


def try_street_files(session: Session, progress: Progress) -> None:
    """Try each street file that has not been tried with the towers in use: the candidate, then the current one."""
    files = session.data.street_files
    if files.candidate and _is_untried(session, files.candidate):
        files.candidate = _try_file(session, files.candidate, progress)
        if files.candidate.error is None or files.current is None:
            files.current = files.candidate
            files.candidate = None
    if files.current and _is_untried(session, files.current):
        files.current = _try_file(session, files.current, progress)


def remake_people(session: Session, people: PeopleState, progress: Progress) -> None:
    """Make up people from the draft, under the same name. A failure changes nothing, and is noted in `people`."""
    data = session.data
    upload = data.street_files.current
    if upload is None:
        return
    name = data.dataset.name
    try:
        _use_made_up_people(session, upload.source, people.draft_recipe, people.draft_area, progress)
    except HyTaskerError as error:
        people.error = error.issue
        return
    data.rename(name)
    data.street_files.current = replace(upload, tried_on=data.dataset.towers)


def _is_untried(session: Session, upload: StreetUpload) -> bool:
    return upload.tried_on is not session.data.dataset.towers


def _try_file(session: Session, upload: StreetUpload, progress: Progress) -> StreetUpload:
    """Switch to a dataset with the file's streets, and return the upload with `tried_on` and any `error` set."""
    dataset = session.data.dataset
    try:
        if dataset.files:
            use_dataset(session, with_streets(dataset, upload.source, progress))
        else:
            recipe = replace(session.data.last_recipe, towers=None)
            _use_made_up_people(session, upload.source, recipe, EVERYWHERE, progress)
    except HyTaskerError as error:
        return replace(upload, tried_on=dataset.towers, error=error.issue, is_of_another_town=is_of_another_town(error))
    return StreetUpload(upload.source, upload.place, tried_on=session.data.dataset.towers)


def _use_made_up_people(session: Session, source: Source, recipe: Recipe, area: Area, progress: Progress) -> None:
    """Make up people and switch to them. The file is read again only for another file or another area."""
    data = session.data
    if data.people and data.people.made.town.source is source and data.people.made.town.area == area:
        made = make_up_people_again(data.people.made.town, recipe, progress)
    else:
        made = make_up_people(source, recipe, area, progress)
    use_dataset(session, made.dataset)
    data.people = PeopleState.of(made)
    data.last_recipe = recipe
