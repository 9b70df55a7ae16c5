"""What is said about made-up people."""

from typing import TYPE_CHECKING

from hytasker_core.base.issues import Issue, Notice, Remedy
from hytasker_core.base.text import counted
from hytasker_core.geo.area import Area
from hytasker_core.geo.scenery import CREDIT
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.dataset import Dataset
from hytasker_core.synthetic.recipe import RECIPE_FIELDS, Recipe

if TYPE_CHECKING:  # Slow to import, and most commands do without.
    from hytasker_core.synthetic.population import Town

TRUST = (
    "Made-up people make a campaign look cheap. "
    "In the two cities where we could check, real people cost about 3 to 9 times as much."
)
"""The upshot of the table in docs/any-town.md."""
_NEARLY_ALL = 0.95


def trust_in(campaign: Campaign) -> str:
    return TRUST if campaign.has_made_up_people and campaign.has_calls else ""


def rehearsal_note(campaign: Campaign) -> str:
    return "This is a rehearsal: the workers are made up, and nobody is owed anything." * campaign.has_made_up_people


def how_made(town: "Town", dataset: Dataset) -> list[Notice]:
    width, height = town.box.sides_km
    where = f"within {town.area.radius_km:g} km of the chosen centre" if town.area.centre else ""
    people = counted(len(dataset.user_ids), "made-up person", "made-up people")
    lines: list[Notice] = [
        f"{people} make {counted(len(dataset.calls), 'call')} on {len(dataset.days)} weekdays, at "
        f"{len(dataset.towers):,} made-up towers {where or f'in {width:.1f} by {height:.1f} km'} of {dataset.name}. "
        f"Homes follow {_basis(town.settlement.mapped.at_night, 'mapped housing')}. "
        f"Days follow {_basis(town.settlement.mapped.by_day, 'mapped workplaces, schools and shops')}."
    ]
    return lines + part_taken(town)


def part_taken(town: "Town") -> list[Notice]:
    """A note that people were made up on only part of the street file, if they were."""
    if not town.leaves_out_streets:
        return []
    message = f"{town.source.name} is larger than a town, so its densest part was taken. Choose an area to take another"
    return [Issue("part-of-the-file", message, Remedy(Area(box=town.corners).options), ".")]


def recipe_words(recipe: Recipe, area: Area) -> str:
    chosen = [
        f"{RECIPE_FIELDS[name].label.lower()} {value}" for name, value in vars(recipe).items() if value is not None
    ]
    if area.options:
        chosen.append(" ".join(f"{option.name.replace('_', '-')} {option.value_text}" for option in area.options))
    return ", ".join(chosen)


def about_the_files(town: "Town", dataset: Dataset, command: str) -> str:
    """The text that lies beside made-up tables. `command` is what makes them again."""
    lines = [
        "The towers, people and calls in this folder are made up. Nobody lives or calls like this.",
        str(how_made(town, dataset)[0]),
        TRUST,
        f"Made from {town.source.name} by: {command}",
        "" if town.extract.is_made_up else f"The towers' places derive from its streets, {CREDIT}, under the ODbL.",
    ]
    return "\n\n".join(filter(None, lines)) + "\n"


def _basis(share: float, mapped: str) -> str:
    if share < 1 - _NEARLY_ALL:
        return f"the density of streets, since the file has next to no {mapped}"
    return mapped if share > _NEARLY_ALL else f"{mapped} ({share:.0%}) and else the density of streets"
