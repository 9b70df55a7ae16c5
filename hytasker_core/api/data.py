"""Data sets: read from files or DataFrames, or made up on a town's streets."""

from dataclasses import dataclass, fields, replace
from functools import cache, partial
from typing import TYPE_CHECKING

import pandas as pd

from hytasker_core.api.arguments import (
    File,
    Table,
    Tables,
    asking,
    each_of,
    expected,
    path_of,
    read_answers,
    source_of,
    sources_of,
    street_source_of,
    warn,
)
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.progress import Progress, part_of, silent
from hytasker_core.base.source import Source
from hytasker_core.base.text import shortened
from hytasker_core.cli.reading_flags import add_reading_flags, choices_from
from hytasker_core.geo.area import EVERYWHERE, Area
from hytasker_core.ingest.load import read_dataset, with_streets
from hytasker_core.model import dataset as engine
from hytasker_core.synthetic import samples
from hytasker_core.synthetic.recipe import USUAL_RECIPE, Recipe

if TYPE_CHECKING:
    from hytasker_core.synthetic.population import Town


@dataclass(frozen=True, eq=False)
class Dataset(engine.Dataset):
    """Towers, calls and any streets, from `load`, `make_up_people` or `sample_city`. `name` and `days` are public."""

    def _repr_html_(self) -> str:
        from hytasker_core.figures.notebook import dataset_html  # Loading data does not wait for the engine.

        return dataset_html(self)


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
    """Read calls, and a tower table unless the calls carry their own coordinates.

    Each is a file or a DataFrame; the calls may also be several, or a folder. `streets` is an OpenStreetMap file of
    the town, or what `fetch_streets` gave. What the data leaves open raises a `HyTaskerError`, and doubts are issued
    as warnings. Both name the flags that settle them: give those as `answers`, such as "--drop-repeats".
    """
    for name, switch in (("day_first", day_first), ("lat_first", lat_first)):
        if switch not in (None, True, False):
            raise HyTaskerError(f"Give {name} as True or False, not as {shortened(repr(switch))}.")
    stated = {"timezone": timezone and str(timezone), "day_first": day_first, "lat_first": lat_first}
    choices = choices_from(read_answers(answers, partial(add_reading_flags, tower_table=True)))
    choices = replace(choices, **{name: value for name, value in stated.items() if value is not None})  # type: ignore[arg-type]
    street_file, given = None if streets is None else street_source_of(streets), each_of(calls)
    sources, tower_table = sources_of(given, "calls"), None if towers is None else source_of(towers, "towers")
    is_frame = not given or isinstance(given[0], pd.DataFrame)
    folder = "" if is_frame else path_of(given[0], "the calls").absolute().parent.name
    reading = part_of(progress, 0, 0.5 if street_file else 1)
    with asking():
        dataset, report = read_dataset(sources, tower_table, choices, _area(area), folder, reading)
    warn(report.notices)
    dataset = replace(dataset, name="Your data") if is_frame else dataset
    return _shown(with_streets(dataset, street_file, part_of(progress, 0.5, 1)) if street_file else dataset)


@cache
def sample_city() -> Dataset:
    """A made-up Abidjan at the paper's size: 100 towers, 1,000 users, ten weekdays."""
    return _shown(samples.sample_city())


def make_up_people(
    streets: "File | Source | Town",
    *,
    people: int = USUAL_RECIPE.people,
    towers: int | None = None,
    days: int = USUAL_RECIPE.days,
    seed: int = USUAL_RECIPE.seed,
    area: Area = EVERYWHERE,
    progress: Progress = silent,
    _with_streets: bool = True,
) -> Dataset:
    """Make up towers, people and their calls on the streets of an OpenStreetMap file, or of `fetch_streets`.

    They serve to compare methods. Real people cost several times as much.
    """
    from hytasker_core.reports.made_up import part_taken
    from hytasker_core.synthetic.population import Town, read_town  # Slow to import.

    recipe = Recipe(people=people, towers=towers, days=days, seed=seed)
    if isinstance(streets, Town):
        town = streets
    else:
        town = read_town(street_source_of(streets), _area(area), part_of(progress, 0, 0.7))
        progress = part_of(progress, 0.7, 1)
        warn(part_taken(town))
    return _shown(town.populated(recipe, progress) if _with_streets else town.people(recipe))


def _area(area: Area) -> Area:
    if expected(area, Area, "the area", "Area(...)").radius_km != EVERYWHERE.radius_km and not area.centre:
        warn(["The area's radius_km changes nothing without a centre. Add centre=(lat, lon)."])
    return area


def _shown(dataset: engine.Dataset) -> Dataset:
    return Dataset(**{field.name: getattr(dataset, field.name) for field in fields(dataset)})
