"""Past a limit comes a refusal that names it, before the memory is spent."""

import gzip
import io
import struct
import tomllib
import tracemalloc

import openpyxl
import pandas as pd
import pytest

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.loading import limits
from hytasker_core.loading.limits import MEGABYTE, Limit
from tests.loading.made_up import CALL_TEXT, call_text, imported, zipped
from tests.shared_files import ROOT


def lowered(monkeypatch, name, most):
    monkeypatch.setattr(limits, name, Limit(most, getattr(limits, name).unit))


def test_a_zip_that_declares_gigabytes_is_refused_unopened():
    content = bytearray(zipped({"calls.csv": CALL_TEXT}))
    struct.pack_into("<I", content, content.rindex(b"PK\x01\x02") + 24, 4_000_000_000)
    with pytest.raises(HyTaskerError, match="limit of 2,048 MB unpacked"):
        imported(bytes(content))


@pytest.mark.parametrize(("line", "words"), [(b"u,t,1\n", "20,000,000 rows"), (b"x" * 5000 + b"\n", "130 MB unpacked")])
def test_a_gzip_that_unpacks_to_gigabytes_is_refused_in_little_memory(line, words, monkeypatch):
    lowered(monkeypatch, "UNPACKED_MB", 130)
    bomb = gzip.compress(line * (4 * MEGABYTE // len(line))) * 2000
    tracemalloc.start()
    with pytest.raises(HyTaskerError, match=words):
        imported(bomb)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 20 * MEGABYTE


def test_a_sheet_with_one_far_cell_is_refused_before_its_rectangle_is_built():
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1048576"] = "user", "oops"
    book.save(content := io.BytesIO())
    with pytest.raises(HyTaskerError, match="cells in a sheet"):
        imported(content.getvalue())


def test_one_long_value_repeated_in_parquet_is_counted_before_it_is_spelled_out():
    pd.DataFrame({"user": pd.Categorical.from_codes([0] * 50_000, ["x" * 100_000])}).to_parquet(content := io.BytesIO())
    with pytest.raises(HyTaskerError, match="MB unpacked"):
        imported(content.getvalue())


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
    lowered(monkeypatch, "FILES", 5)
    with pytest.raises(HyTaskerError, match=f"calls.csv goes past the limit of {words}"):
        imported(content)


def test_the_upload_limit_and_the_manual_agree_with_the_code():
    config = tomllib.loads((ROOT / ".streamlit" / "config.toml").read_text())
    assert config["server"]["maxUploadSize"] == limits.FILE_MB.most
    manual = (ROOT / "docs" / "data.md").read_text(encoding="utf-8")
    stated = [limit for limit in vars(limits).values() if isinstance(limit, Limit)]
    assert [limit for limit in stated if f"{limit.most:,} {limit.unit}" not in manual] == []
