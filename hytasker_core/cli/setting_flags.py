"""A flag for every setting, and the choice of methods."""

import argparse
from collections.abc import Collection

from hytasker_core.campaign.fields import Switch
from hytasker_core.campaign.settings import DEFAULTS, FIELDS, Settings, as_plain
from hytasker_core.methods import METHODS, PAPER_METHODS


def add_setting_flags(parser: argparse.ArgumentParser, without: Collection[str] = ()) -> None:
    group = parser.add_argument_group("campaign")
    for name, default in as_plain(DEFAULTS).items():
        if name in without:
            continue
        kind, flag = FIELDS[name], "--" + name.replace("_", "-")
        if isinstance(kind, Switch):
            group.add_argument(flag, action="store_true", help=kind.help)
        else:
            usual = "" if default is None else f"; default {default}"
            group.add_argument(flag, metavar="VALUE", help=f"{kind.help} ({kind.range}{usual})")


def settings_from(arguments: argparse.Namespace) -> Settings:
    return Settings(**{name: value for name in FIELDS if (value := getattr(arguments, name, None)) is not None})


def add_methods_flag(parser: argparse.ArgumentParser, default: str | None = ",".join(PAPER_METHODS)) -> None:
    parser.add_argument(
        "--methods", default=default, help=f"some of {', '.join(METHODS)} (default: {','.join(PAPER_METHODS)})"
    )
