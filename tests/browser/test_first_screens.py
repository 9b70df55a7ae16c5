"""What each page shows without a click or a scroll."""

import pytest
from playwright.sync_api import expect

from hytasker_core.experiments.examples import EXAMPLES
from tests.browser.driving import drawn

# Each pair of solid symbols whose shapes or counts overlap by more than a pixel each way.
HIDDEN = """() => {
  const solid = [...document.querySelectorAll(".mark svg")].filter(s => !s.firstChild.hasAttribute("fill-opacity"));
  const parts = solid.flatMap((symbol, at) => [...symbol.querySelectorAll("polygon, .beside")].map(part => {
    const { left, right, top, bottom, height } = part.getBoundingClientRect();
    const leading = part.matches("text") ? height / 5 : 0;
    return { at, left, right, top: top + leading, bottom: bottom - leading };
  }));
  const overlap = (a, b, low, high) => Math.min(a[high], b[high]) - Math.max(a[low], b[low]) > 1;
  const hides = (a, b) => a.at < b.at && overlap(a, b, "left", "right") && overlap(a, b, "top", "bottom");
  return [solid.length, parts.flatMap(a => parts.filter(b => hides(a, b))).length];
}"""


def whole_maps(visitor, count):
    height = visitor.page.viewport_size["height"]
    boxes = [frame.frame_element().bounding_box() for frame in visitor.maps(count)]
    return [box for box in boxes if box["y"] + box["height"] <= height and min(box["width"], box["height"]) >= 220]


def test_compare_opens_on_its_maps_at_each_size_and_no_symbol_hides_another(new_visitor):
    visitor = new_visitor(width=1440, height=900).open()
    page = visitor.page
    assert (len(whole_maps(visitor, 4)), "Money is not the limit" in visitor.text()) == (4, False)
    expect(page.locator("div.legend").first).to_be_in_viewport(ratio=1)
    expect(page.locator(".map-heading").last).to_contain_text("Both, by plan (HyTasker) 69 of 90 tasks, $")
    assert page.get_by_test_id("stHeading").first.inner_text().startswith("Mixing pays")
    visitor.maps(4)[0].evaluate("window.isFirst = true")
    assert visitor.slide("Budget", 1).maps(4)[0].evaluate("window.isFirst")
    for width, height, whole in ((1280, 720, 4), (390, 844, 1)):
        page.set_viewport_size({"width": width, "height": height})
        visitor.until(lambda whole=whole: len(whole_maps(visitor, 4)) >= whole)
        for frame in visitor.settle().maps(4):
            symbols, hidden = frame.evaluate(HIDDEN)
            assert (symbols > 50, hidden) == (True, 0)
    assert len({frame.frame_element().bounding_box()["x"] for frame in visitor.maps(4)}) == 1


@pytest.mark.parametrize("example", [example.title for example in EXAMPLES.values()])
def test_every_example_is_whole_on_a_projector(new_visitor, example):
    visitor = new_visitor(width=1280, height=720).open().click(example)
    page = visitor.page
    assert len(whole_maps(visitor, 4)) == 4
    for name in ("Present", "Save maps", "Save chart", "Is this luck?", "When does mixing pay?"):
        expect(page.get_by_role("button", name=name)).to_be_in_viewport(ratio=0.99)
    expect(page.locator(".splits svg")).to_be_in_viewport(ratio=0.99)
    assert page.locator(".map-heading").evaluate_all("all => all.every(one => one.scrollWidth <= one.clientWidth)")


def test_a_slider_changes_the_marks_and_nothing_else_even_on_a_crowded_map(new_visitor):
    visitor = new_visitor().open("?v=1&tasks=300&budget=100&methods=opp,par&layers=routes,recruits")
    _, frame = visitor.maps(2)
    frame.evaluate("map.setZoom(map.getZoom() - 0.5); window.fewest = Infinity")
    frame.evaluate(
        """(function watch() {
          fewest = Math.min(fewest, document.querySelectorAll(".mark").length);
          requestAnimationFrame(watch);
        })()"""
    )
    before, zoom = drawn(frame), frame.evaluate("map.getZoom()")
    visitor.slide("Budget", -3).until(lambda: drawn(frame) != before)
    assert (frame.evaluate("fewest") > 50, frame.evaluate("map.getZoom()"), frame.evaluate(HIDDEN)[1]) == (
        True,
        zoom,
        0,
    )


@pytest.mark.parametrize(
    ("path", "pictures", "words"),
    [
        ("experiments", [".gain-map"], "150 of 150 scenarios played"),
        ("experiments?v=1", [".js-plotly-plot"], "25 of 25 scenarios played"),
        ("how_it_works", ["iframe"], "90 tasks, $300"),
        ("plan", ["iframe", ".js-plotly-plot"], "app users"),
        ("dispatch", ["iframe"], "An example day"),
        ("data", ["iframe"], "In use: Made-up town"),
    ],
)
def test_every_other_page_opens_on_its_picture(new_visitor, path, pictures, words):
    visitor = new_visitor(width=1440, height=900).open(path)
    visitor.until(lambda: words in visitor.text())
    for width, height in ((1440, 900), (1280, 720)):
        visitor.page.set_viewport_size({"width": width, "height": height})
        for picture in pictures:
            expect(visitor.page.locator(picture).locator("visible=true").first).to_be_in_viewport(ratio=0.99)
    assert visitor.outside_requests == []
    if path == "plan":  # Its button lies far down, and the page that it leads to must open at the top.
        assert "does it for nothing" in visitor.text()
        expect(visitor.click("Rehearse the day").page.get_by_role("heading", name="nobody sent")).to_be_in_viewport()
        expect(visitor.page.get_by_test_id("stSidebar")).to_be_hidden()
