import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hytasker_core import HyTaskerError
from hytasker_core.base import thread_priority
from hytasker_core.base.memo import Memo
from hytasker_core.base.output import write_files
from hytasker_core.base.parallel import run_in_parallel
from hytasker_core.base.progress import silent
from hytasker_core.base.spreadsheets import as_safe_csv
from hytasker_core.base.text import as_cell, from_cell, listed


def test_a_value_that_many_want_at_once_is_computed_once():
    memo, computed, everyone_waits = Memo(5), [], threading.Barrier(6)

    def compute():
        computed.append(1)
        everyone_waits.wait(10)
        return "value"

    def ask(_):
        first_wait = iter([everyone_waits.wait])
        return memo.get("key", compute, lambda *_: next(first_wait, lambda _: None)(10))

    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(ask, range(6))) == ["value"] * 6
    assert computed == [1]


def test_a_failed_computation_is_not_kept_and_the_least_used_value_goes():
    memo = Memo(2)
    with pytest.raises(ZeroDivisionError):
        memo.get("a", lambda: 1 / 0)
    for key in "abac":
        memo.get(key, dict)
    assert [key in memo for key in "abc"] == [True, False, True]


def test_jobs_stop_when_their_caller_stops_listening():
    started, stopped = threading.Event(), threading.Event()

    def endless(progress):
        started.set()
        try:
            while True:
                progress(0, "")
                stopped.wait(0.01)
        finally:
            stopped.set()

    def leave(*_):
        started.wait(10)
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        list(run_in_parallel([endless], leave, ""))
    assert stopped.wait(10)
    assert sorted(run_in_parallel([lambda _, n=n: n for n in range(9)], silent, "")) == list(range(9))


def test_a_failed_write_leaves_every_file_as_it_was(tmp_path):
    (tmp_path / "kept").write_text("old")
    with pytest.raises(HyTaskerError, match="Cannot write"):
        write_files({tmp_path / "kept": b"new", tmp_path / "kept" / "inside": b"new"})
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("kept", "old")]


@settings(derandomize=True, database=None, deadline=None)
@given(st.text("'=+-@\ta1.", max_size=5))
def test_the_guard_against_formulas_can_be_undone(text):
    assert from_cell(as_cell(text)) == text
    assert not as_cell(text).startswith(("=", "@", "\t"))


def test_spreadsheets_guard_text_and_leave_numbers():
    table = pd.DataFrame({"=id": ["=1+1", "-A1", "é"], "lon": [-4.5, 1, 2]})
    assert as_safe_csv(table).decode("utf-8-sig").split() == ["'=id,lon", "'=1+1,-4.5", "'-A1,1.0", "é,2.0"]


def test_listed():
    assert [listed(list("abcd"[:n]), most=3) for n in range(5)] == [
        "",
        "a",
        "a and b",
        "a, b and c",
        "a, b, c and 1 more",
    ]


def test_compiled_code_notices_a_change_to_what_it_borrows_from_another_file(tmp_path):
    (tmp_path / "search.py").write_text(
        "from hytasker_core.base.compiled import compiled\nimport rule\npay = compiled(rule.pay)\n"
        "@compiled\ndef total():\n    return 2 * pay()\nprint(total(), sum(total.stats.cache_hits.values()))\n"
    )
    answers = []
    for rate in (5, 5, 70):
        (tmp_path / "rule.py").write_text(f"def pay():\n    return {rate}\n")
        answers.append(subprocess.check_output([sys.executable, tmp_path / "search.py"], text=True).split())
    assert answers == [["10", "0"], ["10", "1"], ["140", "0"]]


def test_patient_work_waits_for_urgent_work_but_not_for_ever_or_for_itself(monkeypatch):
    events, is_paused = [], threading.Event()

    def patient():
        thread_priority.at_low_priority(lambda *_: is_paused.set())(0, "")
        events.append("patient")

    monkeypatch.setattr(thread_priority, "_LONGEST_PAUSE_SECONDS", 600)
    with thread_priority.high_priority():
        thread_priority.at_low_priority(lambda *_: None)(0, "")
        (thread := threading.Thread(target=patient)).start()
        is_paused.wait()
        thread.join(0.1)
        events.append("urgent")
    thread.join()
    monkeypatch.setattr(thread_priority, "_LONGEST_PAUSE_SECONDS", 0.01)
    with thread_priority.high_priority():
        (thread := threading.Thread(target=patient)).start()
        thread.join()
    assert events == ["urgent", "patient", "patient"]
