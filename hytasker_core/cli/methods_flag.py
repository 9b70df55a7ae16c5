"""The flags that choose which methods are compared. A method is a way to choose workers, held as a `Strategy`."""

import argparse
from collections.abc import Sequence

from hytasker_core.cli.method_file_flag import add_method_file_flag, offered_methods
from hytasker_core.services.methods import METHODS, PAPER_METHODS, Strategy, methods_to_compare


def add_methods_flags(parser: argparse.ArgumentParser) -> None:
    """Add --methods and --method-file."""
    parser.add_argument("--methods", help=f"some of {', '.join(METHODS)} (default: {','.join(PAPER_METHODS)})")
    add_method_file_flag(parser, "they are played too, unless --methods picks among them by name")


def methods_from(arguments: argparse.Namespace, default: Sequence[str] = PAPER_METHODS) -> tuple[Strategy, ...]:
    """The methods that --methods names, or the `default` methods if that flag is not given.

    Any --method-file is executed, and all user methods are added, unless --methods already names a user method.
    """
    names = arguments.methods
    if names is None:
        names = default
    return methods_to_compare(names, offered_methods(arguments))
