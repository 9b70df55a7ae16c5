"""The Dispatch page keeps an organizer's work, for their browser alone."""

import io
import os

import pandas as pd
import pytest
from playwright.sync_api import expect

from hytasker_core.storage.campaign_file import campaign_file
from tests.browser.driving import running_server
from tests.support.days import sent_out, track
from tests.support.walks import task, walker


@pytest.fixture
def desk(tmp_path):
    """Ama walks to the mill and the park for $20, and Kofi to the gate for $10."""
    tasks = [task(1, name="Mill"), task(2, name="Park"), task(0, 6, name="Gate")]
    day = sent_out(tasks, [walker("V1", name="Ama"), walker("V2", (0, 5), name="Kofi")])
    (tmp_path / "campaign.json").write_bytes(campaign_file(day))
    (tmp_path / "ama.csv").write_text("worker,task,done,remarks\nV1,t1,x,**loud** <b>\nV1,t2,,\n")
    (tmp_path / "kofi.csv").write_text("worker,task,done\nV2,t3,no\n")
    (tmp_path / "walk.gpx").write_text(track((0, 0), (1.2, 0)))
    return tmp_path


def with_campaign(visitor, desk, *sheets):
    visitor.open("dispatch").upload("Campaign file", desk / "campaign.json")
    for name in sheets:
        visitor.upload("Results", desk / name).click("Take this in")
    return visitor


def owed(visitor):
    payout = pd.read_csv(io.BytesIO(visitor.download("Payout sheet")))
    return payout.set_index("person")["owed"].round().to_dict()


def headline_is(visitor, words):
    expect(visitor.page.get_by_test_id("stHeading").first).to_contain_text(words)
    return visitor.settle()


def test_results_outlive_a_killed_server_and_another_browser_finds_nothing(new_visitor, desk):
    environment = os.environ | {"HYTASKER_KEEP": str(desk / "kept")}
    with running_server(env=environment) as (address, _):
        organizer = with_campaign(new_visitor(address), desk, "ama.csv")
        payout, its_address = organizer.download("Payout sheet"), organizer.page.url
        assert owed(organizer) == {"V1": 10, "V2": 10}
        organizer.page.goto("about:blank")

    with running_server(env=environment, port=int(address.rpartition(":")[2])):
        assert organizer.open("dispatch").download("Payout sheet") == payout
        assert b"**loud** <b>" in organizer.download("Task sheet")
        assert str(desk / "kept") in organizer.click("Your campaigns").text()

        stranger = new_visitor(address).open(its_address.removeprefix(f"{address}/"))
        assert (stranger.text().startswith("An example day"), "Mill" in stranger.text()) == (True, False)

        # A proxy may drop the cookie. The browser then hands the key over itself.
        organizer.context.clear_cookies()
        headline_is(organizer.open("dispatch"), "1 of 3 tasks done")

        organizer.click("Your campaigns").page.get_by_role("button", name="Delete").dblclick()
        assert len(list(desk.glob("kept/*/*.json"))) == 1
        assert organizer.settle().click("Delete it").text().startswith("An example day")
        assert [path.suffix for path in desk.glob("kept/*/[!.]*")] == []


def test_nothing_changes_until_it_is_confirmed_and_a_double_click_undoes_one_change(visitor, desk):
    with_campaign(visitor, desk).upload("Results", desk / "walk.gpx")
    assert "goes from $20" in visitor.choose("Whose is", "V1 (Ama)", stays=True).text()
    assert owed(visitor.click("Discard")) == {"V1": 20, "V2": 10}
    for name in ("ama.csv", "kofi.csv"):
        visitor.upload("Results", desk / name).click("Take this in")
    assert owed(visitor) == {"V1": 10}

    visitor.click("Tick off tasks by hand").page.get_by_role("button", name="Clear all").click()
    assert ("to $0" in visitor.settle().text(), owed(visitor)) == (True, {"V1": 10})

    # The pause lets the page draw the next Undo button under the pointer.
    visitor.page.get_by_role("button", name="Undo the results of V2 (Kofi)").click()
    visitor.settle().page.get_by_role("button", name="Undo the results of V1 (Ama)").hover()
    visitor.page.mouse.down(click_count=2)
    visitor.page.mouse.up(click_count=2)
    assert owed(visitor.settle()) == {"V1": 10, "V2": 10}
    assert owed(visitor.open("dispatch").click("Redo the results of V2 (Kofi)")) == {"V1": 10}


def test_two_tabs_never_write_over_each_other(new_visitor, desk):
    first = with_campaign(new_visitor(), desk, "ama.csv")
    second = new_visitor(beside=first).open("dispatch")
    # It has the same key but other storage, so it hears of no change, like a tab that was asleep.
    asleep = new_visitor(storage_state={"cookies": first.context.cookies(), "origins": []}).open("dispatch")
    second.upload("Results", desk / "kofi.csv").click("Take this in")
    assert owed(headline_is(first, "nobody under way")) == {"V1": 10}
    assert "changed in another tab" in asleep.click("Undo the results of V1").text()
    assert owed(asleep) == {"V1": 10}

    first.click("Your campaigns").upload("Campaign file", desk / "campaign.json")
    assert owed(first.open("dispatch")) == {"V1": 20, "V2": 10}
    assert owed(second.open(second.page.url.removeprefix(f"{second.address}/"))) == {"V1": 10}
    assert owed(first.click("Your campaigns").click("Open")) == {"V1": 10}


def test_a_campaign_that_is_deleted_in_one_tab_does_not_come_back_from_another(new_visitor, desk):
    first = with_campaign(new_visitor(), desk, "ama.csv")
    new_visitor(beside=first).open("dispatch").click("Your campaigns").click("Delete").click("Delete it")
    assert "has been deleted" in headline_is(first, "An example day").text()
    assert first.open("dispatch").text().startswith("An example day")


def test_a_click_that_a_restart_swallows_is_owned_up_to(new_visitor, desk):
    environment = os.environ | {"HYTASKER_KEEP": str(desk / "kept")}
    with running_server(env=environment) as (address, _):
        organizer = with_campaign(new_visitor(address), desk).upload("Results", desk / "ama.csv")
    with running_server(env=environment, port=int(address.rpartition(":")[2])):
        organizer.page.get_by_role("button", name="Take this in").click()
        organizer.until(lambda: "may not have counted" in organizer.text())
        organizer.settle().upload("Results", desk / "ama.csv").click("Take this in")
        assert (owed(organizer), "may not have counted" in organizer.text()) == ({"V1": 10, "V2": 10}, False)


def test_somebody_who_drops_out_keeps_the_pay_for_their_ticks(visitor, desk):
    with_campaign(visitor, desk).click("Tick off tasks by hand").choose("Tasks that are done", "t1 Mill")
    assert owed(visitor.click("Take this in").choose("Someone drops out", "V1 (Ama)")) == {"V1": 10, "V2": 10}


def test_with_keeping_off_nothing_is_written_and_closing_asks_first(new_visitor, desk):
    environment = os.environ | {"HYTASKER_KEEP": "off", "XDG_DATA_HOME": str(desk / "home")}
    with running_server(env=environment) as (address, _):
        organizer = with_campaign(new_visitor(address), desk, "ama.csv").click("Your campaigns")
        assert "This server keeps nothing" in organizer.text()
        expect(organizer.page.get_by_role("button", name="Close this campaign")).to_be_disabled()
        headline_is(organizer.click("I have downloaded").click("Close this campaign"), "An example day")
        assert (desk / "home").exists() is False
        assert [cookie["name"] for cookie in organizer.context.cookies() if "hytasker" in cookie["name"]] == []
