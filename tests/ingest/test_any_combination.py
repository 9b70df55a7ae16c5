"""One small data set, written in random combinations of forms, gives the same calls or a message that says why not.

`draw` is the random generator and `place` the town. `u`, `t` and `n` are a call's user, time and tower name.
"""

import gzip
import json
import os
import random
from dataclasses import dataclass, field

import pytest

from hytasker_core.base.errors import HyTaskerError
from tests.support import file_forms
from tests.support.made_up_calls import lines, workbook, zipped
from tests.support.townsfolk import CENTRES, town

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "60"))
NAMES = {
    "user": ["user_id", "MSISDN", "maid", "deviceid", "利用者ID", "Usuário", "card_no"],
    "time": ["timestamp", "Start Time", "日時", "recorded_at", "Fecha y hora"],
    "tower": ["tower_id", "cell", "stop_id", "基站编号", "Station"],
}


@dataclass
class Columns:
    """Names, each with what it holds for a call or for a tower, and words of which a message must hold one."""

    cells: dict = field(default_factory=dict)
    causes: list = field(default_factory=list)

    def add(self, more, *causes):
        self.cells |= more
        self.causes += causes


def positions(draw, place):
    """One way to write positions: for each column's name, a function of a latitude and a longitude."""
    lat, lon = next(iter(place.towers.values()))
    code = (32600 if lat > 0 else 32700) + int(lon + 186) // 6
    metres = {at: file_forms.projected(*at, code) for at in place.towers.values()}
    parts = {
        f"{axis}_{unit}": lambda *at, side=side, part=part: file_forms.in_parts(at[side], ("NS", "EW")[side])[part]
        for side, axis in enumerate(("lat", "lon"))
        for part, unit in enumerate(("deg", "min", "sec", "dir"))
    }
    return draw.choice(
        [
            {"lat": lambda y, x: y, "lng": lambda y, x: x},
            {"latitudeE7": lambda y, x: round(y * 1e7), "longitudeE7": lambda y, x: round(x * 1e7)},
            {"WKT": lambda y, x: f"POINT Z ({x} {y} 0)"},
            {"gps": lambda y, x: f"{y} {x} 10.0 4.9"},
            {"where": lambda y, x: f"geo:{y},{x}"},
            {"map": lambda y, x: f"https://www.openstreetmap.org/?mlat={y}&mlon={x}"},
            {"x": lambda *at: metres[at][0], "y": lambda *at: metres[at][1], "srid": lambda *_: code},
            parts,
            {
                "GPSLatitude": lambda y, x: abs(y),
                "GPSLongitude": lambda y, x: abs(x),
                "GPSLatitudeRef": lambda y, x: "NS"[y < 0],
                "GPSLongitudeRef": lambda y, x: "EW"[x < 0],
            },
        ]
    )


def times(draw, place):
    """One way to write times: for each column's name, a function of a local time."""
    name = draw.choice(NAMES["time"])
    zone = draw.choice(list(CENTRES))
    return draw.choice(
        [
            {name: str},
            {name: lambda t: f"{place.aware(t):%Y-%m-%dT%H:%M:%SZ}"},
            {name: lambda t: int(place.aware(t).timestamp()) * 1000},
            {name: lambda t: f"{place.naive(t, zone)} {zone}"},
            {name: lambda t: f"{t:%Y/%m/%d} {['上午', '下午'][t.hour > 11]} {t:%I:%M:%S}"},
            {name: lambda t: f"{t:%d/%m/%Y %H:%M:%S}"},
            {f"{name} ({zone})": lambda t: str(place.naive(t, zone))},
            {name: lambda t: str(place.naive(t, zone)), "tz": lambda t: zone},
            {"date": lambda t: f"{t:%F}", "time": lambda t: f"{t:%I:%M:%S}", "meridiem": lambda t: f"{t:%p}"},
        ]
    )


def written(draw, header, rows):
    """A table as the bytes of a file in a random format."""

    def nested(row):
        return {"data": dict(zip(header, row, strict=True))}

    quoted = [[f'"{cell}"' if isinstance(cell, str) else cell for cell in row] for row in (header, *rows)]
    return draw.choice(
        [
            lambda: lines(quoted, draw.choice(",;\t")).encode(draw.choice(["utf-8", "utf-16"])),
            lambda: lines([quoted[0], *([f'"{n}"', *row] for n, row in enumerate(quoted[1:], 1))], " ").encode(),
            lambda: file_forms.json_lines(dict(zip(header, row, strict=True)) for row in rows).encode(),
            lambda: json.dumps({"results": list(map(nested, rows))}).encode(),
            lambda: file_forms.parquet({name: [row[at] for row in rows] for at, name in enumerate(header)}),
            lambda: workbook(sheet=[("Export",), header, *rows]),
            lambda: file_forms.xls([header, *rows]),
        ]
    )()


def packed(draw, files):
    """Files as one upload: plain, compressed, or in an archive."""
    if len(files) == 1:
        return draw.choice([lambda content: content, gzip.compress])(*files.values())
    return draw.choice([zipped, file_forms.tarred, lambda files: file_forms.tarred(files, "gz")])(files)


def tower_file(draw, place):
    """The town's towers in a random format."""
    places = [(name, *at) for name, at in place.towers.items()]
    position = positions(draw, place)
    rows = [(name, *(write(*at) for write in position.values())) for name, *at in places]
    return draw.choice(
        [
            *[lambda: written(draw, ["id", *position], rows)] * 4,
            lambda: file_forms.geojson(file_forms.feature(*at, {"id": name}) for name, *at in places),
            lambda: zipped({"doc.kml": file_forms.kml(file_forms.placemark(*one) for one in places)}),
            lambda: file_forms.gpx(file_forms.waypoint(*one) for one in places),
            lambda: file_forms.zipped_shapefile(places, code=3857),
        ]
    )()


def _number(user):
    return 0 if user == "NULL" else int(float(user))


def call_columns(draw, place, has_towers):
    """The columns of time and place, and some that must not mislead."""
    columns = Columns()
    columns.add({name: lambda u, t, n, write=write: write(t) for name, write in times(draw, place).items()})
    if has_towers:
        columns.add({draw.choice(NAMES["tower"]): lambda u, t, n: n})
    else:
        placed = positions(draw, place).items()
        columns.add({name: lambda u, t, n, write=write: write(*place.towers[n]) for name, write in placed})
    homes = list(place.towers.values())
    extras = [
        {"os": lambda u, t, n: ["Android", "iOS"][_number(u) % 2]},
        {"is_member": lambda u, t, n: _number(u) % 2},
        {"home_lat": lambda u, t, n: homes[_number(u) % 15][0], "home_lon": lambda u, t, n: homes[_number(u) % 15][1]},
        {"duration": lambda u, t, n: t.second},
        {"uploaded_at": lambda u, t, n: f"{t:%F} 23:{t.second:02}:00"},
    ]
    for extra in draw.sample(extras, draw.randrange(3)):
        columns.add(extra)
    return columns


def call_files(draw, place, columns):
    """The calls in one file or several, by name, with any column of users."""
    user = draw.choice(NAMES["user"])
    calls = place.calls
    layout = draw.choice(["one", "one", "halves", "overlap", "people", "folders", "nobodies"])
    if layout in ("people", "folders"):
        groups = file_forms.grouped(
            lambda u, t, n: f"{u}.dat" if layout == "people" else f"{u}/week{t.day // 11}.dat", calls
        )
    else:
        columns.add({user: lambda u, t, n: u})
        cut = len(calls) // 2
        groups = {
            "one": {"calls": calls},
            "halves": {"a": calls[:cut], "b": [(f"{u}.0", t, n) for u, t, n in calls[cut:]]},
            "overlap": {"a": calls[: cut + 20], "b": calls[cut:]},
            "nobodies": {"calls": calls + [("NULL", t, n) for _, t, n in calls[::5]]},
        }[layout]
        columns.causes += {"overlap": ["repeat"], "nobodies": ["NULL"]}.get(layout, [])
    header = draw.sample(list(columns.cells), len(columns.cells))
    seed = draw.random()
    return {
        name: written(random.Random(seed), header, [[columns.cells[at](*call) for at in header] for call in file_calls])
        for name, file_calls in groups.items()
    }


def outcome(seed):
    """Import one random combination. Gives "right", or what went wrong."""
    draw = random.Random(seed)
    place = town(draw.choice(list(CENTRES)), seed % 7, people=6, calls_a_day=2)
    towers = tower_file(draw, place) if draw.random() < 0.5 else None
    columns = call_columns(draw, place, towers is not None)
    calls = packed(draw, call_files(draw, place, columns))
    try:
        found, notices = place.read(calls, towers)
    except HyTaskerError as refusal:
        return f"refused: {refusal} {list(columns.cells)}"
    warnings = [str(notice) for notice in notices]
    if unfounded := [text for text in warnings if not any(cause in text for cause in columns.causes)]:
        return f"warned: {unfounded} {list(columns.cells)}"
    return (
        "right" if found == place.truth and len(warnings) == len(columns.causes) else f"misread: {list(columns.cells)}"
    )


@pytest.mark.parametrize("part", range(2))
def test_each_combination_gives_the_same_calls_and_only_the_warnings_that_it_earns(part):
    outcomes = {seed: outcome(seed) for seed in range(part, ROUNDS, 2)}
    assert {seed: said for seed, said in outcomes.items() if said != "right"} == {}
