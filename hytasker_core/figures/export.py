"""Maps as files."""

from collections.abc import Sequence
from pathlib import Path

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.figures.maps.web_page import web_page
from hytasker_core.figures.scenes.scene import Scene

PRINT_FORMATS = ("png", "svg", "pdf")
MAP_FORMATS = (*PRINT_FORMATS, "html")
COUNT_NOTE = "A task is a reading at a cell tower. A number counts several."


def format_of(path: Path, formats: Sequence[str] = MAP_FORMATS) -> str:
    ending = path.suffix.lower().removeprefix(".")
    if ending not in formats:
        raise HyTaskerError(f"Cannot tell what to write to {path}. End its name in .{', .'.join(formats)}.")
    return ending


def map_file(scenes: Sequence[Scene], caption: str, file_format: str, headline: str = "") -> bytes:
    caption = caption and f"{caption} {COUNT_NOTE}"
    if file_format == "html":
        return web_page(scenes, caption, headline)
    # Matplotlib takes half a second to import, and most visits never need it.
    from hytasker_core.figures.maps.print_map import print_map
    from hytasker_core.figures.printing import printed

    return printed(lambda: print_map(scenes, caption, headline), file_format)
