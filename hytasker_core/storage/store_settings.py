"""What the app's host says, through the environment, about keeping campaigns."""

import os
from pathlib import Path

from platformdirs import user_data_path

from hytasker_core.base.fields import Number

FOLDER_VARIABLE = "HYTASKER_KEEP"
"""The folder to keep campaigns in, or "off"."""
SIZE_VARIABLE = "HYTASKER_KEEP_MB"
_USUAL_MB = 1000
_SIZE = Number(SIZE_VARIABLE, "", 1, 10**9)


def store_folder() -> Path | None:
    """Where all browsers' campaigns are kept. None if the host has switched that off."""
    told = os.environ.get(FOLDER_VARIABLE, "").strip()
    if told.lower() in ("off", "no", "false", "0"):
        return None
    return Path(told).expanduser().absolute() if told else user_data_path("HyTasker", appauthor=False) / "campaigns"


def store_size_limit() -> int:
    return int(_SIZE.read(os.environ.get(SIZE_VARIABLE) or _USUAL_MB)) * 2**20
