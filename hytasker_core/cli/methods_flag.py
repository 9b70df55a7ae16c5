"""The choice of methods."""

import argparse
from collections.abc import Sequence

from hytasker_core.cli.method_file_flag import add_method_file_flag, offered_methods
from hytasker_core.methods.table import METHODS, PAPER_METHODS, Strategy, checked_methods


def add_methods_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--methods", help=f"some of {', '.join(METHODS)} (default: {','.join(PAPER_METHODS)})")
    add_method_file_flag(parser, "they are played too, unless --methods picks among them by name")


def methods_from(arguments: argparse.Namespace, usual: Sequence[str] = PAPER_METHODS) -> tuple[Strategy, ...]:
    offered = offered_methods(arguments)
    chosen = checked_methods(usual if arguments.methods is None else arguments.methods, offered)
    if any(method.is_user_method for method in chosen):
        return chosen
    return checked_methods([*chosen, *(method for method in offered.values() if method.is_user_method)])
