import json
import re
from collections import Counter
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

from hytasker_core import Settings, compare, load, sample_city, save_run
from hytasker_core.synthetic.samples import Sample, load_sample
from tests.browser.driving import choose_view, drawn
from tests.support.cities import AWKWARD_TEXT, as_files, random_city
from tests.support.shared_files import SHARED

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
    choose_view(visitor.open(), "Routes", "Recruits")
    assert shows(visitor, expected(load_sample(Sample.TOWN), budget=300, gamma=0.9))
    assert ("Made-up town and people" in visitor.text(), visitor.outside_requests) == (True, [])
    assert "HyTasker+" not in visitor.text()
    assert shows(visitor.click("The paper's setting"), expected(sample_city(), tasks=60))
    assert "paper expects" in visitor.text()
    assert {request.url.split("/")[2] for request in visitor.outside_requests} == {"tile.openstreetmap.org"}
    assert visitor.outside_requests[0].headers["referer"] == visitor.address + "/"


def test_a_click_on_a_task_tells_what_each_method_did_with_it(visitor):
    frame = visitor.open().maps(4)[3]
    frame.locator('.mark svg[data-shape="cross"][data-count="1"]').first.click()
    visitor.until(lambda: "Close" in visitor.text())
    reasons = visitor.settle().page.locator(".st-key-reasons")
    assert re.search(r"^Task t\d+ at T\d+.*OPP.*PAR.*BP-Hybrid.*HyTasker\): Not done", reasons.inner_text(), re.DOTALL)
    assert "Close" in visitor.slide("Budget", 1).text()
    assert "Close" not in visitor.click("New").text()


def test_a_double_click_on_an_example_leaves_the_sliders_and_the_maps_in_step(visitor):
    page = visitor.open().page
    for title, budget, delay in (
        ("Recruits are enough", "1,000", 50),
        ("Mixing pays", "300", 30),
        ("The paper's", "800", 0),
    ):
        page.get_by_role("button", name=title).dblclick(delay=delay)
        assert f"budget ${budget}," in visitor.settle().text()
        assert page.get_by_test_id("stSliderThumbValue").first.inner_text() == budget


def test_methods_come_and_go_with_their_maps(visitor):
    visitor.open("?v=3&methods=opp&tasks=10").click("Methods").click("Both, best routes")
    assert (len(visitor.maps(2)), "HyTasker+" in visitor.page.locator("h2").first.inner_text()) == (2, True)
    assert "Pick one under Methods" in visitor.click("Both, best routes").click("Recruits only").text()


def test_back_and_forward_step_through_scenarios_and_pages(visitor):
    def has(words):
        expect(visitor.page.get_by_test_id("stMainBlockContainer")).to_contain_text(words)
        return visitor.settle().page

    visitor.open().click("Sending is enough").slide("Budget", -1).go_to("How it works")
    has("90 tasks, $250").go_back()
    has("budget $250, 90 tasks").go_back()
    has("So many people can be sent").go_back()
    has("Few people can be sent").go_forward()
    has("So many people can be sent")
    assert visitor.page.get_by_test_id("stSliderThumbValue").all_inner_texts()[:3] == ["300", "90", "0.3"]
    visitor.page.go_back()
    has("Few people can be sent").go_back()
    expect(visitor.page).to_have_url("about:blank")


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
    visitor.open("?v=3&budget=150&methods=hytasker-plus")
    assert "From history alone" in visitor.click("The methods, and").text()
    run = json.loads(visitor.settle().download("Run file"))
    (result,) = run["results"]
    (frame,) = choose_view(visitor, "Recruits", "Routes", "Towers' areas").maps(1)
    homes = {person["tower"] for person in run["opportunistic"] if person["id"] in result["recruited"]}
    starts = sum(route["km"] > 0 for route in result["routes"])
    visitor.until(lambda: drawn(frame)["triangle"] == len(homes) + starts)
    assert "layers=areas" in visitor.page.url
    assert json.loads(visitor.download("Run file")) == run  # The running times too.


@pytest.mark.thorough
def test_maps_move_together_and_a_link_restores_settings_and_view(new_visitor):
    first = new_visitor().open("?methods=opp,par&tasks=30")
    choose_view(first.slide("Share who accept", -1).click("New"), "Routes", "Streets")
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
    assert "Tasks must be a whole number from 1 to 2,000" in visitor.open("?tasks=1000000000").text()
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

    # After a click the keys go to the map's own frame. None of them may be lost, however quick.
    frame = visitor.maps(4)[0]
    frame.locator(".leaflet-container").click(position={"x": 60, "y": 30})
    view = view_of(frame)
    for key in ["ArrowRight"] * 7 + ["ArrowLeft"]:
        visitor.page.keyboard.press(key)
    expect(caption).to_contain_text("budget $400,")
    assert ("budget $400," in visitor.settle().text(), view_of(frame)) == (True, view)
    visitor.page.keyboard.press("Escape")
    expect(visitor.page.get_by_test_id("stSidebar")).to_be_visible()


def test_every_download_and_the_reopened_run(new_visitor, tmp_path):
    wanted = expected(sample_city(), ["par", "hytasker"], budget=100)
    visitor = new_visitor().open("?budget=100&methods=par,hytasker&difference=par,hytasker")
    assert drawn(visitor.maps(3)[2])["diamond"] > 0
    assert visitor.download("Tasks as CSV").count(b"\n") == 181
    (tmp_path / "run.json").write_bytes(visitor.download("Run file"))
    assert visitor.click("Save chart").download("Numbers as CSV").count(b"\n") == 12
    assert visitor.download("PDF").startswith(b"%PDF")
    visitor.page.keyboard.press("Escape")
    visitor.click("Save maps").page.get_by_text("Paper", exact=True).click()
    assert visitor.download("PNG").startswith(b"\x89PNG")
    assert visitor.download("PDF").startswith(b"%PDF")
    assert "(b) Both, by plan (HyTasker)" in "".join(ElementTree.fromstring(visitor.download("SVG")).itertext())
    (tmp_path / "maps.html").write_bytes(visitor.download("HTML"))

    offline = new_visitor()
    offline.page.goto((tmp_path / "maps.html").as_uri())
    assert [drawn(panel) for panel in offline.page.locator(".map").all()] == wanted
    assert offline.outside_requests == []

    later = new_visitor().open("?methods=opp").click("Open a saved run")
    (tmp_path / "cut.json").write_bytes((tmp_path / "run.json").read_bytes()[:999])
    expect(later.upload("Run file", tmp_path / "cut.json").page.get_by_text("is damaged")).to_be_visible()
    assert shows(later.upload("Run file", tmp_path / "run.json"), wanted)
    assert "budget=100" in later.page.url
    assert "90 tasks, $100" in later.go_to("How it works").text()
    assert len(later.go_to("Compare").click("Close the saved run").maps(1)) == 1


def test_a_saved_run_on_other_data_is_never_mixed_up_with_the_sample(visitor, new_visitor, tmp_path):
    save_run(compare(random_city(0), Settings(tasks=5), ["par"]), tmp_path / "theirs.json")
    visitor.open().click("Open a saved run").upload("Run file", tmp_path / "theirs.json")
    assert "of 5 tasks" in visitor.text()
    address = visitor.page.url
    visitor.page.get_by_test_id("stTopNavLink").filter(has_text="How it works").first.click()
    assert "theirs.json is open. It is a run on Test city" in visitor.settle().text()
    assert "Open theirs.json on the Compare page" in new_visitor().open("?" + address.partition("?")[2]).text()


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
