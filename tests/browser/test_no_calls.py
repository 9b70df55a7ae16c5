"""A campaign from two spreadsheets and a street file."""

import io
import re
import zipfile
from itertools import pairwise, takewhile
from urllib.parse import parse_qs, urlsplit

import gpxpy
import numpy as np
import pandas as pd
import pytest
import zxingcpp
from PIL import Image
from playwright.sync_api import expect

from tests.browser.driving import drawn
from tests.support.towns import river_town

PLACES = [(250, 130), (500, 380), (750, 130), (1000, 380), (1250, 130), (1750, 380), (2000, 2900), (2250, 2900)]


def sheet(content):
    return pd.read_csv(io.BytesIO(content), keep_default_na=False)


def recorded(planned, east, day):
    """The track that a phone makes of a planned way, until it gets that far east."""
    corners = [(point.latitude, point.longitude) for point in planned.tracks[0].segments[0].points]
    spots = [spot for ends in pairwise(corners) for spot in np.linspace(*ends, 10)]
    walked = takewhile(lambda spot: spot[1] < east, spots)
    points = (f'<trkpt lat="{lat}" lon="{lon}"><time>{day}T09:00:00Z</time></trkpt>' for lat, lon in walked)
    return f"<gpx><trk><trkseg>{''.join(points)}</trkseg></trk></gpx>"


def test_from_two_spreadsheets_and_streets_to_hand_outs_results_and_the_payout(new_visitor, tmp_path):
    town, _ = river_town()
    spots = [town.degrees(place) for place in PLACES]
    tasks = pd.DataFrame(spots, columns=["lat", "lon"]).assign(name=[f"<b>Tube {n}" for n in range(8)], minutes=5)
    tasks.to_excel(tmp_path / "tasks.xlsx", index=False)
    people = [("V1", "South", *town.degrees((0, 0)), "no", 4), ("V2", "North", *town.degrees((1750, 3000)), "yes", 2)]
    columns = ["user_id", "name", "start_lat", "start_lon", "returns", "max_km"]
    pd.DataFrame(people, columns=columns).to_csv(tmp_path / "roster.csv", index=False)

    organizer = new_visitor().open("dispatch").go_to("Plan").click("No calls")
    assert "This is an example" in organizer.text()
    assert "Now add the volunteers" in organizer.upload("Tasks file", tmp_path / "tasks.xlsx").text()
    organizer.upload("Street file", town.save(tmp_path)).upload("Volunteers file", tmp_path / "roster.csv")
    assert re.search(r"Send 2 volunteers.*8 of 8 tasks(?s:.*)proven best", organizer.text())
    organizer.click("Hand out these routes")
    zipfile.ZipFile(io.BytesIO(organizer.download("Hand-outs"))).extractall(tmp_path)
    routes = sheet(organizer.download("Routes as CSV")).query("task != ''").sort_values("task")
    assert routes[["lat", "lon"]].to_numpy().ravel() == pytest.approx(
        tasks[["lat", "lon"]].to_numpy().ravel(), abs=1e-6
    )

    phone = new_visitor(width=360, height=740, device_scale_factor=2)
    phone.page.goto((tmp_path / "V1-South/V1-South-route.html").as_uri())
    assert phone.page.evaluate("document.documentElement.scrollWidth") == 360
    phone.page.get_by_text("<b>Tube 1").click()
    expect(phone.page.locator("#done")).to_have_text("Done: t2")
    code = phone.page.locator(".code").first
    (scanned,) = zxingcpp.read_barcodes(Image.open(io.BytesIO(code.screenshot())))
    assert scanned.text == code.get_attribute("href")
    assert parse_qs(urlsplit(scanned.text).query)["destination"] == ["{:.6f},{:.6f}".format(*spots[3])]
    assert (len(re.findall(rb"/Type /Page\b", phone.page.pdf(format="A4"))), phone.outside_requests) == (1, [])

    planned = gpxpy.parse((tmp_path / "V1-South/V1-South-route.gpx").read_text(encoding="utf-8"))
    assert planned.length_2d() / 1000 == pytest.approx(routes.query("worker == 'V1'")["km"].sum(), rel=0.01)
    (tmp_path / "South.gpx").write_text(recorded(planned, town.degrees((900, 0))[1], planned.name[-10:]))
    results = tmp_path / "V2-North/V2-North-results.csv"
    sheet(results.read_bytes()).assign(done="x").to_csv(results, index=False)
    assert "V1 (South) did t1, t2 and t3" in organizer.upload("Results", tmp_path / "South.gpx", results).text()
    assert organizer.text().startswith("0 of 8 tasks done")
    assert "V1 (South) did 3 of 6 tasks" in organizer.click("Take this in").text()
    organizer.until(lambda: drawn(organizer.maps(1)[0])["circle"] == 5)
    assert drawn(organizer.maps(1)[0])["cross"] == 3
    organizer.click("Move a task, or").choose("Move a task", "t1 <b>Tube 0", stays=True).choose(
        "To", "V2 (North)", stays=True
    )
    assert "beyond their limits" in organizer.text()
    payout = sheet(organizer.download("Payout sheet")).set_index("person")
    assert payout[["tasks", "owed"]].to_numpy().ravel() == pytest.approx(
        [3, 10 * routes["km"][:3].sum(), 2, 14], abs=0.05
    )


@pytest.mark.thorough
def test_tasks_are_clicked_anywhere_and_spread_over_a_drawn_box(visitor):
    visitor.open("plan").click("No calls").click("Type in")
    picker = visitor.maps(1)[0].locator(".leaflet-container")
    picker.click(position={"x": 220, "y": 200})
    visitor.until(lambda: "1 task in use" in visitor.text())
    visitor.settle().maps(1)[0].get_by_text("Draw a box").click()
    box = picker.bounding_box()
    visitor.page.mouse.move(box["x"] + 100, box["y"] + 100)
    visitor.page.mouse.down()
    visitor.page.mouse.move(box["x"] + 300, box["y"] + 300, steps=3)
    visitor.page.mouse.up()
    visitor.until(lambda: "21 tasks in use" in visitor.text())
    visitor.settle().click("A click removes").maps(1)[0].locator(".mark svg").first.click(force=True)
    visitor.until(lambda: "20 tasks in use" in visitor.text())
    assert "21 tasks are in" in visitor.settle().click("Undo").click("Done").text()
