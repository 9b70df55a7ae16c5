import re

from playwright.sync_api import expect

from hytasker_core.figures.maps.web_page import web_page
from hytasker_core.figures.scenes.outcomes import outcome_scene
from hytasker_core.simulation.day import play
from tests.browser.driving import choose_view
from tests.support.cities import street

MARKS = "() => [...document.querySelectorAll('.mark')].map(mark => mark.outerHTML)"
DONE = "() => [...document.querySelectorAll('[data-done]')].reduce((sum, symbol) => sum + +symbol.dataset.done, 0)"


def running_scores(page):
    texts = page.locator("[data-running]").evaluate_all("headings => headings.map(heading => heading.dataset.running)")
    return [int(text.split()[0]) for text in texts]


def test_the_day_plays_without_the_server_and_gives_way_to_a_new_scenario(visitor):
    page = visitor.page
    messages = []
    page.on("websocket", lambda connection: connection.on("framesent", lambda frame: messages.append(frame)))
    frames = visitor.open().maps(4)
    result = [frame.evaluate(MARKS) for frame in frames]
    final_scores = [int(text.split()[0]) for text in page.locator(".map-heading .score").all_inner_texts()]
    slider = page.get_by_role("slider", name="Time of day")
    messages.clear()
    page.on("request", lambda request: messages.append(request.url))

    page.get_by_role("button", name="Play the day").dblclick()
    expect(page.locator(".day-bar .clock")).not_to_have_text("08:00")
    slider.fill("60")
    recruits_only, sent_only, *_ = scores = running_scores(page)
    assert 0 == sent_only < recruits_only < final_scores[0]
    assert scores == [frame.evaluate(DONE) for frame in frames]
    slider.fill("190")
    assert final_scores[1] / 2 < running_scores(page)[1] < final_scores[1]
    slider.press("Space")
    expect(page.locator(".day-bar .phase")).to_have_text("The result")
    assert (running_scores(page), [frame.evaluate(MARKS) for frame in frames]) == ([], result)
    assert messages == []

    slider.fill("60")
    choose_view(visitor, "Towers' areas")
    visitor.until(lambda: [frame.evaluate(DONE) for frame in visitor.maps(4)] == scores)
    visitor.slide("Budget", -3)
    expect(slider).to_have_count(0)
    assert running_scores(page) == []

    page.get_by_role("button", name="Play the day").click()
    visitor.go_to("How it works")
    expect(slider).to_have_count(0)


def test_a_saved_page_plays_by_the_runs_own_times(visitor, tmp_path):
    # Olga does C's two tasks at 09:15. Pat walks from 17:00, and does B at 17:10 and C's two at 17:20.
    scenario = street(speed_kmh=6, test_day=[("olga", 2, "09:15", "C")])
    scenes = [outcome_scene(scenario.campaign, play(scenario, method)) for method in ("opp", "par")]
    file = tmp_path / "maps.html"
    file.write_bytes(web_page(scenes, ""))
    page = visitor.page
    page.goto(file.as_uri())
    page.get_by_role("button", name="Play the day").press("Enter")
    slider = page.get_by_role("slider", name="Time of day")
    # The twenty minutes of the route take a hundred of the slider's steps, and the other 580 minutes the rest.
    for step, clock, scores in [(12, "09:09", [0, 0]), (13, "09:15", [2, 0]), (144, "17:10", [2, 1])]:
        slider.fill(str(step))
        expect(slider).to_have_attribute("aria-valuetext", re.compile(f"^{clock}"))
        assert running_scores(page) == scores
    slider.press("Escape")
    expect(page.get_by_role("button", name="Play the day")).to_be_focused()
    assert running_scores(page) == []
