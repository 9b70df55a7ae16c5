"""`hytasker import`, the report, and the real files beside the checkout."""

import argparse
import csv
import io
import json
import runpy
import subprocess
from datetime import datetime, timedelta

import pandas as pd
import pytest

from hytasker_core import load
from hytasker_core.base.progress import silent
from hytasker_core.cli.data_flags import add_data_flags, dataset_from
from hytasker_core.cli.main import main
from hytasker_core.synthetic.samples import sample_city
from tests.support.made_up_calls import CALL_TEXT, TOWER_TEXT, TOWERS, TRUTH, call_text, calls_in, imported, tower_text
from tests.support.shared_files import SHARED, needs_shared

FORMATS = SHARED / "data" / "formats"
FAULTY = CALL_TEXT + "\nuser_id,timestamp,tower_id\n=cmd(),2024-03-09 10:00,T9\n,2024-03-09 10:00,T1\nTotal,,\n"


@pytest.fixture
def files(tmp_path):
    def write(calls=CALL_TEXT, towers=TOWER_TEXT):
        (tmp_path / "calls.csv").write_text(calls, encoding="utf-8")
        (tmp_path / "towers.csv").write_text(towers, encoding="utf-8")
        return ["--calls", str(tmp_path / "calls.csv"), "--towers", str(tmp_path / "towers.csv")]

    return write


def from_flags(*words):
    add_data_flags(parser := argparse.ArgumentParser())
    return dataset_from(parser.parse_args(map(str, words)), silent)


def test_the_report_accounts_for_every_row(files, tmp_path, capsys):
    assert main(["import", *files(FAULTY), "--out", str(tmp_path / "out"), "--dropped", str(tmp_path / "d.csv")]) == 0
    said = capsys.readouterr().out
    for words in ("45 rows read = 40 kept + 5 dropped", "1 dropped: tower not listed (line 44)", "America/New_York"):
        assert words in said
    dropped = csv.DictReader(io.StringIO((tmp_path / "d.csv").read_text(encoding="utf-8-sig")))
    assert [(row["line"], row["reason"], row["user"]) for row in dropped] == [
        ("42", "blank row", ""),
        ("43", "repeated header", "user_id"),
        ("44", "tower not listed", "'=cmd()"),
        ("45", "no user", ""),
        ("46", "total row", "Total"),
    ]


def test_the_clean_tables_read_back_as_the_same_data_and_run_no_formula(files, tmp_path):
    odd = {"u0": "=1+1", "u1": '"a,""b"""', "u2": "007", "u3": "'quoted", "T1": "@é", "T2": '"two\nlines"'}
    calls, towers = CALL_TEXT, TOWER_TEXT
    for plain, strange in odd.items():
        calls, towers = calls.replace(plain, strange), towers.replace(plain, strange)
    assert main(["import", *files(calls, towers), "--out", str(out := tmp_path / "out")]) == 0
    assert load(out / "calls.csv", out / "towers.csv").digest == imported(calls, towers)[0].digest
    assert "\n'=1+1,2024-03-08 07:00:00,'@é\n" in (out / "calls.csv").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("more", "words"),
    [
        (["--calls", "missing.csv"], "Cannot read missing.csv"),
        (["--encoding", "klingon"], "no encoding called"),
        (["--encoding", "utf-16"], "not UTF-16"),
        (["--separator", "ab"], "cannot be a separator"),
        (["--header-line", "900"], "cannot be on line 900"),
        (["--radius-km", "3"], "needs a centre"),
        (["--busiest", "-1"], "busiest cannot be -1. Give 1 to 100,000 (--busiest)"),
    ],
)
def test_a_refusal_writes_nothing(files, tmp_path, capsys, more, words):
    assert main(["import", *files(), *more, "--out", str(tmp_path / "out")]) == 1
    assert words in capsys.readouterr().err
    assert not (tmp_path / "out").exists()


def test_the_input_is_never_overwritten(files, tmp_path):
    assert main(["import", *files(FAULTY), "--out", str(tmp_path)]) == 1
    assert (tmp_path / "calls.csv").read_text() == FAULTY


def test_flags_reach_the_importer(files):
    calls = call_text(lambda u, t, at: ("x", u, f"{t:%m/%d/%Y %H:%M}", at), ("user", "b", "time", "cell"), "~")
    towers = tower_text(lambda name, lat, lon: ("x", name, lon, lat), None)
    flags = "--separator ~ --column user=2 --month-first --lon-first --tower-column tower=2 --tower-header-line 0"
    dataset = from_flags(*files(calls, towers), *flags.split(), "--box", 40, -74, 41, -73)
    assert calls_in(dataset) == [call for call in TRUTH if call[2:] in (TOWERS["T1"], TOWERS["T3"])]


def test_other_commands_hear_of_drops_on_standard_error(files, capsys):
    assert from_flags() is sample_city()
    assert from_flags(*files(FAULTY)).files == ("calls.csv", "towers.csv")
    said = capsys.readouterr()
    assert (said.out, said.err.count("The first rows of")) == ("", 2)
    assert said.err.endswith("5 rows dropped; `hytasker import` tells which and why.\n")


def test_the_library_warns_and_reports_progress(files):
    _, calls, _, towers = files(CALL_TEXT.replace("T1", "T9"))
    shares = []
    with pytest.warns(UserWarning, match="10 of 40 rows"):
        load(calls, towers, progress=lambda share, _: shares.append(share))
    assert shares == sorted(shares)
    assert shares[0] < 0.5 < shares[-1] <= 1


@needs_shared
@pytest.mark.parametrize("batch", ["awkward", "misread"])
def test_the_outside_checker_passes_every_case(batch, monkeypatch, capsys):
    def in_process(words, **_):
        status = main([str(word) for word in words[1:]])
        return subprocess.CompletedProcess(words, status, *capsys.readouterr())

    monkeypatch.setattr(subprocess, "run", in_process)
    fault = runpy.run_path(str(SHARED / "tools" / "check_imports.py"))["fault"]
    faults = {case.parent.name: fault(case.parent, "") for case in SHARED.glob(f"data/{batch}/*/case.json")}
    assert set(faults.values()) == {None}, json.dumps(faults)


@needs_shared
@pytest.mark.parametrize(
    ("calls", "towers", "flags", "counts"),
    [
        ("bandicoot/ego.csv", "bandicoot/antennas.csv", "", (314, 1)),
        ("cellyzer/calls.csv", "cellyzer/antennas.csv", "", (49, 5)),
        ("cellyzer/calls.xlsx", "cellyzer/cell.xlsx", "", (49, 5)),
        ("citibike/JC-201711-citibike-tripdata.csv", None, "--month-first", (2000, 254)),
        ("d4d-senegal/sample_cdr_data.csv", "d4d-senegal/SITE_ARR_LONLAT.CSV", "", (40, 2)),
        ("gowalla/gowalla_events.csv.gz", None, "", (138_957, 7115)),
        ("hangzhou-towers/calls.csv", "hangzhou-towers/towers.csv", "", (26_081, 100)),
    ],
)
def test_real_exports_lose_no_call_earn_no_false_warning_and_the_suggested_flags_work(
    calls, towers, flags, counts, capsys
):
    words = ["--calls", FORMATS / calls, *(["--towers", FORMATS / towers] if towers else []), *flags.split()]
    dataset = from_flags(*words)
    assert (len(dataset.calls), len(dataset.user_ids)) == counts
    told = capsys.readouterr().err
    assert ("Warning" in told) == (counts[1] == 1), "the one true doubt is that a file is one person's"
    suggested = told.partition("Suggested flags:")[2].split()
    assert len(from_flags(*words, *suggested).towers) <= 100


@needs_shared
@pytest.mark.parametrize(
    ("table", "separator", "key", "lat"),
    [
        ("opencellid/cell_towers_san_francisco.csv", ",", ["mcc", "net", "area", "cell"], "lat"),
        ("operator-abidjan/cells_geo.csv", ";", ["CELL_ID"], "LATITUDE"),
        ("operator-abidjan/cells_geo.csv", ";", ["SITE_CODE"], "LATITUDE"),
    ],
)
def test_real_tower_tables_place_made_up_calls(table, separator, key, lat):
    cells = pd.read_csv(FORMATS / table, sep=separator).head(100)
    times = [datetime(2024, 3, 4, 9) + timedelta(hours=n) for n in range(100)]
    calls = cells[key].assign(user="u", time=times).to_csv(index=False)
    dataset, _ = imported(calls, (FORMATS / table).read_bytes())
    assert dataset.towers.lat[dataset.calls.tower] == pytest.approx(cells[lat].to_numpy(), abs=0.001)
