"""The menu that saves a map or a chart as it is on the screen, or all of a visitor's pictures as a PowerPoint deck.

`assets/saving.js` holds back each click on a download until the page has run with the title and the maps' windows.
"""

import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

import streamlit as st

from hytasker_core.base.text import listed, shortened
from hytasker_core.figures.deck import deck
from hytasker_core.figures.export import PRINT_FORMATS, MapPicture, picture_file
from hytasker_core.figures.fonts import missing_letters_note
from hytasker_core.figures.picture import Picture, Shape
from hytasker_core.figures.scenes.scene import can_be_played
from hytasker_core.geo.box import Box
from pages.parts import messages
from pages.parts.widgets import bind, download_button, inside_popover, run_script
from pages.state.pictures import PictureState, subject_of
from pages.state.session import Session

_STEM_PREFIX = "hytasker-"
_MENU_PIXELS = 340
_MAX_TITLE_CHARACTERS = 300
_MAX_QUOTED_CHARACTERS = 120
_MAX_WINDOWS = 50
_MAX_LONGITUDE = 3600
"""A map can be dragged round the world, and zoomed out until it shows the world several times."""
_SHAPE_LABELS = {Shape.SLIDE: "Slide, 16:9", Shape.PAPER: "Paper"}
_FORMAT_LABELS = {"html": "HTML, to zoom and pan offline", "gif": "GIF of the day"}


def show_menu(
    session: Session,
    picture: Picture,
    file_stem: str,
    label: str = "Save",
    *,
    kind: str = "",
    more_downloads: Callable[[], None] | None = None,
) -> None:
    """Draw the menu for a picture that is on the screen, and put that picture into the deck.

    Maps get the window of the map that stands nearest to the menu, and the ground that the Streets switch gives.
    `kind` is the picture's place in the deck, and by default `file_stem` without "hytasker-". A page can have one
    menu of each kind. `more_downloads` draws further buttons, such as one for a chart's numbers.
    """
    kind = kind or file_stem.removeprefix(_STEM_PREFIX)
    pictures = session.pictures
    pictures.belong_to([source for source in (session.results, session.scenario.saved_run) if source])
    pictures.record(kind, picture)
    _take_report(pictures, kind)
    with st.container(gap=None, width="content", key=f"save-menu-{kind}"):
        with (
            inside_popover(st.popover(label, type="tertiary")),
            st.container(gap="xsmall", width=_MENU_PIXELS, key=f"save-files-{kind}"),
        ):
            _show_title_box(pictures, kind, picture)
            has_words = _show_look(pictures, kind)
            _show_downloads(session, kind, picture, file_stem, has_words=has_words)
            if more_downloads:
                more_downloads()
            _show_deck_download(session, kind)
            _show_notes(session, kind, picture)
        _answer_report(pictures, kind, has_maps=isinstance(picture, MapPicture))


@contextmanager
def held_downloads(session: Session, kind: str) -> Iterator[None]:
    """Make the downloads that are drawn within wait for any text that was typed just before the click."""
    _take_report(session.pictures, kind)
    with st.container(key=f"save-files-{kind}"):
        yield
    _answer_report(session.pictures, kind, has_maps=False)


def _answer_report(pictures: PictureState, kind: str, *, has_maps: bool) -> None:
    """Run the browser's script. It comes after the buttons, so that the browser has this run's when it is answered."""
    data = {"kind": kind, "hasMaps": has_maps, "answered": pictures.report_serial}
    run_script("saving", key=f"save-script-{kind}", data=data, on_report_change=lambda: None)


def _take_report(pictures: PictureState, kind: str) -> None:
    """Take the maps' windows from what the browser sent, unless that is malformed or older than the last."""
    match st.session_state.get(f"save-script-{kind}", {}).get("report"):
        case {"serial": int(serial), "windows": dict(windows)} if serial > pictures.report_serial:
            boxes = {map_kind: _box_from(sides) for map_kind, sides in list(windows.items())[:_MAX_WINDOWS]}
            pictures.windows = {map_kind: box for map_kind, box in boxes.items() if box}
            pictures.report_serial = serial


def _box_from(sides: object) -> Box | None:
    """The box with these sides, or None unless they are the south, west, north and east of some ground."""
    match sides:
        case [int() | float() as south, int() | float() as west, int() | float() as north, int() | float() as east]:
            if -90 <= south < north <= 90 and -_MAX_LONGITUDE <= west < east <= _MAX_LONGITUDE:
                return Box(south, west, north, east)
    return None


def _show_title_box(pictures: PictureState, kind: str, picture: Picture) -> None:
    # A box in a closed menu may send its old text again, so each result has a box of its own.
    key = f"save-title-{kind}-{zlib.crc32(subject_of(picture).encode())}"

    def retitle(text: str) -> None:
        pictures.retitle(kind, picture, text[:_MAX_TITLE_CHARACTERS])

    st.text_area("Title", height="content", **bind(key, pictures.title_of(kind, picture), retitle))


def _show_look(pictures: PictureState, kind: str) -> bool:
    """Draw the choice of shape, and return whether the picture is to have its title and caption."""

    def choose_shape(shape: Shape) -> None:
        pictures.shape = shape

    with st.container(horizontal=True, vertical_alignment="center", gap="small"):
        # All menus share the shape. Without it in the key, a closed one would send its old choice again.
        binding = bind(f"save-shape-{kind}-{pictures.shape}", pictures.shape, choose_shape)
        st.segmented_control(
            "Shape",
            _SHAPE_LABELS,
            format_func=_SHAPE_LABELS.__getitem__,
            required=True,
            label_visibility="collapsed",
            **binding,
        )
        hint = "Without the title and the caption, for a document that has its own."
        return not st.checkbox("No title", key=f"save-bare-{kind}", help=hint)


def _show_downloads(session: Session, kind: str, picture: Picture, file_stem: str, *, has_words: bool) -> None:
    pictures = session.pictures
    seen = pictures.as_seen(kind, picture, has_ground=session.scenario.view.basemap)
    if not has_words:
        seen = replace(seen, title="", caption="")

    def offer(file_format: str) -> None:
        label = _FORMAT_LABELS.get(file_format, file_format.upper())
        build = partial(picture_file, seen, file_format, pictures.shape)
        download_button(label, f"{file_stem}.{file_format}", build, key=f"{kind}.{file_format}", type="tertiary")

    with st.container(horizontal=True, gap="medium"):
        for file_format in PRINT_FORMATS:
            offer(file_format)
    if isinstance(picture, MapPicture):
        offer("html")
        if can_be_played(picture.scenes):
            offer("gif")


def _show_deck_download(session: Session, kind: str) -> None:
    pictures = session.pictures
    has_ground = session.scenario.view.basemap
    download_button(
        "PowerPoint deck",
        "hytasker.pptx",
        lambda: deck(pictures.deck_pictures(has_ground=has_ground)),
        key=f"{kind}.pptx",
        type="tertiary",
    )
    contents = pictures.deck_contents
    messages.caption(f"It holds {listed(contents, len(contents))}.")


def _show_notes(session: Session, kind: str, picture: Picture) -> None:
    """Say where a file will differ from what the visitor may expect."""
    pictures = session.pictures
    if outdated_title := pictures.outdated_title(kind, picture):
        messages.caption(f"Your title “{shortened(outdated_title, _MAX_QUOTED_CHARACTERS)}” was for another result.")
    if font_note := missing_letters_note(f"{pictures.title_of(kind, picture)} {picture.caption}"):
        messages.caption(font_note)
    if session.scenario.view.basemap and _has_web_tiles(picture):
        messages.caption(
            "These streets come from the web, and cannot go into a file. With a street file on the Data page, they can."
        )


def _has_web_tiles(picture: Picture) -> bool:
    return isinstance(picture, MapPicture) and not all(scene.scenery for scene in picture.scenes)
