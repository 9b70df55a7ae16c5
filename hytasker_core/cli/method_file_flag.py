"""The flag that names Python files with methods that the user wrote.

The command that starts the app takes it too, so this module imports the engine only when a file must be run.
"""

import argparse
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from hytasker_core.services.methods import Strategy


def add_method_file_flag(parser: argparse.ArgumentParser, use: str, dest: str = "method_files") -> None:
    """Add --method-file. `use` is appended to its help text, and says what this command does with the methods."""
    summary = f"run this Python file for the methods that it defines; {use}"
    parser.add_argument("--method-file", action="append", default=[], dest=dest, metavar="FILE.py", help=summary)


def method_files(arguments: argparse.Namespace) -> list[str]:
    """The files that were named, whether before the subcommand's name or after it."""
    return [*arguments.leading_method_files, *getattr(arguments, "method_files", ())]


def offered_methods(arguments: argparse.Namespace) -> dict[str, "Strategy"]:
    """Execute the method files, and return all methods by id: the built-in ones, and then those from the files."""
    from hytasker_core.services.methods import load_method_files

    return load_method_files(method_files(arguments))
