"""Decks, and the flags and arguments that ask for slides."""

import io
from dataclasses import replace

import pptx
import pytest
from PIL import Image
from pptx.enum.shapes import PP_PLACEHOLDER

from hytasker_core import HyTaskerError, Settings, compare, sample_city, save_figure
from hytasker_core.figures.charts.comparison import bars_picture
from hytasker_core.figures.deck import deck

SMALL = ("--tasks", 10, "--workers", 40, "--budget", 30)


@pytest.fixture(scope="module")
def comparison():
    return compare(sample_city(), Settings(tasks=10, workers=40, budget=30), ["opp"])


def test_a_run_gives_a_deck_with_real_titles_and_notes(hytasker):
    printed = hytasker("run", *SMALL, "--methods", "opp,hytasker", "--figure", "a.pptx", "--title", "Ours & <theirs>")
    presentation = pptx.Presentation("a.pptx")
    assert presentation.slide_width * 9 == presentation.slide_height * 16
    assert [slide.shapes.title.text for slide in presentation.slides] == [
        "Ours & <theirs>",
        "Who did the tasks, and where the money went",
        "Tasks done, by how the money is split",
    ]
    for slide in presentation.slides:
        title, image = slide.shapes
        assert title.placeholder_format.type == PP_PLACEHOLDER.TITLE
        assert title.top + title.height <= image.top < image.top + image.height <= presentation.slide_height
        assert image.width / image.height == pytest.approx(image.image.size[0] / image.image.size[1], rel=1e-3)
        assert "HyTasker" in image.element.xpath(".//p:cNvPr/@descr")[0]
        assert printed.splitlines()[0] in slide.notes_slide.notes_text_frame.text
    assert presentation.core_properties.last_modified_by == "HyTasker"


def test_a_title_is_not_in_the_image_and_may_hold_anything(comparison):
    bars = bars_picture(comparison)
    titles = ["Odd\x00\x0b one\n\ud800\uffffout", "Another", "word " * 100, ""]
    pictures = [replace(bars, title=title, caption=title) for title in titles]
    odd, other, long, untitled = pptx.Presentation(io.BytesIO(deck(pictures))).slides
    assert odd.shapes.title.text == odd.notes_slide.notes_text_frame.text == "Odd one out"
    assert odd.shapes[1].image.blob == other.shapes[1].image.blob
    assert long.shapes.title.text_frame.paragraphs[0].runs[0].font.size.pt < 14
    assert untitled.shapes.title is None
    with pytest.raises(HyTaskerError, match="at least one picture"):
        deck([])


def test_a_sweep_is_saved_as_a_slide_with_its_headline(hytasker, tmp_path):
    flags = ("--values", "10,30", "--repeats", 2, "--methods", "opp,par", "--shape", "slide", "--figure", "a.svg")
    headline = hytasker("sweep", "budget", *SMALL, *flags).splitlines()[-1]
    svg = (tmp_path / "a.svg").read_text("utf-8")
    assert 'width="576pt" height="324pt"' in svg
    assert headline[:30] in svg
    assert "Recruiting time" not in svg


@pytest.mark.parametrize("flag", [("--shape", "slide"), ("--title", "")])
def test_a_shape_or_a_title_needs_a_figure(hytasker, flag):
    assert "Name its file with --figure" in hytasker("run", *flag, fails=True)


def test_the_library_takes_a_shape_and_a_title(comparison, tmp_path):
    save_figure(comparison, tmp_path / "a.svg")
    save_figure(comparison, tmp_path / "b.svg", title="Mine")
    usual, titled = ((tmp_path / name).read_text("utf-8") for name in ("a.svg", "b.svg"))
    assert comparison.summary()[:20] in usual
    assert comparison.summary()[:20] not in titled
    assert ">Mine<" in titled
    save_figure(comparison, tmp_path / "a.gif", shape="slide")
    with Image.open(tmp_path / "a.gif") as gif:
        assert (gif.width * 9, gif.is_animated) == (gif.height * 16, True)
    with pytest.raises(HyTaskerError, match="paper or slide"):
        save_figure(comparison, tmp_path / "a.png", shape="wide")
