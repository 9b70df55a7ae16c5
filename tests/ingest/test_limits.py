"""Past a limit comes a refusal that names it, before the memory is spent."""

import gzip
import io
import json
import struct
import tarfile
import tomllib
import tracemalloc

import openpyxl
import pandas as pd
import pytest

from hytasker_core.base import limits
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.limits import MEGABYTE, Limit
from hytasker_core.ingest.values.points import point_in
from tests.support import file_forms
from tests.support.made_up_calls import CALL_TEXT, call_text, imported, zipped
from tests.support.shared_files import ROOT


def lower_limit(monkeypatch, name, most):
    monkeypatch.setattr(limits, name, Limit(most, getattr(limits, name).unit))


def test_a_zip_that_declares_gigabytes_is_refused_unopened():
    content = bytearray(zipped({"calls.csv": CALL_TEXT}))
    struct.pack_into("<I", content, content.rindex(b"PK\x01\x02") + 24, 4_000_000_000)
    with pytest.raises(HyTaskerError, match="limit of 2,048 MB unpacked"):
        imported(bytes(content))


@pytest.mark.parametrize(("line", "words"), [(b"u,t,1\n", "20,000,000 rows"), (b"x" * 5000 + b"\n", "130 MB unpacked")])
def test_a_gzip_that_unpacks_to_gigabytes_is_refused_in_little_memory(line, words, monkeypatch):
    lower_limit(monkeypatch, "UNPACKED_MB", 130)
    bomb = gzip.compress(line * (4 * MEGABYTE // len(line))) * 2000
    tracemalloc.start()
    with pytest.raises(HyTaskerError, match=words):
        imported(bomb)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 20 * MEGABYTE


def test_a_sheet_with_one_far_cell_is_refused_before_its_rectangle_is_built():
    book = openpyxl.Workbook()
    book.active["A1"] = "user"
    book.active["XFD1048576"] = "oops"
    with pytest.raises(HyTaskerError, match="cells in a sheet"):
        imported(file_forms.bytes_written_by(book.save))


def test_one_long_value_repeated_in_parquet_is_counted_before_it_is_spelled_out():
    frame = pd.DataFrame({"user": pd.Categorical.from_codes([0] * 50_000, ["x" * 100_000])})
    with pytest.raises(HyTaskerError, match="MB unpacked"):
        imported(file_forms.bytes_written_by(frame.to_parquet))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (call_text(lambda *call: (*call, *"x" * 600)), "500 columns"),
        ("x" * 2 * MEGABYTE, "1 MB on one line"),
        (gzip.compress(gzip.compress(gzip.compress(gzip.compress(b"x")))), "3 archives inside"),
        (zipped({f"{n}.csv": CALL_TEXT for n in range(6)}), "5 files"),
    ],
    ids=range(4),
)
def test_each_limit_is_named(content, words, monkeypatch):
    lower_limit(monkeypatch, "FILES", 5)
    with pytest.raises(HyTaskerError, match=f"calls.csv goes past the limit of {words}"):
        imported(content)


NESTED_ENTITIES = "".join(f'<!ENTITY e{n} "{f"&e{n - 1};" * 10}">' for n in range(1, 10))


@pytest.mark.parametrize("root", ["gpx", "kml"])
@pytest.mark.parametrize(
    "declared",
    [f'[<!ENTITY e0 "ha">{NESTED_ENTITIES}]', '[<!ENTITY e9 SYSTEM "{secret}">]', 'SYSTEM "{secret}"'],
    ids=range(3),
)
def test_xml_neither_expands_nor_fetches(root, declared, tmp_path):
    secret = tmp_path / "secret"
    secret.write_text("hush")
    doctype = f"<!DOCTYPE {root} {declared.format(secret=secret.as_uri())}>"
    with pytest.raises(HyTaskerError, match="has a DOCTYPE"):
        imported(towers=f'<?xml version="1.0"?>{doctype}<{root}><name>&e9;</name></{root}>')


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ('{"a":' * 50 + "1" + "}" * 50, "40 levels"),
        ('{"a":[' * 100_000, "40 levels"),
        ('{"a":1}\n' + '{"a":' * 100_000 + "\n", "40 levels"),
        (file_forms.kml(["<Folder>" * 100_000]), "40 levels"),
        (file_forms.gpx(["<a/>" * 300_001]), "300,000 elements"),
        ("[" + "{}," * 300_001 + "{}]", "300,000 elements"),
        (gzip.compress(b'[{"a": "' + b"x" * 3 * MEGABYTE + b'"}]'), "2 MB in one JSON"),
        (file_forms.gpx([" " * 3 * MEGABYTE]), "2 MB in one JSON"),
        (
            zipped(file_forms.shapefile_parts([("T1", 40, -74)]) | {"sites.dbf": bytes(3 * MEGABYTE)}),
            "2 MB in one JSON",
        ),
        (json.dumps([{f"key{n}": 1} for n in range(501)]), "500 columns"),
        (json.dumps({"note": "x" * MEGABYTE, "calls": [{"user": n} for n in range(99)]}), "50 MB unpacked"),
        (file_forms.json_lines([{"user": 1}] * 1001), "1,000 rows"),
        (file_forms.gpx([file_forms.waypoint("a", 1, 1)] * 1001), "1,000 rows"),
        (file_forms.tarred({f"{n}.csv": CALL_TEXT for n in range(6)}), "5 files"),
        (
            file_forms.tarred({"a": file_forms.tarred({"b": file_forms.tarred({"c": CALL_TEXT}, "gz")})}),
            "3 archives inside",
        ),
        (file_forms.tarred({"a.csv": bytes(51 * MEGABYTE)}, "gz"), "50 MB unpacked"),
    ],
    ids=range(16),
)
def test_the_limits_hold_for_records_maps_and_tar(content, words, monkeypatch):
    for name, most in {"FILES": 5, "DOCUMENT_MB": 2, "ELEMENTS": 300_000, "UNPACKED_MB": 50, "ROWS": 1000}.items():
        lower_limit(monkeypatch, name, most)
    with pytest.raises(HyTaskerError, match=f"goes past the limit of {words}"):
        imported(content)


def test_a_tar_follows_no_link_and_writes_nothing(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    outside = tmp_path / "outside.csv"
    outside.write_text(CALL_TEXT)
    link = tarfile.TarInfo("link.csv")
    link.type = tarfile.SYMTYPE
    link.linkname = str(outside)
    file = tarfile.TarInfo("a/../escaped.csv")
    file.size = len(CALL_TEXT)
    content = io.BytesIO()
    with tarfile.open(fileobj=content, mode="w") as archive:
        archive.addfile(link)
        archive.addfile(file, io.BytesIO(CALL_TEXT.encode()))
    _, report = imported(content.getvalue())
    assert len(report.parts[-1]) == 40
    assert list(tmp_path.iterdir()) == [outside]


def test_a_shape_nested_without_end_is_no_position():
    nested = "GEOMETRYCOLLECTION(" * 4000 + "POINT(1 1)" + ")" * 4000
    assert point_in(nested) is point_in("010700000001000000" * 5000) is None


def test_the_upload_limit_and_the_manual_agree_with_the_code():
    config = tomllib.loads((ROOT / ".streamlit" / "config.toml").read_text())
    assert config["server"]["maxUploadSize"] == limits.FILE_MB.most
    manual = (ROOT / "docs" / "data.md").read_text(encoding="utf-8")
    stated = [limit for limit in vars(limits).values() if isinstance(limit, Limit)]
    assert [limit for limit in stated if f"{limit.most:,} {limit.unit}" not in manual] == []
