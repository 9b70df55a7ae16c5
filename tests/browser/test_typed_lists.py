"""A campaign that is typed and clicked together, with no file at all."""

import io

import openpyxl
import pandas as pd
import pytest

from tests.support.data_page import file, says

PLACES = ["Market", "School gate", "Bridge", "=1+1", "Bus depot"]
PEOPLE = ["Ann", "Bo", "Cy", "007", "Di", "Ed", "Flo", "Gus", "Hal", "Ida", "Jo", "Kim"]
MARKET_LINK = "https://www.openstreetmap.org/?mlat=51.5&mlon=-0.12"
# The table is a canvas, so its cells are found by pixels from its left edge.
MENU, NAME, START, TRAVEL, MAX_KM = 50, 220, 350, 460, 670
HEADER_PIXELS, ROW_PIXELS = 35, 30


def click_cell(visitor, x, row):
    box = visitor.page.get_by_test_id("stDataFrame").bounding_box()
    visitor.page.mouse.click(box["x"] + x, box["y"] + HEADER_PIXELS + ROW_PIXELS * (row + 0.5))
    visitor.page.wait_for_timeout(300)


def begin_typing(visitor, text):
    visitor.page.keyboard.press("Enter")
    visitor.page.locator("#portal textarea").fill(text)


def type_down(visitor, x, row, *texts):
    """Type a text into each cell from one on down, without waiting for the server in between."""
    click_cell(visitor, x, row)
    for text in texts:
        begin_typing(visitor, text)
        visitor.page.keyboard.press("Enter")
        visitor.page.locator("#portal textarea").wait_for(state="detached")
        visitor.page.wait_for_timeout(100)
    return visitor.settle()


def click_map(visitor, x, y, *, to_say):
    visitor.until(lambda: to_say in visitor.text())
    visitor.settle().maps(1)[0].locator(".leaflet-container").click(position={"x": x, "y": y})
    visitor.until(lambda: to_say not in visitor.text())
    visitor.settle()


def saved(visitor, name, button):
    visitor.page.locator(f".st-key-download-{name} button").first.click()
    content = visitor.download(button)
    visitor.page.keyboard.press("Escape")
    visitor.page.get_by_test_id("stPopoverBody").wait_for(state="hidden")
    return content


def test_five_places_and_twelve_volunteers_are_typed_planned_downloaded_and_loaded_again(new_visitor, tmp_path):
    organizer = new_visitor(width=1280, height=720).open("plan?tasks=10&workers=20&rounds=3")
    type_down(organizer.click("No calls").click("Type in"), NAME, 0, *PLACES)
    type_down(organizer, START + 30, 0, MARKET_LINK)
    for number, place in enumerate(PLACES[1:]):
        click_map(organizer, 80 + 70 * number, 110 + 60 * (number % 2), to_say=f"Click where {place} is")
    assert "5 tasks in use." in organizer.text()

    type_down(organizer.click("Volunteers"), NAME, 0, *PEOPLE[:2], "Slip", *PEOPLE[2:])
    click_cell(organizer, MENU, 2)
    organizer.page.get_by_text("Delete this row", exact=True).click()
    organizer.until(lambda: "12 volunteers in use." in organizer.text())
    type_down(organizer.settle(), START, 1, "bridge", "Market")
    click_map(organizer, 200, 330, to_say="Click where Ann starts")
    click_cell(organizer, MENU, 2)  # A click must also win over what was typed into that cell.
    organizer.page.get_by_text("Set the start on the map", exact=True).click()
    click_map(organizer, 100, 330, to_say="Click where Cy starts")
    type_down(organizer, TRAVEL, 0, "Bike")
    assert "Ann (max_km is not a number" in type_down(organizer.settle(), MAX_KM, 0, "far", "2.5").text()

    organizer.page.reload()
    organizer.until(lambda: "11 volunteers in use." in organizer.text())
    click_cell(organizer.settle(), MAX_KM, 0)
    begin_typing(organizer, "800 m")
    organizer.click("Done")  # With the cell still open.
    headline = organizer.page.get_by_test_id("stHeading").first.inner_text()
    assert ("5 of 5 tasks" in headline, "12 typed in" in organizer.text()) == (True, True)

    (tmp_path / "tasks.csv").write_bytes(saved(organizer, "tasks", "These tasks"))
    (tmp_path / "volunteers.xlsx").write_bytes(saved(organizer, "roster", "as Excel"))
    tasks = pd.read_csv(tmp_path / "tasks.csv")
    assert tasks["name"].tolist() == ["Market", "School gate", "Bridge", "'=1+1", "Bus depot"]
    assert tasks.loc[0, ["lat", "lon"]].tolist() == [51.5, -0.12]
    headings, *rows = openpyxl.load_workbook(io.BytesIO((tmp_path / "volunteers.xlsx").read_bytes())).active.values
    ann, bo, cy, *_ = people = [dict(zip(headings, row, strict=True)) for row in rows]
    assert [person["user_id"] for person in people] == PEOPLE
    assert (ann["travel"], ann["max_km"], bo["start_tower"], bo["max_km"]) == ("Bike", "800 m", "bridge", 2.5)
    assert (cy["start_tower"], cy["start_lat"], cy["start_lon"] < ann["start_lon"]) == (None, ann["start_lat"], True)

    colleague = new_visitor(width=1440, height=900).open("plan?tasks=10&workers=20&rounds=3").click("No calls")
    colleague.upload("Tasks file", tmp_path / "tasks.csv").upload("Volunteers file", tmp_path / "volunteers.xlsx")
    assert colleague.page.get_by_test_id("stHeading").first.inner_text() == headline
    assert "12 rows kept, none dropped" in colleague.text()
    assert colleague.page.locator('[class*="st-key-list-notices-"] > *').count() == 0


@pytest.mark.thorough
def test_back_from_another_page_returns_to_the_plan_with_no_calls(visitor):
    visitor.open("plan?tasks=10&workers=20&rounds=3").click("No calls")
    visitor.upload("Tasks file", file("sites.csv", "name,lat,lon\nOak,5.6,-0.2\n"))
    visitor.upload("Volunteers file", file("people.csv", "name\nAnn\n")).click("Keep as a what-if").go_to("Dispatch")
    visitor.page.go_back()
    says(visitor, "1 from sites.csv")
