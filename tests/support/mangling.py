"""Files of calls in every format, and random ways to damage them. Placed calls give coordinates, not just a tower."""

import contextlib
import io
import json
import zipfile

from tests.support.call_forms import SAME_CALLS
from tests.support.made_up_calls import TOWERS, call_text, zipped
from tests.support.time_forms import SPELLINGS, written

PLACED_CALLS = [
    call_text(lambda user, time, tower: (user, time, *TOWERS[tower], tower), header)
    for header in (None, ("user", "time", "y", "x", "place"))
]
CALL_FILES = [
    *(content for content in SAME_CALLS.values() if not isinstance(content, dict)),
    *map(written, list(SPELLINGS.values())[::4]),
    *PLACED_CALLS * 8,
    *[call_text(lambda user, time, tower: (user, f"{time:%Y%m%d,%H%M}", tower), ("user", "date", "time", "cell"))] * 4,
]
FRAGMENTS = [
    *"\0\n\r\t ,;|\"'-+.:/°%eE0\ufeff\u2028²٣é",
    *("", "nan", "inf", "1e999", "-1", "0,0", "9" * 30, "1.5E+14"),
    *("24:00", "T1", "Total", "PM", "Z", "+99:99", "POINT("),
    *("[]", "{}", "null", "[[1]]", '{"a":[]}', "<a>", "&amp;", "geo:", "UTC", "Etc/", "下午", "NULL", "\\ud800"),
    *("lat", "lon", "user", "time", "date", "cell", "area", "31/12/2099 23:59", "1971-01-01 00:00Z", "90", "-180.0"),
]
"""Awkward pieces of text to put into a file."""


def mangled(draw, content):
    """Damage a file, with `draw` as the random generator.

    Mostly, a zip stays valid and a file inside it suffers, and JSON stays valid with one value changed.
    """
    if isinstance(content, bytes) and content.startswith(b"PK") and draw.random() < 0.7:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            files = {name: archive.read(name) for name in archive.namelist()}
        name = draw.choice(list(files))
        return zipped(files | {name: mangled(draw, files[name])})
    if isinstance(content, str):
        if draw.random() < 0.7:
            with contextlib.suppress(ValueError):
                return json.dumps(_replace_a_value(draw, json.loads(content))).encode()
        content = content.encode()
    data = bytearray(content)
    for _ in range(draw.choice([1, 1, 2, 5])):
        data = _damage_bytes(draw, data)
    return bytes(data)


def _damage_bytes(draw, data):
    """Make one random change, half of the time near the start, where the header is."""
    start = draw.randrange(min(len(data), draw.choice([60, 10**6])) + 1)
    piece = bytes(data[start : start + draw.choice([1, 1, 2, 4, 19])])
    fragment = draw.choice(FRAGMENTS).encode()
    match draw.randrange(6):
        case 0:
            del data[start:]
        case 1:
            data[start : start + 1] = draw.randbytes(draw.randrange(3))
        case 2:
            data[start : start + len(piece)] = fragment
        case 3 if piece:
            data = data.replace(piece, fragment)
        case _:
            data = _overwrite_a_column(draw, data, fragment)
    return data


def _replace_a_value(draw, value):
    """Replace parsed JSON, or a value somewhere inside it, by something of another kind."""
    if isinstance(value, dict | list) and value and draw.random() < 0.8:
        if isinstance(value, dict):
            key = draw.choice(list(value))
        else:
            key = draw.choice([0, draw.randrange(len(value))])
        value[key] = _replace_a_value(draw, value[key])
        return value
    return draw.choice(
        [None, True, 7, "", "Point", [], {}, [[]], [None], [{}], {"type": "Feature"}, [value], {"a": value}]
    )


def _overwrite_a_column(draw, data, fragment):
    rows = [line.split(b",") for line in data.split(b"\n")]
    column = draw.randrange(5)
    share = draw.choice([0.1, 0.5, 1])
    for row in rows[draw.randrange(2) :]:
        if column < len(row) and draw.random() < share:
            row[column] = fragment
    return bytearray(b"\n".join(map(b",".join, rows)))
