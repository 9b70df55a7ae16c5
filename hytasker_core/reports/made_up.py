"""Notes and warnings about made-up people.

Where a user has no phone records, people, cell towers and calls can be made up on a town's real streets. A `Town` is
the part of a street file that is used for this, and a `Recipe` says how many people, towers and days to make.
"""

from typing import TYPE_CHECKING

from hytasker_core.base.issues import Issue, Notice, Remedy
from hytasker_core.base.text import counted
from hytasker_core.geo.area import Area
from hytasker_core.geo.scenery import CREDIT
from hytasker_core.model.campaign import Campaign
from hytasker_core.model.dataset import Dataset
from hytasker_core.reports.mode_wording import FROM_CALLS, wording_for
from hytasker_core.synthetic.recipe import RECIPE_FIELDS, USUAL_RECIPE, Recipe

if TYPE_CHECKING:  # Slow to import, and most commands do without.
    from hytasker_core.synthetic.population import Town

MADE_UP_WARNING = FROM_CALLS.made_up_warning
"""The warning that real people may cost much more than made-up ones."""
_NEARLY_ALL = 0.95


def made_up_warning_for(campaign: Campaign) -> str:
    """Warn that a campaign's results are based on made-up calls. Empty if they are not."""
    if not campaign.has_made_up_people:
        return ""
    return wording_for(campaign).made_up_warning


def rehearsal_note(campaign: Campaign) -> str:
    """Say that nobody is owed anything, if the campaign's workers are made up."""
    if not campaign.has_made_up_people:
        return ""
    return "This is a rehearsal: the workers are made up, and nobody is owed anything."


def population_notes(town: "Town", dataset: Dataset) -> list[Notice]:
    """Describe a made-up dataset, and say so if it covers only part of the street file."""
    return [_describe_population(town, dataset), *partial_area_notes(town)]


def _describe_population(town: "Town", dataset: Dataset) -> str:
    if town.area.centre:
        extent = f"within {town.area.radius_km:g} km of the chosen centre"
    else:
        width_km, height_km = town.box.sides_km
        extent = f"in {width_km:.1f} by {height_km:.1f} km"
    people = counted(len(dataset.user_ids), "made-up person", "made-up people")
    return (
        f"{people} make {counted(len(dataset.calls), 'call')} on {len(dataset.days)} weekdays, at "
        f"{len(dataset.towers):,} made-up towers {extent} of {dataset.name}. {_where_people_are(town, dataset)}"
    )


def _where_people_are(town: "Town", dataset: Dataset) -> str:
    if dataset.has_app_users:
        return "They crowd into the centre, as the users of an app do."
    mapped_shares = town.settlement.mapped
    return (
        f"Homes follow {_placement_basis(mapped_shares.at_night, 'mapped housing')}. "
        f"Days follow {_placement_basis(mapped_shares.by_day, 'mapped workplaces, schools and shops')}."
    )


def _placement_basis(share: float, features: str) -> str:
    """Say how people were placed: this `share` of them by the map's `features`, and the rest by street density."""
    if share < 1 - _NEARLY_ALL:
        return f"the density of streets, since the file has next to no {features}"
    if share > _NEARLY_ALL:
        return features
    return f"{features} ({share:.0%}) and else the density of streets"


def partial_area_notes(town: "Town") -> list[Notice]:
    """Give a note that people were made up on only part of the street file, if they were."""
    if not town.leaves_out_streets:
        return []
    message = f"{town.source.name} is larger than a town, so its densest part was taken. Choose an area to take another"
    return [Issue("part-of-the-file", message, Remedy(Area(box=town.corners).options), ".")]


def recipe_words(recipe: Recipe, area: Area) -> str:
    """List the choices that were made for a population and its area, as in "people 200, seed 3"."""
    choices = []
    for name, field in RECIPE_FIELDS.items():
        value = getattr(recipe, name)
        if value is not None:
            choices.append(f"{field.label.lower()} {value}")
    if recipe.crowding is not USUAL_RECIPE.crowding:
        choices.append(recipe.crowding.label)
    if area.options:
        choices.append(" ".join(f"{option.name.replace('_', '-')} {option.value_text}" for option in area.options))
    return ", ".join(choices)


def about_the_files(town: "Town", dataset: Dataset, command: str) -> str:
    """Write the read-me text that is saved beside made-up tables. `command` reproduces them."""
    paragraphs = [
        "The towers, people and calls in this folder are made up. Nobody lives or calls like this.",
        _describe_population(town, dataset),
        MADE_UP_WARNING,
        f"Made from {town.source.name} by: {command}",
    ]
    if not town.extract.is_made_up:
        paragraphs.append(f"The towers' places derive from its streets, {CREDIT}, under the ODbL.")
    return "\n\n".join(paragraphs) + "\n"
