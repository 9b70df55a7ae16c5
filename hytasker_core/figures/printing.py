"""What all print figures share: the page, its caption and its file formats."""

import io
import re
import textwrap
import threading
import warnings
from collections.abc import Callable

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from hytasker_core.figures.palette import PRINT_INK

WIDTH_INCHES = 7.0
_CAPTION_CHARACTERS = 104
_CAPTION_LINE_INCHES = 0.17
_FINE_POINT = re.compile(rb"(?m)^([ML] -?\d+\.\d\d)\d*( -?\d+\.\d\d)\d* $")
"""Streets fill an SVG file with points, each given to a millionth."""
# Matplotlib's settings and font cache belong to the whole process.
_one_at_a_time = threading.Lock()


def printed(draw: Callable[[], Figure], file_format: str, dpi: int = 300) -> bytes:
    """Draw a figure and give it as "png", "svg" or "pdf"."""
    file = io.BytesIO()
    style = {
        "text.parse_math": False,
        "text.color": PRINT_INK,
        "font.size": 11,
        "pdf.fonttype": 42,
        "svg.fonttype": "none",
        "svg.hashsalt": "hytasker",
    }
    with _one_at_a_time, matplotlib.rc_context(style), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph .* missing")
        draw().savefig(file, format=file_format, dpi=dpi, facecolor="white")
    return _FINE_POINT.sub(rb"\1\2", file.getvalue()) if file_format == "svg" else file.getvalue()


def captioned_page(height_inches: float, caption: str) -> tuple[Figure, float]:
    """Give a page with room for `height_inches` above the caption, and the caption's own height."""
    lines = textwrap.wrap("".join(letter if letter.isprintable() else " " for letter in caption), _CAPTION_CHARACTERS)
    caption_inches = _CAPTION_LINE_INCHES * len(lines) + 0.1
    figure = Figure(figsize=(WIDTH_INCHES, height_inches + caption_inches))
    figure.text(0.08, 0.06, "\n".join(lines), fontsize=9, va="bottom", transform=figure.dpi_scale_trans)
    return figure, caption_inches


def plain_panel(axes: Axes, title: str) -> None:
    axes.set_title(title, loc="left", fontsize=11, weight="bold")
    axes.tick_params(labelsize=9)
    axes.spines[["top", "right"]].set_visible(False)
    axes.set_axisbelow(True)
    axes.grid(axis="y", alpha=0.3)


def legend_label(text: str) -> str:
    """Matplotlib would leave out a label that begins with an underscore."""
    return f"\u200b{text}" if text.startswith("_") else text
