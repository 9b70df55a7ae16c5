"""The flags that save a command's result as a picture: --figure, and with it --shape and --title."""

import argparse
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.cli.printing import print_warnings
from hytasker_core.figures.deck import deck
from hytasker_core.figures.export import font_warnings, format_of, picture_file
from hytasker_core.figures.picture import Picture, Shape


def add_figure_flags(parser: argparse.ArgumentParser, subject: str, formats: Sequence[str]) -> None:
    """Add the flags. `subject` is what the command draws, such as "the maps"."""
    parser.add_argument("--figure", type=Path, metavar="FILE", help=f"write {subject}: .{', .'.join(formats)}")
    parser.add_argument(
        "--shape",
        type=str.lower,
        choices=[shape.value for shape in Shape],
        help="the figure's shape (default: paper); a slide is 16:9, as a .pptx always is",
    )
    parser.add_argument("--title", metavar="TEXT", help='a headline for the figure, or "" for none')


def figure_format(arguments: argparse.Namespace, formats: Sequence[str]) -> str | None:
    """Give the figure's format, or None if none is wanted. It checks the flags, so call it before any work."""
    if arguments.figure:
        return format_of(arguments.figure, formats)
    for flag in ("shape", "title"):
        if getattr(arguments, flag) is not None:
            raise HyTaskerError(f"--{flag} is for a figure. Name its file with --figure.")
    return None


def figure_file(arguments: argparse.Namespace, file_format: str, picture: Picture, *more_slides: Picture) -> bytes:
    """Draw the picture as the flags ask, and warn of letters that no font has. Only a deck has `more_slides`."""
    if arguments.title is not None:
        picture = replace(picture, title=arguments.title)
    shape = Shape(arguments.shape or Shape.PAPER)
    print_warnings(font_warnings(picture, file_format, shape))
    if more_slides:
        return deck([picture, *more_slides])
    return picture_file(picture, file_format, shape)
