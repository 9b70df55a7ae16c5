"""The Data page, from upload to maps."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.driving import drawn
from tests.browser.watching import watched_server
from tests.support.data_page import count, file, give_role, says
from tests.support.made_up_calls import CALL_TEXT, CALLS, TOWER_TEXT, call_text
from tests.support.shared_files import SHARED, needs_shared, usually_first

ONE_MAP = "data?v=2&methods=hytasker"
COUNT_UPLOADED_THINGS = """
KINDS = ("Reading", "CallFiles", "UploadedFileRec", "Dataset")
# Counting keeps every object alive for a moment, so the eraser's collection must not fall within it.
turn = threading.Lock()
collect = gc.collect

def collect_in_turn(*generation):
    with turn:
        return collect(*generation)

gc.collect = collect_in_turn

def held():
    with turn:
        things = [thing for thing in gc.get_objects() if type(thing).__name__ in KINDS]
        return sum(getattr(thing, "files", getattr(thing, "sources", None)) != () for thing in things)
"""


@pytest.mark.thorough
def test_a_question_a_correction_a_failure_and_the_way_back(new_visitor):
    early = [call for call in CALLS if call[1].day <= 12]
    calls = call_text(
        lambda u, t, at: (u, "*all*", f"{t:%d/%m/%Y %H:%M}", at), ("user", "sim", "time", "cell"), calls=early
    )
    strays = "u1,,09/03/2024 10:00,T9\nNULL,,09/03/2024 10:00,T1\n"
    visitor = new_visitor().open("data")
    assert visitor.download("Template for towers").startswith(b"tower_id,lat,lon")
    says(visitor.upload("Calls", file("<b>march.csv", calls + strays)), "Now add the towers")
    says(visitor.upload("Towers", file("towers.csv", TOWER_TEXT)), "may be 8 March 2024 or 3 August 2024")
    says(visitor.click("Day first"), "In use: <b>march")
    expect(visitor.page.get_by_role("button", name="A person")).to_be_in_viewport()
    assert "a missing id or a person?" not in visitor.click("A missing id").text()
    assert "Dropped: tower not listed" in visitor.page.locator("tr.reason").all_inner_texts()
    assert sum(drawn(visitor.maps(1)[0]).values()) == 4
    assert b"32,tower not listed,u1" in visitor.download("Dropped rows")
    assert b"\nu0,2024-03-08 07:00:00,T1\n" in visitor.download("Cleaned calls")

    give_role(visitor, "sim", "User").until(lambda: count(visitor, "Users") == 1)

    says(visitor.upload("Calls", file("notes.pdf", "%PDF-1.7")).click("Replace"), "notes.pdf is a PDF")
    assert count(visitor, "Calls") == len(early)
    assert "In use: Made-up town" in new_visitor().open("data").text()
    says(visitor.click("Remove my files"), "In use: Made-up town")


def test_each_file_has_its_state_and_its_message_in_view_on_a_small_screen(new_visitor):
    def shows(words):
        expect(visitor.page.get_by_test_id("stMain").get_by_text(re.compile(words)).first).to_be_in_viewport(ratio=1)

    visitor = new_visitor(width=1280, height=720).open(ONE_MAP).upload("Calls", file("march.csv", CALL_TEXT))
    shows("Now add the towers")
    visitor.go_to("How it works").go_to("Data").upload("Towers", file("wrong.csv", "id,lat,lon\nX1,5.3,-4.0\n"))
    shows("for calls that fit")
    with visitor.page.expect_file_chooser() as dialog:
        visitor.page.locator(".st-key-role-towers").get_by_role("button", name="Replace").click()
    visitor.settle()
    dialog.value.set_files(file("towers.csv", TOWER_TEXT))
    says(visitor, "40 calls by 5 users")

    visitor.upload("Streets", file("notes.txt", "Remember the milk"))
    shows("is no street file")
    visitor.upload("Calls", file("april.csv", CALL_TEXT.replace("-03-", "-04-")))
    shows("Add the new calls to the earlier ones")
    assert count(visitor, "Calls") == len(CALLS)
    assert count(visitor.click("Add"), "Calls") == 2 * len(CALLS)


@needs_shared
@pytest.mark.thorough
def test_check_ins_reach_a_comparison_by_the_suggested_area_and_a_drawn_box(visitor):
    visitor.open(ONE_MAP).upload("Calls", SHARED / "data/formats/gowalla/gowalla_events.csv.gz")
    says(visitor, "needs an area").click("Use the suggested area")
    assert count(visitor, "Towers") == 100
    chooser = visitor.click("Choose an area").maps(2)[1]
    chooser.get_by_role("button", name="Draw a box").click()
    chooser.locator(".leaflet-container").scroll_into_view_if_needed()
    room, mouse = chooser.locator(".leaflet-container").bounding_box(), visitor.page.mouse
    x, y = room["x"] + room["width"] / 2, room["y"] + room["height"] / 2
    mouse.move(x - 40, y - 25)
    mouse.down()
    mouse.move(x + 40, y, steps=3)
    mouse.up()
    says(visitor, "in the box from 40.").settle()
    south, _, north, _ = map(float, re.search(r"--box (\S+) (\S+) (\S+) (\S+)", visitor.text()).groups())
    towers = visitor.download("Cleaned towers").decode().splitlines()[1:]
    assert 5 < len(towers) <= 100
    assert all(south <= float(line.split(",")[1]) <= north for line in towers)
    assert sum(drawn(visitor.go_to("Compare").maps(1)[0]).values()) >= 90
    assert count(visitor.go_to("Data"), "Towers") == len(towers)


@needs_shared
@pytest.mark.parametrize(
    ("folder", "towers", "calls"),
    usually_first([("d4d", "ANT_POS.TSV", "POS_SAMPLE_0.TSV"), ("french-spreadsheet", "towers.csv", "calls.csv")]),
)
def test_awkward_files_go_from_upload_to_maps_with_no_question(visitor, folder, towers, calls):
    case = SHARED / "data/awkward" / folder
    says(visitor.open(ONE_MAP).upload("Towers", case / towers), "Now add the calls").upload("Calls", case / calls)
    says(visitor, "Africa/Abidjan")
    assert count(visitor, "Calls") == len((case / "expected.csv").read_text(encoding="utf-8").splitlines()) - 1
    visitor.click("Compare methods on it")
    expect(visitor.page.get_by_test_id("stSidebar")).to_contain_text(calls[:3])
    assert sum(drawn(visitor.settle().maps(1)[0]).values()) >= 90


def test_uploads_are_erased_after_the_visit_though_nobody_else_comes(new_visitor, tmp_path):
    def served():
        return visitor.context.request.get(visitor.downloaded_from).ok

    with watched_server(COUNT_UPLOADED_THINGS, tmp_path, grace_seconds=1) as (address, held):
        visitor = new_visitor(address).open(ONE_MAP)
        visitor.upload("Towers", file("towers.csv", TOWER_TEXT)).upload("Calls", file("secret.csv", CALL_TEXT))
        says(visitor, "In use: secret").go_to("Compare").maps(1)
        visitor.go_to("Data").download("Cleaned calls")
        assert (held() > 0, served()) == (True, True)
        visitor.page.goto("about:blank")
        assert visitor.until(lambda: held() == 0 and not served())
