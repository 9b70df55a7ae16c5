"""The flag that names files of the user's own methods. The app's start takes it too, so nothing here is slow."""

import argparse
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from hytasker_core.methods.table import Strategy


def add_method_file_flag(parser: argparse.ArgumentParser, use: str, dest: str = "method_files") -> None:
    summary = f"run this Python file for the methods that it defines; {use}"
    parser.add_argument("--method-file", action="append", default=[], dest=dest, metavar="FILE.py", help=summary)


def method_files(arguments: argparse.Namespace) -> list[str]:
    """From before a command's name and after it."""
    return [*arguments.leading_method_files, *getattr(arguments, "method_files", ())]


def offered_methods(arguments: argparse.Namespace) -> dict[str, "Strategy"]:
    from hytasker_core.methods.user.method_file import offered_with

    return offered_with(method_files(arguments))
