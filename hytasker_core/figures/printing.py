"""The look of all matplotlib figures, and saving one to a file."""

import io
import logging
import re
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import matplotlib
from matplotlib.figure import Figure

from hytasker_core.figures.palette import PRINT_INK

FAINT_INK = "#5A5F68"
_STYLE = {
    "text.parse_math": False,  # "$" is a currency.
    "text.color": PRINT_INK,
    "text.hinting": "none",  # Text is as wide as it was measured, at any resolution.
    "font.family": ["sans-serif"],
    "font.sans-serif": ["DejaVu Sans", "Verdana", "Arial"],  # The others are for viewers of an SVG file that lack it.
    "font.size": 11,
    "pdf.fonttype": 42,  # TrueType, which can be edited.
    "svg.fonttype": "none",  # Text stays text.
    "svg.hashsalt": "hytasker",  # The same ids in every run.
}
_SVG_POINT = re.compile(rb"(?m)^([ML] -?\d+\.\d\d)\d*( -?\d+\.\d\d)\d* $")
"""A point of an SVG path. The groups hold its coordinates, cut to two decimals."""
_matplotlib_lock = threading.RLock()
"""Matplotlib's settings and font cache belong to the whole process, so only one thread draws at a time."""


@contextmanager
def print_style() -> Iterator[None]:
    """Put the project's style in force, for making figures and saving them."""
    with _matplotlib_lock, matplotlib.rc_context(_STYLE), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph .* missing")  # `fonts.missing_letters_note` says that better.
        with _quiet("matplotlib.font_manager"), _quiet("fontTools"):  # They tell of each font that has no bold.
            yield


@contextmanager
def _quiet(logger_name: str) -> Iterator[None]:
    logger = logging.getLogger(logger_name)
    level = logger.level
    logger.setLevel(logging.ERROR)
    try:
        yield
    finally:
        logger.setLevel(level)


def render_figure(draw: Callable[[], Figure], file_format: str, dpi: int = 300) -> bytes:
    """Call `draw` with the project's style in force, and give its figure as a "png", "svg" or "pdf" file."""
    file = io.BytesIO()
    with print_style():
        draw().savefig(file, format=file_format, dpi=dpi, facecolor="white")
    if file_format == "svg":
        # Streets have many points, each written with six decimals. Cutting them to two shrinks the file.
        return _SVG_POINT.sub(rb"\1\2", file.getvalue())
    return file.getvalue()
