"""A PowerPoint deck with a slide for each picture. Titles are real text, and the settings are in the notes."""

import io
from collections.abc import Iterable
from datetime import UTC, datetime
from typing import TYPE_CHECKING, Any, NamedTuple

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.text import printable, shortened
from hytasker_core.figures.layout.sizes import SLIDE_DPI, SLIDE_HEIGHT, SLIDE_WIDTH
from hytasker_core.figures.picture import Picture, Shape

if TYPE_CHECKING:
    from pptx.presentation import Presentation

# PowerPoint's own size of a wide slide, in its units.
_WIDTH = 12_192_000
_HEIGHT = 6_858_000
_UNITS_PER_PAGE_INCH = _WIDTH / SLIDE_WIDTH
_UNITS_PER_POINT = 12_700
_ENLARGEMENT = _UNITS_PER_PAGE_INCH / (72 * _UNITS_PER_POINT)
"""How much larger a slide of the deck is than the page that its picture is drawn on."""
_TITLE_ONLY = "Title Only"
_LAYOUT_TITLE_POINTS = 28
_SPARE_PIXELS = 2
"""Kept above the body, since a frame may stand on its very edge."""
_MAX_PROPERTY_CHARACTERS = 255


class _Body(NamedTuple):
    """A slide's picture without its headline. Lengths are in the page's inches, from the top."""

    png: bytes
    top: float
    headline_points: float


def deck(pictures: Iterable[Picture]) -> bytes:
    """Make a 16:9 .pptx file, with a slide for each picture. Raises `HyTaskerError` if there is none."""
    pictures = list(pictures)
    if not pictures:
        raise HyTaskerError("A deck needs at least one picture. Make a map or a chart first.")
    presentation = _empty_deck()
    _set_properties(presentation, pictures[0].title)
    for picture in pictures:
        _add_slide(presentation, picture)
    _list_notes_master(presentation)
    file = io.BytesIO()
    presentation.save(file)
    return file.getvalue()


def _empty_deck() -> "Presentation":
    """Make a deck without slides, whose master and layouts are widened from python-pptx's 4:3."""
    import pptx  # It is slow to import.
    from pptx.util import Emu

    presentation = pptx.Presentation()
    assert presentation.slide_width is not None
    stretch = _WIDTH / presentation.slide_width
    presentation.slide_width = Emu(_WIDTH)
    presentation.slide_height = Emu(_HEIGHT)
    presentation.element.sldSz.attrib.pop("type", None)  # It says "screen4x3".
    for template in (presentation.slide_master, *presentation.slide_layouts):
        for offset in template.element.xpath("//p:sp//a:xfrm/a:off"):
            offset.x = round(offset.x * stretch)
        for extent in template.element.xpath("//p:sp//a:xfrm/a:ext"):
            extent.cx = round(extent.cx * stretch)
    _style_titles(presentation.slide_master)
    return presentation


def _style_titles(master: Any) -> None:
    """Make all titles bold and flush left. On the master, this gives way to any theme that the user applies."""
    (paragraph,) = master.element.xpath("//p:titleStyle/a:lvl1pPr")
    paragraph.set("algn", "l")
    (letters,) = master.element.xpath("//p:titleStyle/a:lvl1pPr/a:defRPr")
    letters.set("sz", str(100 * _LAYOUT_TITLE_POINTS))
    letters.set("b", "1")


def _set_properties(presentation: "Presentation", title: str) -> None:
    """Replace the properties of python-pptx's template, which name its author and describe an empty 4:3 deck."""
    from pptx.opc.constants import RELATIONSHIP_TYPE

    package = presentation.part.package
    for stale in (RELATIONSHIP_TYPE.EXTENDED_PROPERTIES, RELATIONSHIP_TYPE.THUMBNAIL):
        package.drop_rel(package.relate_to(package.part_related_by(stale), stale))
    properties = presentation.core_properties
    properties.title = shortened(printable(title) or "HyTasker", _MAX_PROPERTY_CHARACTERS)
    properties.author = "HyTasker"
    properties.last_modified_by = "HyTasker"
    properties.comments = ""
    properties.created = datetime.now(UTC)
    properties.modified = datetime.now(UTC)


def _list_notes_master(presentation: "Presentation") -> None:
    """Name the notes' master in the presentation, as PowerPoint does and python-pptx does not."""
    from pptx.opc.constants import RELATIONSHIP_TYPE
    from pptx.oxml import parse_xml
    from pptx.oxml.ns import nsdecls

    link = presentation.part.relate_to(presentation.notes_master.part, RELATIONSHIP_TYPE.NOTES_MASTER)
    entry = f'<p:notesMasterIdLst {nsdecls("p", "r")}><p:notesMasterId r:id="{link}"/></p:notesMasterIdLst>'
    (slide_masters,) = presentation.element.xpath("p:sldMasterIdLst")
    slide_masters.addnext(parse_xml(entry))


def _add_slide(presentation: "Presentation", picture: Picture) -> None:
    body = _body_of(picture)
    slide = presentation.slides.add_slide(presentation.slide_layouts.get_by_name(_TITLE_ONLY))
    _write_title(slide.shapes.title, printable(picture.title), body)
    top = round(body.top * _UNITS_PER_PAGE_INCH)
    image = slide.shapes.add_picture(io.BytesIO(body.png), 0, top, _WIDTH, _HEIGHT - top)
    (description,) = image.element.xpath("p:nvPicPr/p:cNvPr")
    description.set("descr", printable(picture.alt_text or picture.title))
    if picture.notes:
        slide.notes_slide.notes_text_frame.text = printable(picture.notes)


def _write_title(placeholder: Any, title: str, body: _Body) -> None:
    """Put the title in the room that the page left for it. It was measured in a wider font than PowerPoint's."""
    from pptx.enum.text import MSO_ANCHOR, MSO_AUTO_SIZE

    from hytasker_core.figures.layout.page import MARGIN

    if not title:
        placeholder.element.getparent().remove(placeholder.element)  # An empty one would show its prompt.
        return
    margin = round(MARGIN * _UNITS_PER_PAGE_INCH)
    placeholder.left = margin
    placeholder.top = margin
    placeholder.width = _WIDTH - 2 * margin
    placeholder.height = round(body.top * _UNITS_PER_PAGE_INCH) - margin
    frame = placeholder.text_frame
    frame.text = title
    frame.margin_left = 0
    frame.margin_right = 0
    frame.margin_top = 0
    frame.margin_bottom = 0
    frame.word_wrap = True
    frame.vertical_anchor = MSO_ANCHOR.MIDDLE
    frame.auto_size = MSO_AUTO_SIZE.TEXT_TO_FIT_SHAPE
    (run,) = frame.paragraphs[0].runs
    whole_points = max(int(body.headline_points * _ENLARGEMENT), 1)
    run.font.size = whole_points * _UNITS_PER_POINT


def _body_of(picture: Picture) -> _Body:
    """Draw a picture as a slide, and cut off its headline."""
    from PIL import Image

    from hytasker_core.figures.printing import print_style  # Matplotlib is slow to import.

    whole = io.BytesIO()
    with print_style():
        page = picture.page(Shape.SLIDE)
        page.figure.savefig(whole, format="rgba", dpi=SLIDE_DPI, facecolor="white")
    width = round(SLIDE_WIDTH * SLIDE_DPI)
    height = round(SLIDE_HEIGHT * SLIDE_DPI)
    top = int(page.head_height * SLIDE_DPI) - _SPARE_PIXELS
    image = Image.frombytes("RGBA", (width, height), whole.getvalue()).convert("RGB")
    png = io.BytesIO()
    image.crop((0, top, width, height)).save(png, "png")
    return _Body(png.getvalue(), top / SLIDE_DPI, page.headline.points)
