"""Area, merging, suggestions and advice."""

import math
import random
from collections import Counter
from datetime import date, datetime, time, timedelta

import pytest

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.geo.area import Area
from hytasker_core.ingest.checks.area_suggestion import reason_to_narrow, suggested_area
from hytasker_core.ingest.checks.thin_days import day_warnings
from hytasker_core.synthetic.samples import sample_city
from tests.support.made_up_calls import (
    CALL_TEXT,
    TOWER_TEXT,
    TRUTH,
    call_text,
    calls_in,
    drops,
    imported,
    read,
    tower_text,
)

HOURS = time(8), time(18)


def test_towers_without_calls_and_repeated_calls_are_kept():
    dataset, _ = imported(CALL_TEXT + CALL_TEXT.splitlines()[1], TOWER_TEXT + "T9,40.7,-74\n")
    assert "T9" in dataset.towers.ids
    assert calls_in(dataset) == sorted([*TRUTH, TRUTH[0]])


def test_days_and_a_box_keep_what_lies_within_their_borders():
    area = Area(date(2024, 3, 9), date(2024, 3, 12), box=(40.7205, -74.0036, 41, -73))
    wanted = [call for call in TRUTH if 9 <= call[1].day <= 12 and call[2] >= 40.7205 and call[3] >= -74.0036]
    dataset, report = imported(area=area)
    assert (calls_in(dataset), dataset.towers.ids) == (wanted, ("T1", "T2"))
    assert len(wanted) + sum(count for count, _ in drops(report).values()) == len(TRUTH)


def test_the_busiest_towers_around_a_centre():
    more = "u1,2024-03-09 10:00,T4\n" * 9 + "u1,2024-03-09 10:00,T3\n" * 2 + "u1,2024-03-09 10:00,T1\n"
    # From T1 it is 1.9 km to T3, 2.4 km to T2 and 3.3 km to T4.
    dataset, _ = imported(CALL_TEXT + more, area=Area(centre=(40.7205, -73.9869), radius_km=3, busiest=2))
    assert dataset.towers.ids == ("T1", "T3")


def test_an_area_may_straddle_the_180th_meridian():
    towers = tower_text(towers={"T1": (-16.8, 179.99), "T2": (-16.8, -179.99), "T3": (-16.8, 179), "T4": (-16.8, -179)})
    for area in (Area(box=(-17, 179.5, -16, -179.5)), Area(centre=(-16.8, 180))):
        dataset, _ = imported(towers=towers, area=area)
        assert dataset.towers.ids == ("T1", "T2")
    assert len(imported(towers=towers, area=Area.around(dataset.towers))[0].towers) == 2


def scattered(places=1500, days=30):
    """Check-ins in a town, a few in a far village, and none on days 4 to 14."""
    draw = random.Random(1)
    towers = {f"p{n}": (draw.gauss(48.85, 0.015), draw.gauss(2.35, 0.02)) for n in range(places)}
    towers |= {f"v{n}": (draw.gauss(45.0, 0.01), draw.gauss(4.0, 0.01)) for n in range(50)}
    start, names = datetime(2024, 5, 1, 9), list(towers)
    calls = [
        (f"u{draw.randrange(40)}", start + timedelta(days=day, minutes=draw.randrange(480)), draw.choice(names))
        for day in (0, 1, 2, *range(14, days))
        for _ in range(150 + day)
    ]
    return call_text(calls=calls), tower_text(towers=towers)


def test_merging_moves_no_call_out_of_its_cell_and_loses_none():
    files = scattered()
    before, after = read(*files), read(*files, area=Area(merge_km=0.5))
    assert [call[:2] for call in before] == [call[:2] for call in after]
    alone = {key for key, count in Counter(call[:2] for call in before).items() if count == 1}
    for old, new in zip(before, after, strict=True):
        if old[:2] in alone:
            assert abs(old[2] - new[2]) * 111.2 < 0.52
            assert abs(old[3] - new[3]) * 111.2 * math.cos(math.radians(old[2])) < 0.52
    assert len({call[2:] for call in after}) < len({call[2:] for call in before}) / 4


def test_a_cell_stands_amid_its_calls_and_is_named_after_its_busiest_place():
    towers = tower_text(towers={"a": (48.8501, 2.3501), "b": (48.8505, 2.3505), "far": (48.9, 2.4)})
    calls = "user,time,tower\nu,2024-05-01 09:00,a\n" + "u,2024-05-02 09:00,b\n" * 3
    merged = imported(calls, towers, Area(merge_km=1))[0].towers
    assert (merged.ids, merged.lat.tolist()) == (("b+1", "far"), [48.8504, 48.9])


def test_the_suggestion_finds_the_town_and_its_busiest_run_of_days():
    files = scattered()
    whole, _ = imported(*files)
    area = suggested_area(whole)
    assert "1,550 places" in reason_to_narrow(whole)
    assert area.centre == pytest.approx((48.85, 2.35), abs=0.02)
    assert (area.from_day, area.to_day) == (date(2024, 5, 21), date(2024, 5, 30))
    narrowed, _ = imported(*files, area)
    assert (len(narrowed.towers), reason_to_narrow(narrowed)) == (100, "")


@pytest.mark.parametrize(
    "values",
    [
        {"busiest": 0},
        {"merge_km": math.nan},
        {"radius_km": -1},
        {"centre": (120, 30)},
        {"box": (41, -74, 40, -73)},
        {"from_day": date(2024, 3, 9), "to_day": date(2024, 3, 8)},
        {"box": (0, 0, 1, 1)},
        {"from_day": date(2024, 3, 14)},
    ],
    ids=str,
)
def test_an_area_that_cannot_serve_is_refused(values):
    with pytest.raises(HyTaskerError):
        imported(area=Area(**values))


def test_the_sample_needs_no_area_and_no_advice():
    city = sample_city()
    assert (reason_to_narrow(city), day_warnings(city, city.days[:-1], city.days[-1], *HOURS)) == ("", [])


def test_a_thin_history_and_a_partial_day_are_warned_of():
    calls, towers = scattered()
    dataset, _ = imported(calls + "u1,2024-07-01 09:00,p1\n", towers)
    said = " ".join(day_warnings(dataset, dataset.days[-3:-1], dataset.days[-1], *HOURS))
    for words in ("looks partial", "only 2 days", "32 days before", "only 0% of the test day's visits"):
        assert words in said
