import json
import resource
import socket
import subprocess
import sys

import pytest

from hytasker_core.methods.table import METHODS
from tests.support.cities import as_files, city, random_city
from tests.support.shared_files import CITIES, SHARED, audit, needs_shared, usually_first
from tests.support.sheets import rows


def test_run_prints_a_row_for_each_method_and_labels_the_one_that_peeks(hytasker):
    lines = hytasker("run", "--methods", "par,bp-hybrid-hindsight", "--budget", 100, "--ceiling").splitlines()
    assert lines[0].startswith("Synthetic Abidjan")
    assert [line.split("  ")[0] for line in lines[3:5]] == ["par", "bp-hybrid-hindsight (peeks)"]
    assert "no method could complete more than" in lines[-1]


@needs_shared
@pytest.mark.parametrize("city", CITIES)
@pytest.mark.parametrize(("budget", "mu"), usually_first([(200, 0.6), (200, 1), (800, 1), (800, 0.6)]))
def test_every_method_passes_the_independent_audit_on_a_real_city(hytasker, city, budget, mu):
    towers, calls = (SHARED / "data/cities" / city / name for name in ("towers.csv", "calls.csv"))
    settings = ["--budget", budget, "--mu", mu, "--methods", ",".join(METHODS)]
    hytasker("run", "--towers", towers, "--calls", calls, *settings, "--json", "run.json")
    assert audit("run.json", calls) == f"{len(METHODS)} results, 0 faults\n"


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("run --json run.json --budget -5", "from 0 to 100,000,000"),
        ("run --json run.json --gamma nan", "from 0 to 1"),
        ("run --json run.json --methods best", 'no method "best"'),
        ("run --json run.json --figure maps.bmp", "maps.bmp"),
        ("run --json run.json --calls missing.csv", "missing.csv"),
        ("run --json run.json --exclude nobody", "Cannot exclude nobody"),
        ("sweep sigma", "--values"),
        ("sweep colour", "cannot be varied"),
        ("sweep budget --repeats 1", "from 2 to 100"),
        ("sweep budget --roll-days", "Rolling needs"),
        ("plan --out c.json --day 2001-01-01", "nothing to learn from"),
        ("plan --out c.json --least-budget 120", "from 1 to 100"),
        ("plan --out c.json --recruits ./c.json", "named twice"),
        ("run --calls a.csv --json a.csv", "named twice"),
        ("dispatch missing.json", "missing.json"),
        ("--port 70000", "no port 70000"),
    ],
)
def test_bad_input_ends_with_a_message_and_writes_nothing(hytasker, tmp_path, words, message):
    assert message in hytasker(*words.split(), fails=True)
    assert list(tmp_path.iterdir()) == []


def test_a_port_in_use_is_named(hytasker):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "Choose another --port" in hytasker("--port", taken.getsockname()[1], fails=True)


@pytest.mark.skipif(sys.platform != "linux", reason="the cap on memory is Linux's")
def test_a_billion_is_refused_under_a_cap_on_memory():
    def cap():
        resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30))

    each = """
from hytasker_core.cli.main import main
print([main(["run", flag, "1000000000"]) for flag in ("--tasks", "--workers", "--rounds")])
"""
    result = subprocess.run([sys.executable, "-c", each], capture_output=True, text=True, preexec_fn=cap)
    assert (result.stdout, result.stderr.count("must be a whole number from 1 to")) == ("[1, 1, 1]\n", 3)


def test_sweep_writes_its_results_and_figure(hytasker, tmp_path):
    words = "sweep dispatch-time --values 12:00,17:00 --repeats 2 --budget 100 --csv out.csv --figure out.svg"
    assert "The paper claims" in hytasker(*words.split())
    assert [row["dispatch_time"] for row in rows(tmp_path / "out.csv")] == ["12:00"] * 8 + ["17:00"] * 8
    assert "Dispatch time" in (tmp_path / "out.svg").read_text()


def test_the_days_calls_are_read_on_the_same_clock_as_the_history_and_a_payout_sends_nobody(hytasker, tmp_path):
    rows = [("o", number, "06:00", "A") for number in range(4)] + [("p", 0, "06:00", "B")]
    towers, calls = as_files(city({"A": (0, 0), "B": (1, 0)}, rows), tmp_path)
    (tmp_path / "roster.csv").write_text("user_id,kind\no,opportunistic\np,participatory\n")
    data = [
        "--towers",
        towers,
        "--calls",
        calls,
        "--times-in-utc",
        "--timezone",
        "Asia/Dubai",
        "--roster",
        "roster.csv",
    ]
    hytasker("plan", *data, "--day", "2024-03-07", "--out", "c.json")
    hytasker("dispatch", "c.json", "--calls", calls, "--payout", "payout.csv")
    day = json.loads((tmp_path / "c.json").read_text())["day"]
    assert ({seen["time"] for seen in day["seen"]}, day["rounds"]) == ({"10:00:00"}, 0)


def test_a_campaign_from_plan_to_payout(hytasker, tmp_path):
    towers, calls = as_files(random_city(3, towers=12, users=20, days=6), tmp_path)
    (tmp_path / "tasks.csv").write_text("tower_id,name,count\n" + "".join(f"T{n},=site {n},2\n" for n in range(12)))
    inputs = ["--towers", towers, "--calls", calls, "--task-file", "tasks.csv", "--budget", 70, "--task-fee", 1]
    outputs = ["--out", "c.json", "--recruits", "recruits.csv", "--brief", "brief.html"]
    planned = hytasker("plan", *inputs, *outputs, "--day", "2024-03-09", "--backtest", "--least-budget", "50%")
    assert all(words in planned for words in ("of 24 tasks", "Backtest", "The least budget for 50%"))
    assert "--replace" in hytasker("plan", *inputs, *outputs, fails=True)

    hytasker("dispatch", "c.json", "--calls", calls, "--routes", "routes.csv", "--geojson", "routes.geojson")
    hytasker("run", *inputs, "--methods", "hytasker-plus", "--json", "run.json")
    routes = json.loads((tmp_path / "run.json").read_text())["results"][0]["routes"]
    stops = [row for row in rows(tmp_path / "routes.csv") if row["task"]]
    assert [(row["worker"], row["task"]) for row in stops] == [(r["worker"], t) for r in routes for t in r["tasks"]]
    assert stops[0]["name"].startswith("'=site")

    saved = (tmp_path / "c.json").read_bytes()
    assert "no worker to send" in hytasker("dispatch", "c.json", "--declined", "nobody", fails=True)
    assert (tmp_path / "c.json").read_bytes() == saved
    hytasker("dispatch", "c.json", "--declined", routes[0]["worker"], "--at", "17:10")
    assert "You owe" in hytasker("dispatch", "c.json", "--settle", "--payout", "payout.csv")
    paid = {row["person"]: float(row["owed"]) for row in rows(tmp_path / "payout.csv")}
    assert routes[0]["worker"] not in paid
    assert {row["person"] for row in rows(tmp_path / "recruits.csv")} < set(paid)
    assert sum(paid.values()) <= 70
