"""Measure the app beside an earlier commit of itself: a cold start, a page's cost, a class of thirty, and memory.

The variable BEFORE names that commit. Both run as real servers on loopback, one after the other. A sweep is the long
computation of the Experiments page.
"""

import asyncio
import compileall
import io
import os
import re
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd
import psutil

from benchmarks.client import Client, visiting
from benchmarks.common import print_table
from hytasker_core.base.paths import APP_FOLDER, SAMPLE_CALLS, SAMPLE_TOWERS
from tests.browser.driving import Visitor, running_browser, running_server

BEFORE = os.environ.get("BEFORE", "3a429e6")
CLASS_SIZE = 30
SEED_CHANGES = 3
THINKING_SECONDS = 10
"""A student's mean pause before each change of the seed."""
WAVES = 20
VISITORS_PER_WAVE = 6
RUNS_PER_VISITOR = 12
CACHED_PAGE_LOADS = 20
_START_SERVER = "import sys; from hytasker_core.cli.main import main; sys.exit(main())"
_SESSION_TTL_SECONDS = 10


@dataclass
class Waits:
    """The seconds that visitors waited for the maps, and for the whole page."""

    maps: list[float] = field(default_factory=list)
    complete: list[float] = field(default_factory=list)

    def add(self, client: Client, complete: float) -> None:
        """Record a client's last request, which was complete after that many seconds."""
        self.maps.append(client.wait_for_maps)
        self.complete.append(complete)


@contextmanager
def serving(folder: Path, cache: Path, **more_variables: object) -> Iterator[tuple[str, psutil.Process]]:
    """Run the app in `folder` with `cache` for its compiled code, and give its address and its process."""
    variables = {"PYTHONPATH": folder, "NUMBA_CACHE_DIR": cache, "HYTASKER_FETCH": "off", **more_variables}
    environment = os.environ | {name: str(value) for name, value in variables.items()}
    with running_server((sys.executable, "-c", _START_SERVER), cwd=folder, env=environment, quiet=True) as (
        address,
        process,
    ):
        yield address, psutil.Process(process.pid)


def cold_start_seconds(folder: Path, cache: Path) -> float:
    """The time from the command until Chromium has drawn four maps."""
    with running_browser() as browser:
        started = time.perf_counter()
        with serving(folder, cache) as (address, _):
            visitor = Visitor(browser, address, 1440, 900)
            visitor.page.goto(address)
            visitor.maps(4)
            return time.perf_counter() - started


def cpu_seconds(process: psutil.Process) -> float:
    """The processor time that a process has used so far."""
    times = process.cpu_times()
    return float(times.user + times.system)


async def cached_page_cpu_seconds(address: str, server: psutil.Process) -> float:
    """The server's CPU seconds for a page whose results it has already worked out."""
    async with visiting(address, "v=1&budget=230") as client:
        await client.go_to("")
        await asyncio.sleep(5)
        before = cpu_seconds(server)
        for _ in range(CACHED_PAGE_LOADS):
            await client.go_to("")
        return (cpu_seconds(server) - before) / CACHED_PAGE_LOADS


async def upload_city(client: Client, number: int) -> None:
    """Upload calls that only visitor `number` has, in a file that is named after them."""

    def calls_csv() -> bytes:
        calls = pd.read_csv(SAMPLE_CALLS).merge(pd.read_csv(SAMPLE_TOWERS)).sample(30_000, random_state=number)
        return calls.to_csv(index=False).encode()

    await client.go_to("data")
    await client.upload("Calls", f"city-of-{number}.csv", await asyncio.to_thread(calls_csv))


async def start_a_sweep(client: Client, *, wait: bool = True) -> None:
    """Open the Experiments page, whose sweep starts by itself. In earlier commits it waits for a button."""
    await client.go_to("experiments", until="scenarios played")
    if client.has("Run"):
        await client.finish()
        await client.press("Run", wait=wait)
    elif wait:
        await client.finish()


def check_page_is_theirs(client: Client, number: int, seed: int, *, has_uploaded: bool) -> None:
    """Check that a page shows visitor `number` their own seed and data, and nobody else's."""
    expected_uploads = set()
    if has_uploaded:
        expected_uploads.add(str(number))
    assert re.findall(r"seed (\d+)\.", client.text) == [str(seed)]
    assert set(re.findall(r"city-of-(\d+)", client.text)) == expected_uploads
    assert ("Synthetic Abidjan" in client.text) != has_uploaded


async def student(address: str, number: int, waits: Waits, changes: int = SEED_CHANGES, pause: float = 0) -> None:
    """Visit with settings that no other student has, and change the seed a few times, with a mean `pause` before each.

    Every sixth student uploads a city, and every tenth runs a sweep.
    """
    uploads = number % 6 == 0
    random = np.random.default_rng(number)
    async with visiting(address, f"budget={100 + 25 * (number % 30)}&seed={1000 * number}") as client:
        if uploads:
            await upload_city(client, number)
        waits.add(client, await client.go_to(""))
        for change in range(1, changes + 1):
            await asyncio.sleep(random.uniform(0, 2 * pause))
            seed = 1000 * number + change
            waits.add(client, await client.set_number("Seed", seed))
            check_page_is_theirs(client, number, seed, has_uploaded=uploads)
            if number % 10 == 0 and change == 1:
                await start_a_sweep(client)
                assert "25 of 25" in client.text
                await client.go_to("")


async def link_follower(address: str, waits: Waits) -> None:
    """Open the one link that the whole class was given."""
    async with visiting(address, "budget=250&seed=7") as client:
        waits.add(client, await client.go_to(""))


async def beside_a_sweep(address: str, server: psutil.Process, waits: Waits) -> float:
    """Time a student while another visitor's long sweep runs. Give the server's CPU percentage after both have left."""
    async with visiting(address, "tasks=400&workers=900&rounds=300") as client:
        await start_a_sweep(client, wait=False)
        await student(address, 41, waits, changes=8)
    await asyncio.sleep(3)
    return server.cpu_percent(2)


async def measure(address: str, server: psutil.Process) -> dict[str, float]:
    """Time visitors alone and together on a running server. Those who come alone have numbers beyond the class's."""
    await student(address, 36, Waits(), changes=0)  # Warms the server up.
    alone = Waits()
    beside = Waits()
    together = Waits()
    whole_class = Waits()
    cached_page_cpu = await cached_page_cpu_seconds(address, server)
    await student(address, 37, alone, changes=8)
    idle_cpu_percent = await beside_a_sweep(address, server, beside)
    await asyncio.gather(*(link_follower(address, together) for _ in range(CLASS_SIZE)))
    await asyncio.gather(*(student(address, n, whole_class, pause=THINKING_SECONDS) for n in range(1, CLASS_SIZE + 1)))
    return {
        "CPU for a page whose result is known, s": cached_page_cpu,
        "One visitor: median wait for the maps, s": float(np.median(alone.maps)),
        "The same, beside another's long sweep": float(np.median(beside.maps)),
        f"{CLASS_SIZE} open the same new link at once": float(np.median(together.maps)),
        f"{CLASS_SIZE} with their own settings, 5 uploads and 3 sweeps": float(np.median(whole_class.maps)),
        "Their 95th percentile": float(np.percentile(whole_class.maps, 95)),
        "Their median wait for the whole page": float(np.median(whole_class.complete)),
        "Use of a core after a sweep's visitor has left, %": idle_cpu_percent,
    }


async def memory_in_waves(address: str, server: psutil.Process) -> dict[str, str]:
    """The server's memory after each wave of visitors, by the number of comparisons so far."""

    async def visitor(number: int) -> None:
        async with visiting(address, "methods=opp,par,bp-hybrid,hytasker") as client:
            if number % 2:
                await upload_city(client, number)
            await client.go_to("")
            for seed in range(RUNS_PER_VISITOR):
                await client.set_number("Seed", 100 * number + seed)

    memory = {}
    for wave in range(1, WAVES + 1):
        await asyncio.gather(*map(visitor, range(100 * wave, 100 * wave + VISITORS_PER_WAVE)))
        memory[f"{wave * VISITORS_PER_WAVE * RUNS_PER_VISITOR} runs"] = f"{server.memory_info().rss // 2**20} MB"
    return memory


def timings_of(folder: Path, cache: Path) -> dict[str, float]:
    """All timings of the app in one folder, by their descriptions."""
    compileall.compile_dir(folder / "hytasker_core", quiet=1)
    cold = cold_start_seconds(folder, cache)
    with serving(folder, cache) as (address, server):
        return {"With an empty compile cache, until the first maps, s": cold, **asyncio.run(measure(address, server))}


def comparison_row(description: str, before: float, now: float) -> dict[str, str]:
    """One timing at the earlier commit and now."""
    ratio = ""
    if before:
        ratio = f"{now / before:.2f}"
    return {"": description, BEFORE: f"{before:.2f}", "Now": f"{now:.2f}", "Ratio": ratio}


def main() -> None:
    """Print the timings of both commits, and the memory of the present one."""
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        archive = subprocess.run(["git", "archive", BEFORE], cwd=APP_FOLDER, check=True, capture_output=True).stdout
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(scratch / "before", filter="data")
        before = timings_of(scratch / "before", cache=scratch / "old")
        now = timings_of(APP_FOLDER, cache=scratch / "new")
        rows = [comparison_row(description, before[description], now[description]) for description in before]
        print_table("No page showed an error, or anyone else's data or seed.", rows)
        short_sessions = {"STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL": _SESSION_TTL_SECONDS}
        with serving(APP_FOLDER, scratch / "new", **short_sessions) as (address, server):
            print_table("Server memory, as visitors come and go", [asyncio.run(memory_in_waves(address, server))])


if __name__ == "__main__":
    main()
