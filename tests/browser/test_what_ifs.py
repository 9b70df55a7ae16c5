"""What-ifs in a browser: keys, Back and reload, linked maps, and the funder's page on one sheet."""

import re

from playwright.sync_api import expect

from tests.browser.driving import drawn

SMALL = "?v=3&sample=town&budget=50&tasks=20&workers=60&rounds=3&methods=hytasker&plan_method=hytasker"
KEEP = "Keep as a what-if"


def chips(visitor):
    return visitor.page.locator(".st-key-what-if-chips button:visible").all_inner_texts()


def budget(visitor):
    return re.search(r"budget \$(\d+)", visitor.text())[1]


def test_what_ifs_flip_by_a_key_and_outlast_back_and_reload(visitor):
    page = visitor.open(SMALL).page
    page.get_by_role("button", name=KEEP).dblclick()
    toast = page.get_by_test_id("stToast").first.bounding_box()
    assert toast["y"] > page.get_by_role("button", name=KEEP).bounding_box()["y"] + 100  # It covers no toolbar.
    visitor.settle().slide("Budget", 5).click(KEEP)
    assert chips(visitor) == ["Starting point", "Double the budget"]
    for presses, expected in [(1, "50"), (4, "50"), (3, "100")]:
        for _ in range(presses):
            page.keyboard.press("f")
        assert budget(visitor.settle()) == expected
    assert budget(visitor.click("Glossary")) == "100"  # The slider has no stale value to send.

    visitor.click("Edit")
    page.get_by_role("textbox", name="Name of Double the budget").fill("off *the* cuff")
    page.keyboard.press("Enter")
    visitor.settle().page.keyboard.press("Escape")
    visitor.click("Starting point")
    page.go_back()
    visitor.settle().page.go_back()
    assert budget(visitor.settle()) == "100"
    for title in ("Compare", "Data", "Dispatch"):
        if title != "Compare":
            visitor.go_to(title)
        page.reload()
        assert chips(visitor.settle().go_to("Compare")) == ["Starting point", "off *the* cuff"]


def test_side_by_side_has_linked_maps_and_leads_to_one_sheet_for_a_funder(visitor, tmp_path):
    what_ifs = [("if1", 50), ("if2", 100), ("if3", 20), ("if4", 300)]
    query = "".join(
        f"&{key}={'Wide ' * 7}{amount}&{key}.budget={amount}&{key}.sample=town&{key}.tasks=20&{key}.workers=60"
        f"&{key}.rounds=3&{key}.method=hytasker&{key}.mu=0.{amount}&{key}.task_fee=0.{amount}"
        for key, amount in what_ifs
    )
    visitor.open(f"{SMALL}&side_by_side=true{query}")
    maps = visitor.maps(7)
    done = [20 - drawn(frame)["cross"] for frame in maps[:4]]
    assert [int(score) for score in re.findall(r"Tasks done\s+(\d+) of 20", visitor.text())] == done
    gaps = [drawn(frame)["triangle"] - drawn(frame)["diamond"] for frame in maps[4:]]
    assert gaps == [tasks - done[0] for tasks in done[1:]]
    assert len(re.findall("Not luck|Could be luck", visitor.text())) == 3

    maps[0].locator(".leaflet-container").hover()
    maps[0].get_by_role("button", name="Zoom in").click()
    window_of = "document.querySelector('.leaflet-container').hytaskerWindow()"
    visitor.until(lambda: maps[6].evaluate(window_of))

    page = visitor.click("Page for a funder").click("Wide 20”:").page
    page.keyboard.press("f")  # It must not flip the page behind the dialog.
    page.keyboard.press("Escape")
    assert "side_by_side=true" in visitor.settle().page.url
    visitor.click("Page for a funder")
    page.get_by_role("textbox", name="About you").fill("We measure the air. " * 20)
    page.get_by_role("textbox", name="Title").fill("Air in Ōtautahi " * 5)  # The click below is what sends it.
    (tmp_path / "funder.html").write_bytes(visitor.download("Download the page"))
    visitor.page.goto((tmp_path / "funder.html").as_uri())
    expect(visitor.page.locator("h1")).to_contain_text("Ōtautahi")
    expect(page.locator("th.asked")).to_contain_text("Wide 20")
    assert visitor.page.locator("img.map").bounding_box()["height"] > 150
    for paper in ("A4", "Letter"):
        assert len(re.findall(rb"/Type /Page\b", visitor.page.pdf(format=paper))) == 1
