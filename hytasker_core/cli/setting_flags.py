"""A flag for each of a campaign's `Settings`, made from the table of their fields."""

import argparse
from collections.abc import Collection
from datetime import time
from typing import Any

from hytasker_core.base.fields import Field, Switch
from hytasker_core.cli.wording import flag_for
from hytasker_core.model.settings import DEFAULTS, FIELDS, TRAVEL_SETTINGS, Settings, as_plain


def add_setting_flags(parser: argparse.ArgumentParser, without: Collection[str] = ()) -> None:
    """Add a flag for each setting not in `without`. The travel settings are left to `add_data_flags`."""
    group = parser.add_argument_group("campaign")
    for name in FIELDS:
        if name not in (*without, *TRAVEL_SETTINGS):
            add_setting_flag(group, name)


def add_setting_flag(group: argparse._ActionsContainer, name: str) -> None:
    """Add the flag of one setting. Its value stays text, which `Settings` reads and checks."""
    field = FIELDS[name]
    if isinstance(field, Switch):
        group.add_argument(flag_for(name), action="store_true", help=field.help)
    else:
        group.add_argument(flag_for(name), metavar="VALUE", help=help_with_range(field, as_plain(DEFAULTS)[name]))


def help_with_range(field: Field, default: object) -> str:
    """A flag's help: what the field means, which values it allows, and its default unless that is None."""
    if default is None:
        return f"{field.help} ({field.range})"
    return f"{field.help} ({field.range}; default {default})"


def stated_settings(arguments: argparse.Namespace) -> dict[str, Any]:
    """The values of the settings whose flags were given, by name. A switch that was not given is included as False."""
    values = {name: getattr(arguments, name, None) for name in FIELDS}
    return {name: value for name, value in values.items() if value is not None}


def settings_from(arguments: argparse.Namespace) -> Settings:
    """The settings that the flags state, with the defaults for the others."""
    return Settings(**stated_settings(arguments))


def time_of_day_from(arguments: argparse.Namespace) -> time | None:
    """The time that --at gives for a step of the campaign's day, if any."""
    if not arguments.at:
        return None
    return FIELDS["dispatch_time"].read(arguments.at)
