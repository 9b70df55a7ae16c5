"""The flags for a `Recipe` of made-up people: how many people, towers and days, how crowded, and which seed."""

import argparse
from typing import Any

from hytasker_core.cli.setting_flags import help_with_range
from hytasker_core.services.streets import CROWDING, RECIPE_FIELDS, USUAL_RECIPE, Recipe

_FLAGS = {
    "people": "--people",
    "towers": "--tower-count",
    "days": "--days",
    "seed": "--people-seed",
    "crowding": "--crowding",
}


def add_recipe_flags(group: argparse._ActionsContainer, *, with_plain_names: bool = False) -> None:
    """Add a flag for each field of a recipe.

    `with_plain_names` also allows --towers and --seed, for a command in which those flags have no other meaning.
    """
    for name, field in RECIPE_FIELDS.items():
        flags = [_FLAGS[name]]
        if with_plain_names and f"--{name}" not in flags:
            flags.insert(0, f"--{name}")
        summary = help_with_range(field, getattr(USUAL_RECIPE, name))
        group.add_argument(*flags, dest=f"made_up_{name}", metavar="N", help=summary)
    summary = help_with_range(CROWDING, USUAL_RECIPE.crowding)
    group.add_argument(_FLAGS["crowding"], dest="made_up_crowding", metavar="KIND", help=summary)


def given_recipe_flags(arguments: argparse.Namespace) -> list[str]:
    """The recipe flags that the user gave, such as --people."""
    return [_FLAGS[name] for name in _given_values(arguments)]


def recipe_from(arguments: argparse.Namespace) -> Recipe:
    """The recipe that the flags describe, with the defaults for what they leave out."""
    return Recipe(**_given_values(arguments))


def _given_values(arguments: argparse.Namespace) -> dict[str, Any]:
    values = {name: getattr(arguments, f"made_up_{name}") for name in _FLAGS}
    return {name: value for name, value in values.items() if value is not None}
