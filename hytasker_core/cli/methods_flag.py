"""The flags that choose which methods are compared."""

import argparse
from collections.abc import Sequence

from hytasker_core.cli.method_file_flag import add_method_file_flag, offered_methods
from hytasker_core.services.methods import METHODS, PAPER_METHODS, Strategy, methods_to_compare


def add_methods_flags(parser: argparse.ArgumentParser) -> None:
    """Add --methods and --method-file."""
    parser.add_argument("--methods", help=f"some of {', '.join(METHODS)} (default: {','.join(PAPER_METHODS)})")
    add_method_file_flag(parser, "they are played too, unless --methods picks among them by name")


def methods_from(arguments: argparse.Namespace, default: Sequence[str] = PAPER_METHODS) -> tuple[Strategy, ...]:
    """The methods that the flags choose. `default` holds the ids of those to play if none are named."""
    names = arguments.methods
    if names is None:
        names = default
    return methods_to_compare(names, offered_methods(arguments))
