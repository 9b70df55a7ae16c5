"""The flags for made-up people."""

import argparse

from hytasker_core.synthetic.recipe import RECIPE_FIELDS, USUAL_RECIPE, Recipe

_FLAGS = {"people": "--people", "towers": "--tower-count", "days": "--days", "seed": "--people-seed"}


def add_recipe_flags(group: argparse._ActionsContainer, *, alone: bool = False) -> None:
    """`alone`, they also take the plain names --towers and --seed, which a campaign uses for other things."""
    for name, kind in RECIPE_FIELDS.items():
        usual = "" if (default := getattr(USUAL_RECIPE, name)) is None else f"; default {default}"
        flags = dict.fromkeys([f"--{name}"] * alone + [_FLAGS[name]])
        group.add_argument(*flags, dest=f"made_up_{name}", metavar="N", help=f"{kind.help} ({kind.range}{usual})")


def given_ingredients(arguments: argparse.Namespace) -> list[str]:
    return [_FLAGS[name] for name in _given(arguments)]


def recipe_from(arguments: argparse.Namespace) -> Recipe:
    return Recipe(**_given(arguments))


def _given(arguments: argparse.Namespace) -> dict[str, int]:
    return {name: value for name in RECIPE_FIELDS if (value := getattr(arguments, f"made_up_{name}")) is not None}
