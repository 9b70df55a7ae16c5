import json
import re
from collections import Counter
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

from hytasker_core import Settings, compare, load, sample_city
from hytasker_core.loading.sample import Sample, bundled
from tests.browser.driving import choose_view, drawn
from tests.cities import AWKWARD_TEXT, as_files, random_city
from tests.shared_files import SHARED

SHAPES = {"opportunistic": "circle", "participatory": "square", "undone": "cross"}


def expected(dataset, methods=("opp", "par", "bp-hybrid", "hytasker"), **settings):
    table = compare(dataset, Settings(**settings), methods).table()
    return [+Counter({shape: row[status] for status, shape in SHAPES.items()}) for _, row in table.iterrows()]


def shows(visitor, wanted):
    visitor.until(lambda: [drawn(frame) for frame in visitor.maps(len(wanted))] == wanted)
    return True


def upload_city(visitor, towers, calls):
    visitor.go_to("Data").upload("Towers", towers).upload("Calls", calls)
    visitor.until(lambda: "Rename" in visitor.text())
    return visitor.go_to("Compare")


def view_of(frame):
    return frame.evaluate("[map.getCenter().lat, map.getCenter().lng, map.getZoom()]")


def test_the_first_page_shows_four_maps_with_no_click_and_no_internet(visitor):
    assert shows(choose_view(visitor.open(), "Routes"), expected(bundled(Sample.TOWN), budget=100))
    assert ("Made-up town and people" in visitor.text(), visitor.outside_requests) == (True, [])
    assert shows(visitor.click("Show the Abidjan sample"), expected(sample_city(), budget=100))
    visitor.until(lambda: "HyTasker+" in visitor.page.locator(".bars").first.text_content())
    assert {request.url.split("/")[2] for request in visitor.outside_requests} == {"tile.openstreetmap.org"}
    assert visitor.outside_requests[0].headers["referer"] == visitor.address + "/"
    visitor.click("Methods").click("The paper's map figure").until(lambda: drawn(visitor.maps(4)[0])["diamond"])
    choose_view(visitor, "Opportunistic candidates", "Participatory candidates")
    assert shows(visitor, expected(sample_city(), tasks=60))


@pytest.mark.thorough
@pytest.mark.parametrize("city", ["new-york" if SHARED.is_dir() else "made-up"])
def test_upload_a_city_and_move_the_budget(new_visitor, tmp_path, city):
    if city == "made-up":
        towers, calls = as_files(random_city(0, towers=40, users=60, lattice=30), tmp_path)
    else:
        towers, calls = (SHARED / "data/cities" / city / name for name in ("towers.csv", "calls.csv"))
    dataset = load(calls, towers)
    methods = ("opp", "hytasker")
    visitor = upload_city(new_visitor().open("data?methods=opp,hytasker&seed=3&budget=300"), towers, calls)
    assert shows(visitor, before := expected(dataset, methods, seed=3, budget=300))
    assert shows(visitor.slide("Budget", -2), after := expected(dataset, methods, seed=3, budget=200))
    assert before != after
    assert shows(visitor.go_to("How it works").go_to("Compare"), after)

    other = new_visitor().open("?" + visitor.page.url.partition("?")[2])
    assert re.search("made with uploaded files.*calls.csv, towers.csv", other.text())
    assert shows(other, expected(sample_city(), methods, seed=3, budget=200))
    assert shows(upload_city(other, towers, calls), after)
    assert "made with uploaded files" not in other.text()


@pytest.mark.thorough
def test_layers_and_maps_change_without_running_the_methods_again(visitor):
    visitor.open("?budget=150&maps=hytasker")
    assert "From history alone" in visitor.click("The methods, and").text()
    run = json.loads(visitor.settle().download("Run file"))
    (frame,) = choose_view(visitor, "Recruits", "Routes").maps(1)
    visitor.until(lambda: drawn(frame)["triangle"])
    assert drawn(frame)["star"] == len(run["results"][3]["recruited"])
    assert drawn(frame)["triangle"] == sum(route["km"] > 0 for route in run["results"][3]["routes"])
    assert len(choose_view(visitor, "HyTasker+").maps(2)) == 2
    assert json.loads(visitor.download("Run file")) == run  # The running times too.


@pytest.mark.thorough
def test_maps_move_together_and_a_link_restores_settings_and_view(new_visitor):
    first = new_visitor().open("?methods=opp,par&tasks=30")
    choose_view(first.slide("Acceptance rate", -1).click("New scenario"), "Routes", "Streets")
    left, right = first.maps(2)
    start = view_of(left)
    left.locator(".leaflet-control-zoom-in").click()
    first.until(lambda: "#map=" in first.page.url)
    assert view_of(right) == pytest.approx([*start[:2], start[2] + 1], abs=0.001)

    second = new_visitor().open("?" + first.page.url.partition("?")[2])
    assert shows(second, [drawn(left), drawn(right)])
    assert second.text().count("μ 0.95") == 1
    assert view_of(second.maps(2)[0]) == pytest.approx(view_of(left), abs=0.001)
    assert second.outside_requests == []


@pytest.mark.thorough
def test_a_bad_link_or_setting_gets_a_message_and_can_be_mended(visitor):
    assert "Tasks (T) must be a whole number from 1 to 2,000" in visitor.open("?tasks=1000000000").text()
    visitor.click("More").page.get_by_role("spinbutton", name="Lowest task limit").fill("7")
    visitor.page.keyboard.press("Enter")
    assert "The lowest task limit, 7, is above the highest, 5" in visitor.settle().text()
    assert len(visitor.click("Reset to the paper's").maps(4)) == 4


@pytest.mark.thorough
def test_the_presentation_fits_one_screen_and_a_key_changes_the_budget(visitor):
    visitor.open("?methods=opp,par,bp-hybrid,hytasker&budget=100").click("Present")
    caption = visitor.page.get_by_test_id("stCaptionContainer").last
    for width, height, key, budget in ((1920, 1080, "ArrowRight", 150), (1280, 720, "ArrowLeft", 100)):
        visitor.page.set_viewport_size({"width": width, "height": height})
        visitor.page.keyboard.press(key)
        expect(caption).to_contain_text(f"budget ${budget},")
        boxes = [frame.frame_element().bounding_box() for frame in visitor.settle().maps(4)]
        assert all(box["y"] + box["height"] <= height and box["height"] > height / 4 for box in boxes)
        expect(visitor.page.locator(".legend")).to_be_in_viewport(ratio=1)
        expect(caption).to_be_in_viewport(ratio=0.9)
    expect(visitor.page.get_by_test_id("stSidebar")).to_be_hidden()
    expect(visitor.click("Leave").page.get_by_test_id("stSidebar")).to_be_visible()


def test_every_download_and_the_reopened_run(new_visitor, tmp_path):
    wanted = expected(sample_city(), ["par", "hytasker"], budget=100)
    visitor = new_visitor().open("?budget=100&methods=par,hytasker&difference=par,hytasker")
    assert drawn(visitor.maps(3)[2])["diamond"] > 0
    assert visitor.download("Tasks as CSV").count(b"\n") == 181
    (tmp_path / "run.json").write_bytes(visitor.download("Run file"))
    visitor.click("Save maps")
    assert visitor.download("PNG").startswith(b"\x89PNG")
    assert visitor.download("PDF").startswith(b"%PDF")
    assert "(b) HyTasker" in "".join(ElementTree.fromstring(visitor.download("SVG")).itertext())
    (tmp_path / "maps.html").write_bytes(visitor.download("HTML"))

    offline = new_visitor()
    offline.page.goto((tmp_path / "maps.html").as_uri())
    assert [drawn(panel) for panel in offline.page.locator(".map").all()] == wanted
    assert offline.outside_requests == []

    later = new_visitor().open("?methods=opp").click("Open a saved run")
    (tmp_path / "cut.json").write_bytes((tmp_path / "run.json").read_bytes()[:999])
    expect(later.upload("Run file", tmp_path / "cut.json").page.get_by_text("is damaged")).to_be_visible()
    assert shows(later.upload("Run file", tmp_path / "run.json"), wanted)
    assert len(later.click("Close the saved run").maps(1)) == 1


def test_ids_that_look_like_code_stay_text(visitor, tmp_path):
    towers, calls = as_files(random_city(0, towers=9, users=9, lattice=50, names=AWKWARD_TEXT), tmp_path)
    name = "$x$ {{7*7}} **b** :red[c] :smile: www.a.example -> end"
    calls = calls.rename(tmp_path / f"{name}.csv")
    (frame,) = upload_city(visitor.open("data?methods=hytasker"), towers, calls).maps(1)
    tips = ""
    for mark in frame.locator(".leaflet-marker-icon").all():
        mark.dispatch_event("mouseover", {"bubbles": True})
        tips += frame.locator(".leaflet-tooltip").last.text_content()
        mark.dispatch_event("mouseout", {"bubbles": True})
    assert [text for text in AWKWARD_TEXT if f"Tower {text}:" not in tips] == []
    assert "done by" in tips
    assert name in visitor.text()
    assert b",'=1+1," in visitor.download("Tasks as CSV")
