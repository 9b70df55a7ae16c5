"""Refuse, before any work is done, a command whose outputs would destroy something."""

import argparse
from pathlib import Path

from hytasker_core.base.output import check_outputs
from hytasker_core.base.paths import SAMPLE_FILES
from hytasker_core.cli.method_file_flag import method_files
from hytasker_core.ingest.files.archives import files_at


def check_named_files(arguments: argparse.Namespace, *more: Path, campaign: Path | None = None) -> None:
    """The outputs are the arguments of type Path, and `more`. A folder of calls counts as every file in it."""
    given = vars(arguments)
    read = [
        *(given.get("calls") or ()),
        *(given.get("results") or ()),
        *method_files(arguments),
        *filter(None, map(given.get, ("towers", "streets", "task_file", "roster"))),
    ]
    inputs = [*SAMPLE_FILES, *(file for name in read for file in files_at(Path(name)))]
    outputs = [value for value in given.values() if isinstance(value, Path)]
    check_outputs([*outputs, *more], inputs, campaign=campaign)
