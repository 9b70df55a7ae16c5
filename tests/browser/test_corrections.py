"""Files that HyTasker reads wrongly are put right by clicks alone, and then planned with."""

import json

import pytest
from pyproj import Transformer

from tests.support.data_page import count, file, give_role, roles, says
from tests.support.made_up_calls import TOWER_TEXT, call_text, workbook

SITES = {"Market": (51.7520, -1.2577), "School": (51.7580, -1.2620), "Bridge": (51.7460, -1.2565)}
OFFICE = (51.7600, -1.2400)
ROSTER = "name,start_lat,start_lon\nAnn,51.7500,-1.2600\n"


def council_workbook():
    """This year's sites are on the second sheet, on the national grid. Its degrees are where each form was sent."""
    to_grid = Transformer.from_crs("EPSG:4326", "EPSG:27700")
    this_year = [("site", "lat", "lon", "across", "up")]
    for number, (name, position) in enumerate(SITES.items()):
        this_year.append((name, OFFICE[0] + number / 1000, OFFICE[1], *map(round, to_grid.transform(*position))))
    last_year = [("site", "lat", "lon"), *((f"Old {number}", 51.74 + number / 1000, -1.27) for number in range(5))]
    return workbook(Sites=last_year, Revised=this_year)


def pick(visitor, label, option):
    """Choose from a list with the mouse alone. A long list draws only the options that are scrolled into view."""

    def is_drawn():
        if not wanted.count():
            visitor.page.mouse.wheel(0, 200)
        return wanted.count()

    wanted = visitor.page.get_by_role("option", name=option)
    visitor.page.get_by_role("combobox", name=label).click()
    visitor.page.get_by_role("listbox").hover()
    visitor.until(is_drawn)
    wanted.click()
    return visitor.settle()


def planned_places(visitor):
    campaign = json.loads(visitor.download("Campaign file"))
    places = [*campaign["towers"], *campaign["places"]]
    return {task["name"]: (places[task["place"]]["lat"], places[task["place"]]["lon"]) for task in campaign["tasks"]}


def test_a_workbook_gets_its_sheet_columns_and_projection_and_is_planned(new_visitor):
    organizer = new_visitor(width=1280, height=720).open("plan?tasks=10&workers=20&rounds=3").click("No calls")
    organizer.upload("Volunteers file", file("people.csv", ROSTER))
    says(organizer.upload("Tasks file", file("council.xlsx", council_workbook())), "5 of 5 tasks")

    says(pick(organizer, "Sheet", "Revised"), "3 of 3 tasks")
    assert roles(organizer) == {"site": "Name", "lat": "Latitude", "lon": "Longitude"}
    assert planned_places(organizer)["Market"] == OFFICE

    give_role(give_role(organizer, "up", "Latitude"), "across", "Longitude")
    says(organizer, "the list stays as it was")
    pick(organizer, "Projection", "British National Grid")
    assert roles(organizer) == {"site": "Name", "up": "Latitude", "across": "Longitude"}
    assert planned_places(organizer) == {name: pytest.approx(spot, abs=2e-5) for name, spot in SITES.items()}
    assert "3 of 3 tasks" in organizer.page.get_by_test_id("stHeading").first.inner_text()


def test_calls_get_their_column_of_people_and_are_planned(visitor):
    def row(user, time, tower):
        """Each person has a phone for the morning and another for the afternoon."""
        return f"{user}-{time:%p}", f"Owner {user}", time, tower

    visitor.open("data?v=3&plan_method=opp&tasks=4&workers=2&budget=100").upload("Towers", file("t.csv", TOWER_TEXT))
    visitor.upload("Calls", file("phones.csv", call_text(row, ("user_id", "holder", "time", "tower"))))
    assert (roles(visitor)["user_id"], count(visitor, "Users") > 5) == ("User", True)

    give_role(visitor, "holder", "User").until(lambda: count(visitor, "Users") == 5)
    assert roles(visitor) == {"holder": "User", "tower": "Tower id", "time": "Date or time"}
    _, *recruits = visitor.go_to("Plan").download("Recruit list").decode().splitlines()
    assert recruits
    assert all("Owner u" in recruit for recruit in recruits)
