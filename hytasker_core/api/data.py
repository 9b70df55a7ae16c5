"""The library's datasets of towers and calls: read from files or DataFrames, made up on streets, or the sample."""

from dataclasses import dataclass, fields, replace
from functools import cache

import pandas as pd

from hytasker_core.api.answers import read_answers
from hytasker_core.api.arguments import (
    File,
    Table,
    Tables,
    as_list,
    expect_type,
    path_of,
    source_of,
    sources_of,
    street_source_of,
)
from hytasker_core.api.notices import entry_point, warn
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.issues import Option
from hytasker_core.base.progress import Progress, part_of, silent
from hytasker_core.base.source import Source
from hytasker_core.base.text import shortened
from hytasker_core.cli.reading_options import dataset_flags
from hytasker_core.geo.area import EVERYWHERE, Area
from hytasker_core.model import dataset as model
from hytasker_core.services import streets as street_services
from hytasker_core.services.datasets import Choices, Sample, import_sources, load_sample
from hytasker_core.services.streets import CROWDING, USUAL_RECIPE, Recipe, with_streets


@dataclass(frozen=True, eq=False)
class Dataset(model.Dataset):
    """Towers, the calls made at them, and any streets. Get one from `load`, `make_up_people` or `sample_city`.

    Attributes
    ----------
    name
        The dataset's name in captions.
    days
        The dates on which there are calls, in order.
    """

    def _repr_html_(self) -> str:
        from hytasker_core.figures.notebook import dataset_html  # Imported late: `load` does not need the engine.

        return dataset_html(self)


@entry_point
def load(
    calls: Tables,
    towers: Table | None = None,
    *,
    timezone: str | None = None,
    day_first: bool | None = None,
    lat_first: bool | None = None,
    area: Area = EVERYWHERE,
    progress: Progress = silent,
    streets: File | Source | None = None,
    answers: str = "",
) -> Dataset:
    """Read who was where and when, from files or DataFrames.

    Columns, date formats and the time zone are inferred from the data. An ambiguity raises `HyTaskerError`, and
    suspicious data gives a Python warning. Each message names the `answers` that settle it.

    Parameters
    ----------
    calls
        A path, a folder or a DataFrame, or several. A row needs a user, a time, and a tower's id or coordinates.
    towers
        A path or a DataFrame with each tower's id and coordinates. It is not needed if the calls have coordinates.
    timezone
        The local zone, such as "Africa/Abidjan". By default it is the one in which the towers lie.
    day_first
        Whether 03/04 is 3 April. By default it is inferred from the dates.
    lat_first
        Whether the first of two coordinate columns is the latitude. By default it is inferred from names and values.
    area
        The days and places to keep.
    progress
        Is called now and then with the share done, from 0 to 1, and a text.
    streets
        An OpenStreetMap file of the town, or what `fetch_streets` gave. Distances then follow the streets.
    answers
        Flags from a question or a warning, in one text such as "--drop-repeats --column user=phone".

    Examples
    --------
    >>> city = load("calls.csv", "towers.csv", area=Area(busiest=50))
    """
    options = _stated_options(timezone, day_first, lat_first)
    choices = Choices().with_options([*read_answers(answers, dataset_flags()), *options])
    street_file = None if streets is None else street_source_of(streets)
    tables = as_list(calls)
    call_sources = sources_of(tables, "calls")
    tower_source = source_of(towers, "towers")
    is_from_frames = not tables or isinstance(tables[0], pd.DataFrame)
    folder_name = ""
    if not is_from_frames:
        folder_name = path_of(tables[0], "the calls").absolute().parent.name
    calls_progress = progress
    if street_file:
        calls_progress = part_of(progress, 0, 0.5)

    imported = import_sources(call_sources, tower_source, choices, _checked_area(area), folder_name, calls_progress)
    warn(imported.report.notices)
    dataset = imported.dataset
    if is_from_frames:
        dataset = replace(dataset, name="Your data")
    if street_file:
        dataset = with_streets(dataset, street_file, part_of(progress, 0.5, 1))
    return _as_public(dataset)


@cache
def sample_city() -> Dataset:
    """Give a synthetic Abidjan at the paper's size: 100 towers, 1,000 users and ten weekdays.

    Examples
    --------
    >>> len(sample_city().days)
    10
    """
    return _as_public(load_sample(Sample.ABIDJAN))


@entry_point
def make_up_people(
    streets: File | Source,
    *,
    people: int = USUAL_RECIPE.people,
    towers: int | None = None,
    days: int = USUAL_RECIPE.days,
    seed: int = USUAL_RECIPE.seed,
    crowding: str = USUAL_RECIPE.crowding.value,
    area: Area = EVERYWHERE,
    progress: Progress = silent,
) -> Dataset:
    """Make up towers, people and their calls on a town's real streets.

    What a campaign costs depends on how crowded its people are, so a plan on these gives a `budget_range`.

    Parameters
    ----------
    streets
        An OpenStreetMap file, or what `fetch_streets` gave.
    people
        How many people there are.
    towers
        How many towers there are. By default that follows from the size of the town.
    days
        The number of weekdays with calls.
    seed
        The random seed. The same seed always gives the same people.
    crowding
        "residents", who live all over town, or "app-users", who crowd into its centre.
    area
        A box or a circle to keep to. By default it is the whole file, or the densest part of a large one.
    progress
        Is called now and then with the share done, from 0 to 1, and a text.

    Examples
    --------
    >>> len(make_up_people("town.osm.pbf", people=100, days=4).days)
    4
    """
    from hytasker_core.reports.made_up import partial_area_notes  # Imported late: `load` does not need the engine.

    recipe = Recipe(people=people, towers=towers, days=days, seed=seed, crowding=CROWDING.read(crowding))
    made_up = street_services.make_up_people(street_source_of(streets), recipe, _checked_area(area), progress)
    warn(partial_area_notes(made_up.town))
    return _as_public(made_up.dataset)


def _stated_options(timezone: str | None, day_first: bool | None, lat_first: bool | None) -> list[Option]:
    """Turn `load`'s keyword arguments into importer options, skipping any that were not given."""
    options = []
    for name, value in (("day_first", day_first), ("lat_first", lat_first)):
        if value not in (None, True, False):
            raise HyTaskerError(f"Give {name} as True or False, not as {shortened(repr(value))}.")
        if value is not None:
            options.append(Option(name, value))
    if timezone:
        options.append(Option("timezone", str(timezone)))
    return options


def _checked_area(area: Area) -> Area:
    expect_type(area, Area, "the area", "Area(...)")
    if area.radius_km != EVERYWHERE.radius_km and not area.centre:
        warn(["The area's radius_km changes nothing without a centre. Add centre=(lat, lon)."])
    return area


def _as_public(dataset: model.Dataset) -> Dataset:
    """The same data, as the class that a notebook can show."""
    return Dataset(**{field.name: getattr(dataset, field.name) for field in fields(dataset)})
