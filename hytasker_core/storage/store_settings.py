"""Where the app saves its visitors' campaigns, and how much room they get. The host sets both in the environment."""

import os
from pathlib import Path

from platformdirs import user_data_path

from hytasker_core.base.fields import Number
from hytasker_core.base.limits import MEGABYTE

FOLDER_VARIABLE = "HYTASKER_KEEP"
"""The environment variable with the folder to save campaigns in, or "off"."""
SIZE_VARIABLE = "HYTASKER_KEEP_MB"
"""The environment variable with the megabytes that all campaigns together may take."""
_DEFAULT_MEGABYTES = 1000
_MEGABYTES_FIELD = Number(SIZE_VARIABLE, "", least=1, most=10**9)
"""Parses that variable, with an error that names it."""


def store_folder() -> Path | None:
    """The folder that holds all browsers' campaigns. None if the host has switched saving off."""
    value = os.environ.get(FOLDER_VARIABLE, "").strip()
    if value.lower() in ("off", "no", "false", "0"):
        return None
    if value:
        return Path(value).expanduser().absolute()
    return user_data_path("HyTasker", appauthor=False) / "campaigns"


def store_size_limit() -> int:
    """The bytes that all browsers' campaigns together may take."""
    megabytes = _MEGABYTES_FIELD.read(os.environ.get(SIZE_VARIABLE) or _DEFAULT_MEGABYTES)
    return int(megabytes) * MEGABYTE
