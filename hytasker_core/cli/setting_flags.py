"""A flag for every setting."""

import argparse
from collections.abc import Collection
from typing import Any

from hytasker_core.base.fields import Switch
from hytasker_core.model.settings import DEFAULTS, FIELDS, TRAVEL_SETTINGS, Settings, as_plain


def add_setting_flags(parser: argparse.ArgumentParser, without: Collection[str] = ()) -> None:
    """Those about travel come with the data's flags."""
    group = parser.add_argument_group("campaign")
    for name in FIELDS:
        if name not in (*without, *TRAVEL_SETTINGS):
            add_setting_flag(group, name)


def add_setting_flag(group: argparse._ActionsContainer, name: str) -> None:
    kind, flag, default = FIELDS[name], "--" + name.replace("_", "-"), as_plain(DEFAULTS)[name]
    if isinstance(kind, Switch):
        group.add_argument(flag, action="store_true", help=kind.help)
    else:
        usual = "" if default is None else f"; default {default}"
        group.add_argument(flag, metavar="VALUE", help=f"{kind.help} ({kind.range}{usual})")


def stated_settings(arguments: argparse.Namespace) -> dict[str, Any]:
    return {name: value for name in FIELDS if (value := getattr(arguments, name, None)) is not None}


def settings_from(arguments: argparse.Namespace) -> Settings:
    return Settings(**stated_settings(arguments))
