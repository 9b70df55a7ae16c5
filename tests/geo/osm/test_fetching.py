"""Fetching streets, from a stand-in for the two services."""

import socket
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from hytasker_core import HyTaskerError
from hytasker_core.base.memo import Memo
from hytasker_core.base.source import Source
from hytasker_core.cli.main import main
from hytasker_core.geo.osm.online import nominatim, overpass, service
from hytasker_core.geo.osm.online.nominatim import search
from hytasker_core.geo.osm.online.overpass import square_around, streets_in
from hytasker_core.synthetic.population import read_town
from tests.support.land_use import buildings, points, zone_in_two_ways
from tests.support.stand_in import reply, running_stand_in
from tests.support.towns import Town, table


def mapped_town(lat, lon):
    town = Town(lat, lon, (-1500, -1500, 1500, 1500)).blocks(-1000, 0, 1000, 1000, 200)
    buildings(town, -1000, -800, building="house")
    points(town, 0, 100, shop="bakery")
    zone_in_two_ways(town, 400, 1000, landuse="retail")
    town.way((-2000, -300), (0, -200), (2000, -300), natural="coastline")
    town.relation(("way", town.area(-380, 220, -220, 380), "outer"), type="multipolygon", natural="water")
    town.node((-600, 400), barrier="bollard")
    town.relation(("way", 2, "from"), ("node", town.node((-800, 200)), "via"), ("way", 8, "to"), **NO_TURN)
    return town


NO_TURN = {"type": "restriction", "restriction": "no_left_turn"}
TOWNS = {"Lakeby, North Province": mapped_town(50, 8), "Lakeby, Isles": mapped_town(-16.8, 180)}
BOX = square_around(50, 8, 3)


@pytest.fixture
def stand_in(monkeypatch):
    for module, name in ((nominatim, "NOMINATIM"), (overpass, "OVERPASS")):
        fresh = replace(getattr(service, name), pause_seconds=0, _lock=threading.Lock(), _bytes_by_day={})
        monkeypatch.setattr(module, name, fresh)
    monkeypatch.setattr(nominatim, "_cached_matches", Memo(9))
    monkeypatch.setattr(overpass, "_cached_files", Memo(9))
    with running_stand_in(TOWNS) as stand_in:
        for name, value in stand_in.environment.items():
            monkeypatch.setenv(name, value)
        yield stand_in


def refusal(ask):
    with pytest.raises(HyTaskerError) as caught:
        ask()
    assert "extract.bbbike.org" in str(caught.value)
    return str(caught.value)


def test_the_query_brings_all_that_the_reader_and_the_generator_use(stand_in):
    fetched, whole = (
        read_town(Source.from_bytes("town", content))
        for content in (streets_in(BOX), TOWNS["Lakeby, North Province"].xml())
    )
    assert fetched.box == pytest.approx(BOX)
    assert fetched.extract.premises.tags == whole.extract.premises.tags
    for part in ("relations", "node_tags", "tags"):
        assert getattr(fetched.extract, part) == getattr(whole.extract, part)
    assert len(table(fetched.populated().streets, "drive")) > 10


def test_the_command_goes_from_a_name_to_a_file_that_serves_with_no_network(stand_in, tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HYTASKER_CONTACT", "class@example.org\nX: y")
    assert main(["streets", "lakeby", "--match", "2", "--km", "3", "--out", "isles.osm.pbf"]) == 0
    out, err = capsys.readouterr()
    assert ("around Lakeby, Isles" in out, "--match 1  Lakeby, North Province" in err) == (True, True)
    assert [request.service for request in stand_in.requests] == ["search", "interpreter"]
    for request in stand_in.requests:
        assert request.headers["User-Agent"].startswith("HyTasker/")
        assert "class@example.org" in request.headers["User-Agent"]
    assert main(["run", "--streets", "isles.osm.pbf", "--methods", "par"]) == 0
    assert "isles (made-up people)" in capsys.readouterr().out
    assert len(stand_in.requests) == 2


@pytest.mark.parametrize(
    ("words", "cause", "requests"),
    [
        ("Nowhere", 'no place called "Nowhere"', 1),
        ("Lakeby --match 3", "fits 2 places", 1),
        ("Lakeby --km 50", "from 1 to 10", 0),
        ("Lakeby --out town.csv", "ends in .osm.pbf", 0),
        ("--centre 120 8", "latitude first", 0),
        ("--centre nan 8", "latitude first", 0),
        ("--centre 20 -40", "knows no streets there", 1),
    ],
)
def test_a_bad_command_sends_no_more_than_it_must_and_writes_nothing(
    stand_in, tmp_path, capsys, words, cause, requests
):
    assert main(["streets", "--out", str(tmp_path / "town.osm.pbf"), *words.split()]) == 1
    assert cause in capsys.readouterr().err
    assert (len(stand_in.requests), list(tmp_path.iterdir())) == (requests, [])


def half_with_a_remark(handler, right):
    remark = b'<remark> runtime error: Query timed out in "print" at line 1 after 181 seconds. </remark>\n</osm>\n'
    reply(handler, right[: right.rindex(b"<way ")] + remark)


def silence(handler, right):
    handler.rfile.read()


def silence_half_way(handler, right):
    reply(handler, right[:999], Content_Length=len(right))
    handler.rfile.read()


MISHAPS = {
    "gave up half way": half_with_a_remark,
    "gave up": lambda handler, _: reply(handler, b"<html><p><strong>Error</strong>: runtime error: open64</p></html>"),
    "too many requests from here (429). Wait 30 seconds": lambda handler, _: reply(handler, b"", 429),
    "Wait 90 seconds": lambda handler, _: reply(handler, b"", 429, Retry_After=90),
    "too busy (504). Wait 30 seconds": lambda handler, _: reply(handler, b"", 504, Retry_After="Wed, 21 Oct 2026"),
    "has failed (500)": lambda handler, _: reply(handler, b"", 500),
    "refused the request (406)": lambda handler, _: reply(handler, b"", 406),
    "refused the request (302)": lambda handler, _: reply(handler, b"", 302, Location="/search"),
    "may want a login": lambda handler, _: reply(handler, b"<html>Welcome to the hotel</html>"),
    "no whole street file": lambda handler, right: reply(handler, right[:-20]),
    "sent a damaged file": lambda handler, right: reply(handler, right.replace(b"<nd ", b"<nd <", 1)),
    "damaged file": lambda handler, right: reply(handler, right.replace(b'lat="', b'lat="x', 1)),
    "broke off": lambda handler, right: reply(handler, right[:999], Content_Length=len(right)),
    "broke off its answer": lambda handler, right: reply(handler, right, Content_Encoding="gzip"),
    "did not answer within 0.5 seconds": silence,
    "did not answer": silence_half_way,
}


@pytest.mark.parametrize("words", MISHAPS)
def test_each_mishap_gets_its_message_and_the_other_way_and_nothing_is_kept(stand_in, words):
    stand_in.mishaps["interpreter"] = MISHAPS[words]
    overpass.OVERPASS.timeout_seconds = 0.5 if "not answer" in words else 60
    assert words in refusal(lambda: streets_in(BOX))
    assert len(stand_in.requests) == 1
    stand_in.mishaps.clear()
    overpass.OVERPASS.timeout_seconds = 60
    if "Wait" in words:
        assert "was busy a moment ago" in refusal(lambda: streets_in(BOX))
        assert len(stand_in.requests) == 1
        overpass.OVERPASS._back_off_ends_at = time.monotonic()
    assert b"OSMHeader" in streets_in(BOX)


@pytest.mark.parametrize(
    "body", [b"", b"<html>", b'{"error": "x"}', b'[{"display_name": "A", "lat": "95", "lon": "0"}]']
)
def test_a_search_that_answers_nonsense_is_refused(stand_in, body):
    stand_in.mishaps["search"] = lambda handler, _: reply(handler, body)
    assert "no list of places" in refusal(lambda: search("Lakeby"))


def test_no_network_and_a_bad_address_get_their_messages(stand_in, monkeypatch):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        monkeypatch.setenv("HYTASKER_NOMINATIM", f"http://127.0.0.1:{deaf.getsockname()[1]}/search")
        assert "cannot be reached. Check that this computer is on the internet" in refusal(lambda: search("Lakeby"))
    monkeypatch.setenv("HYTASKER_NOMINATIM", "/search")
    assert "Set HYTASKER_NOMINATIM" in refusal(lambda: search("Lakeby"))


@pytest.mark.parametrize("word", ["off", "0", "False", "no"])
def test_a_host_can_switch_it_off(stand_in, monkeypatch, word):
    monkeypatch.setenv("HYTASKER_FETCH", word)
    assert ["switched off" in refusal(ask) for ask in (lambda: search("Lakeby"), lambda: streets_in(BOX))] == [True] * 2
    assert stand_in.requests == []


def test_many_visitors_make_one_request_a_second_and_never_the_same_twice(stand_in):
    nominatim.NOMINATIM.pause_seconds = service.NOMINATIM.pause_seconds
    with ThreadPoolExecutor(6) as pool:
        list(pool.map(search, ["Lakeby", " lakeby ", "Isles"] * 2))
        list(pool.map(streets_in, [BOX] * 6))
    first, second, _ = stand_in.requests
    assert second.at - first.at >= 1


def test_the_size_of_an_answer_and_of_a_day_is_limited(stand_in, monkeypatch):
    overpass.OVERPASS.most_megabytes = 0.001
    assert "Ask for a smaller area" in refusal(lambda: streets_in(BOX))
    monkeypatch.setattr(service, "_DAILY_MEGABYTES", 0.001)
    assert "Try again tomorrow" in refusal(lambda: streets_in(BOX))
    assert len(stand_in.requests) == 1


def test_a_name_from_the_server_cannot_name_a_folder(stand_in):
    body = b'[{"display_name": "../a/b\\u001b: c, Land", "lat": "1", "lon": "2"}]'
    stand_in.mishaps["search"] = lambda handler, _: reply(handler, body)
    assert search("x")[0].file_name == "a b  c.osm.pbf"
