"""What all matplotlib figures share: the page, its caption, the look of a chart, and saving to a file."""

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
_CAPTION_LINE_CHARACTERS = 104
_CAPTION_LINE_INCHES = 0.17
_SVG_POINT = re.compile(rb"(?m)^([ML] -?\d+\.\d\d)\d*( -?\d+\.\d\d)\d* $")
"""A point of an SVG path. The groups hold its coordinates, cut to two decimals."""
_matplotlib_lock = threading.Lock()
"""Matplotlib's settings and font cache belong to the whole process, so only one thread draws at a time."""


def render_figure(draw: Callable[[], Figure], file_format: str, dpi: int = 300) -> bytes:
    """Call `draw` with the project's style in force, and give its figure as a "png", "svg" or "pdf" file."""
    file = io.BytesIO()
    style = {
        "text.parse_math": False,  # "$" is a currency.
        "text.color": PRINT_INK,
        "font.size": 11,
        "pdf.fonttype": 42,  # TrueType, which can be edited.
        "svg.fonttype": "none",  # Text stays text.
        "svg.hashsalt": "hytasker",  # The same ids in every run.
    }
    with _matplotlib_lock, matplotlib.rc_context(style), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph .* missing")
        draw().savefig(file, format=file_format, dpi=dpi, facecolor="white")
    if file_format == "svg":
        # Streets have many points, each written with six decimals. Cutting them to two shrinks the file.
        return _SVG_POINT.sub(rb"\1\2", file.getvalue())
    return file.getvalue()


def captioned_page(height_inches: float, caption: str) -> tuple[Figure, float]:
    """Give a page with `height_inches` of room above the caption, and the caption's height in inches."""
    unprintable_to_space = {ord(letter): " " for letter in caption if not letter.isprintable()}
    lines = textwrap.wrap(caption.translate(unprintable_to_space), _CAPTION_LINE_CHARACTERS)
    caption_inches = _CAPTION_LINE_INCHES * len(lines) + 0.1
    figure = Figure(figsize=(WIDTH_INCHES, height_inches + caption_inches))
    figure.text(0.08, 0.06, "\n".join(lines), fontsize=9, va="bottom", transform=figure.dpi_scale_trans)
    return figure, caption_inches


def style_panel(axes: Axes, title: str) -> None:
    """Give a chart its title, faint horizontal grid lines, and no frame at the top or right."""
    axes.set_title(title, loc="left", fontsize=11, weight="bold")
    axes.tick_params(labelsize=9)
    axes.spines[["top", "right"]].set_visible(False)
    axes.set_axisbelow(True)
    axes.grid(axis="y", alpha=0.3)


def legend_label(text: str) -> str:
    """Put a zero-width space before a label that begins with an underscore, which matplotlib would leave out."""
    if text.startswith("_"):
        return f"\u200b{text}"
    return text
