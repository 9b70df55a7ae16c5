"""Streets in the browser: from upload to four maps, and in a saved page."""

from playwright.sync_api import expect

from tests.browser.driving import choose_view
from tests.support.cities import as_files
from tests.support.map_pixels import river_at
from tests.support.towns import river_town


def test_from_a_street_file_to_four_linked_maps_and_a_saved_page(new_visitor, tmp_path):
    town, people = river_town()
    towers, calls = as_files(people, tmp_path)
    visitor, fetched = new_visitor().open("data"), []
    page = visitor.page
    visitor.until(lambda: page.evaluate("window.hytaskerGround?.paints"))  # The sample's own streets come first.
    page.on("request", lambda request: request.url.endswith(".json") and fetched.append(request.url))
    assert "In use: town (made-up people)" in visitor.upload("Streets", town.save(tmp_path)).text()
    assert "usual way between two towers" in visitor.upload("Towers", towers).upload("Calls", calls).text()
    assert len(visitor.download("Distances").splitlines()) > 14 * 13
    visitor.outside_requests.clear()
    visitor.click("Choose an area")
    visitor.until(lambda: river_at(visitor.maps(2)[1].locator(".leaflet-container")))

    assert "On foot" in visitor.go_to("Compare").click("The methods, and").text()
    left, right, *_ = (frame.locator(".leaflet-container") for frame in visitor.maps(4))
    before = visitor.until(lambda: river_at(right))
    expect(right).to_contain_text("OpenStreetMap")
    paints = page.evaluate("hytaskerGround.paints")
    assert "By car" in visitor.slide("Budget", -3).click("Drive").text()
    assert "travel=drive" in page.url

    left.hover(position={"x": 60, "y": 200})
    box = left.bounding_box()
    page.mouse.down()
    page.mouse.move(box["x"] + 140, box["y"] + 200, steps=8)
    assert abs(river_at(right) - before - 80) < 3
    page.mouse.up()
    assert (page.evaluate("hytaskerGround.paints"), len(fetched), visitor.outside_requests) == (paints, 1, [])

    choose_view(visitor, "Streets", "Streets")  # The maps are built anew, at the same zoom.
    visitor.until(lambda: all(river_at(frame.locator(".leaflet-container")) for frame in visitor.maps(4)[:2]))

    (tmp_path / "maps.html").write_bytes(visitor.click("Save maps").download("HTML"))
    reader = new_visitor(color_scheme="dark")
    reader.page.goto((tmp_path / "maps.html").as_uri())
    reader.until(lambda: river_at(reader.page.locator(".leaflet-container").last, "dark"))
    assert reader.outside_requests == []
