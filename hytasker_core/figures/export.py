"""Save a picture, which is maps or a chart, as a file."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.figures.deck import deck
from hytasker_core.figures.fonts import missing_letters_note
from hytasker_core.figures.layout.sizes import SLIDE_DPI
from hytasker_core.figures.maps.map_picture import COUNT_NOTE, MapPicture
from hytasker_core.figures.maps.slide_grid import slide_grid
from hytasker_core.figures.maps.web_page import web_page
from hytasker_core.figures.picture import Picture, Shape

__all__ = [
    "CHART_FORMATS",
    "COUNT_NOTE",
    "MAP_FORMATS",
    "PRINT_FORMATS",
    "MapPicture",
    "font_warnings",
    "format_of",
    "picture_file",
    "slide_grid",
]

PRINT_FORMATS = ("png", "svg", "pdf")
CHART_FORMATS = (*PRINT_FORMATS, "pptx")
MAP_FORMATS = (*PRINT_FORMATS, "html", "pptx", "gif")
_FORMATS_WITH_LIVE_TEXT = ("svg", "html")
"""Their text is drawn by the viewer, in the fonts that the viewer has."""
_DPI = {Shape.PAPER: 300, Shape.SLIDE: SLIDE_DPI}


def format_of(path: Path, formats: Sequence[str] = MAP_FORMATS) -> str:
    """Give a file's format from its extension. Raises `HyTaskerError` if that is not among `formats`."""
    ending = path.suffix.lower().removeprefix(".")
    if ending not in formats:
        raise HyTaskerError(f"Cannot tell what to write to {path}. End its name in .{', .'.join(formats)}.")
    return ending


def picture_file(picture: Picture, file_format: str, shape: Shape = Shape.PAPER) -> bytes:
    """Draw a picture as a file in one of the `CHART_FORMATS`, or maps in one of the `MAP_FORMATS`.

    A deck is always a slide, and a web page takes the shape of the browser. A GIF plays the maps' day.
    """
    if file_format == "pptx":
        return deck([picture])
    if file_format in PRINT_FORMATS:
        from hytasker_core.figures.printing import render_figure  # Matplotlib is slow to import.

        return render_figure(lambda: picture.figure(shape), file_format, _DPI[shape])
    if isinstance(picture, MapPicture) and file_format == "html":
        return web_page(
            picture.scenes, picture.notes, picture.title, window=picture.window, has_ground=picture.has_ground
        )
    if isinstance(picture, MapPicture) and file_format == "gif":
        from hytasker_core.figures.animation import day_gif  # Pillow is slow to import.

        return day_gif(picture, shape)
    raise HyTaskerError(f"This picture cannot be saved as .{file_format}. Choose .{', .'.join(CHART_FORMATS)}.")


def font_warnings(picture: Picture, file_format: str, shape: Shape = Shape.PAPER) -> list[str]:
    """Give a warning if the picture's file would have letters that no font on this computer can draw."""
    if file_format in _FORMATS_WITH_LIVE_TEXT:
        return []
    if file_format == "pptx":
        picture = replace(picture, title="", caption="")  # A deck has these two as text.
    if shape == Shape.SLIDE:
        picture = replace(picture, caption="")
    if note := missing_letters_note(picture.words):
        return [note]
    return []
