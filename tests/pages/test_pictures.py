"""What goes into a visitor's deck, and what Present may change."""

from dataclasses import replace

from hytasker_core.figures.export import MapPicture
from hytasker_core.geo.box import Box
from hytasker_core.model.settings import DEFAULTS
from hytasker_core.storage.view import View
from pages.parts.compare.presentation import key_handlers
from pages.state.data_changes import erase_uploads
from pages.state.pictures import PictureState
from tests.support.app_runs import app_with, ran, said, session_of
from tests.support.cities import random_city

FEW_TASKS = replace(DEFAULTS, tasks=5, workers=10)


def deck_of(app):
    return session_of(app).pictures.deck_pictures(has_ground=True)


def test_the_deck_follows_the_comparison_and_goes_with_the_data():
    view = View(methods=("par", "hytasker"), difference=("par", "hytasker"))
    app = ran(app_with(FEW_TASKS, view, uploaded=random_city(0)))
    session = session_of(app)
    assert [picture.title.split()[0] for picture in deck_of(app)[1:]] == ["Who", "Tasks", "Where"]
    assert "come from the web, and cannot go into a file" in said(app)

    session.scenario.change_view(methods=("par",), basemap=False)
    session.scenario.change_settings(budget=70)
    assert ["budget $70," in picture.caption for picture in deck_of(ran(app))] == [True, True]
    assert "come from the web" not in said(app)

    maps, _ = deck_of(app)
    session.pictures.retitle("maps", maps, "Private \U00013000\U0010fffd")
    assert "no font on this computer has" in said(ran(app))
    session.pictures.offer("plan", lambda: [maps])
    erase_uploads(session)
    assert (deck_of(app), session.pictures.title_of("maps", maps)) == ([], maps.title)


def test_offered_pictures_take_their_place_with_the_title_and_window_of_their_menu():
    pictures = PictureState()
    plan = MapPicture(scenes=(), title="Plan")
    pictures.offer("backtest", lambda: [MapPicture(scenes=(), title="Backtest")])
    pictures.offer("plan", lambda: [replace(plan), MapPicture(scenes=(), title="More")])
    pictures.record("plan", plan)
    pictures.record("maps", MapPicture(scenes=(), title="Maps"))
    pictures.retitle("plan", plan, " Our\nplan ")
    pictures.windows = {"plan": Box(1, 2, 3, 4)}
    pictures.withdraw("backtest")
    assert [(each.title, each.window, each.has_ground) for each in pictures.deck_pictures(has_ground=False)] == [
        ("Maps", None, False),
        ("Our plan", (1, 2, 3, 4), False),
        ("More", (1, 2, 3, 4), False),
    ]


def test_only_a_real_window_is_taken_from_the_browser():
    app = ran(app_with(FEW_TASKS, View(methods=("par",))))
    nonsense = [None, "1234", [1, 2, 3], [3, 2, 1, 4], [1, 2, 3, "4"], [1, 2, 91, 4], [1, 2, 3, float("nan")]]
    windows = {"maps": [5.3, -4.1, 5.4, -4], **{str(number): sides for number, sides in enumerate(nonsense)}}
    for report in ({"serial": 5, "windows": windows}, {"serial": 4, "windows": {}}, {"serial": 6, "windows": 1}, "x"):
        app.session_state["save-script-maps"] = {"report": report}
        assert session_of(ran(app)).pictures.windows == {"maps": Box(5.3, -4.1, 5.4, -4)}


def test_no_key_of_a_presentation_throws_away_the_visitors_data():
    city = random_city(0)
    app = ran(app_with(FEW_TASKS, View(methods=("par",), present=True), uploaded=city))
    session = session_of(app)
    for key in ["ArrowDown", "ArrowLeft"] * 4:
        key_handlers(session)[key]("")
    values = session.scenario.values
    assert (values["budget"], values["gamma"], values["mu"], session.data.uploaded) == (750, 0.5, 0.95, city)
    assert "Example" not in [button.label for button in ran(app).button]
