"""Save maps as pictures or as a web page. A scene says what one map shows."""

from collections.abc import Sequence
from pathlib import Path

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.figures.maps.web_page import web_page
from hytasker_core.figures.scenes.scene import Scene
from hytasker_core.reports.mode_wording import FROM_CALLS

PRINT_FORMATS = ("png", "svg", "pdf")
MAP_FORMATS = (*PRINT_FORMATS, "html")
COUNT_NOTE = FROM_CALLS.count_note
"""Explains a map's symbols, and the counts in them."""


def format_of(path: Path, formats: Sequence[str] = MAP_FORMATS) -> str:
    """Give a file's format from its extension. Raises `HyTaskerError` if that is not among `formats`."""
    ending = path.suffix.lower().removeprefix(".")
    if ending not in formats:
        raise HyTaskerError(f"Cannot tell what to write to {path}. End its name in .{', .'.join(formats)}.")
    return ending


def map_file(scenes: Sequence[Scene], caption: str, file_format: str, headline: str = "") -> bytes:
    """Draw the scenes side by side, as a file in one of the `MAP_FORMATS`. An empty caption gives a bare figure."""
    if caption:
        caption = f"{caption} {COUNT_NOTE}"
    if file_format == "html":
        return web_page(scenes, caption, headline)
    # Matplotlib takes half a second to import, and most visits never need it.
    from hytasker_core.figures.maps.print_map import print_map
    from hytasker_core.figures.printing import render_figure

    return render_figure(lambda: print_map(scenes, caption, headline), file_format)
