"""Files of every format, and ways to damage them."""

import contextlib
import io
import json
import zipfile

from tests.support.call_forms import SAME_CALLS
from tests.support.made_up_calls import TOWERS, call_text, zipped
from tests.support.time_forms import SPELLINGS, written

PLACED_CALLS = [
    call_text(lambda u, t, at: (u, t, *TOWERS[at], at), header)
    for header in (None, ("user", "time", "y", "x", "place"))
]
CALL_FILES = [
    *(content for content in SAME_CALLS.values() if not isinstance(content, dict)),
    *map(written, list(SPELLINGS.values())[::4]),
    *PLACED_CALLS * 8,
    *[call_text(lambda u, t, at: (u, f"{t:%Y%m%d,%H%M}", at), ("user", "date", "time", "cell"))] * 4,
]
SHARDS = [
    *"\0\n\r\t ,;|\"'-+.:/°%eE0\ufeff\u2028²٣é",
    *(
        "",
        "nan",
        "inf",
        "1e999",
        "-1",
        "0,0",
        "9" * 30,
        "1.5E+14",
        "24:00",
        "T1",
        "Total",
        "PM",
        "Z",
        "+99:99",
        "POINT(",
    ),
    *("[]", "{}", "null", "[[1]]", '{"a":[]}', "<a>", "&amp;", "geo:", "UTC", "Etc/", "下午", "NULL", "\\ud800"),
    *("lat", "lon", "user", "time", "date", "cell", "area", "31/12/2099 23:59", "1971-01-01 00:00Z", "90", "-180.0"),
]


def mangled(draw, content):
    """Mostly, a zip stays sound and a file inside it suffers. So does JSON, with one value changed."""
    if isinstance(content, bytes) and content.startswith(b"PK") and draw.random() < 0.7:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            files = {name: archive.read(name) for name in archive.namelist()}
        return zipped(files | {(name := draw.choice(list(files))): mangled(draw, files[name])})
    with contextlib.suppress(ValueError):
        if isinstance(content, str) and draw.random() < 0.7:
            return json.dumps(with_value(draw, json.loads(content))).encode()
    data = bytearray(content.encode() if isinstance(content, str) else content)
    for _ in range(draw.choice([1, 1, 2, 5])):
        at = draw.randrange(min(len(data), draw.choice([60, 10**6])) + 1)
        piece, shard = bytes(data[at : at + draw.choice([1, 1, 2, 4, 19])]), draw.choice(SHARDS).encode()
        match draw.randrange(6):
            case 0:
                del data[at:]
            case 1:
                data[at : at + 1] = draw.randbytes(draw.randrange(3))
            case 2:
                data[at : at + len(piece)] = shard
            case 3 if piece:
                data = data.replace(piece, shard)
            case _:
                data = with_column(draw, data, shard)
    return bytes(data)


def with_value(draw, value):
    if isinstance(value, dict | list) and value and draw.random() < 0.8:
        key = draw.choice(list(value) if isinstance(value, dict) else [0, draw.randrange(len(value))])
        value[key] = with_value(draw, value[key])
        return value
    return draw.choice(
        [None, True, 7, "", "Point", [], {}, [[]], [None], [{}], {"type": "Feature"}, [value], {"a": value}]
    )


def with_column(draw, data, shard):
    rows, column, share = (
        [line.split(b",") for line in data.split(b"\n")],
        draw.randrange(5),
        draw.choice([0.1, 0.5, 1]),
    )
    for row in rows[draw.randrange(2) :]:
        if column < len(row) and draw.random() < share:
            row[column] = shard
    return bytearray(b"\n".join(map(b",".join, rows)))
