"""The app beside an earlier commit of itself: a cold start, a page's cost, thirty visitors at once, and memory.

BEFORE names that commit. Both run as real servers on loopback, one after the other.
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
CLASS_SIZE, CHANGES, THINKING_SECONDS = 30, 3, 10
WAVES, WAVE_SIZE, WAVE_RUNS = 20, 6, 12
KNOWN_PAGES = 20
_START = "import sys; from hytasker_core.cli.main import main; sys.exit(main())"
_FORGET_AFTER_SECONDS = 10


@dataclass
class Waits:
    maps: list[float] = field(default_factory=list)
    complete: list[float] = field(default_factory=list)

    def add(self, client: Client, complete: float) -> None:
        self.maps.append(client.wait_for_maps)
        self.complete.append(complete)


@contextmanager
def serving(folder: Path, cache: Path, **more: object) -> Iterator[tuple[str, psutil.Process]]:
    settings = {"PYTHONPATH": folder, "NUMBA_CACHE_DIR": cache, "HYTASKER_FETCH": "off", **more}
    environment = os.environ | {name: str(value) for name, value in settings.items()}
    with running_server((sys.executable, "-c", _START), cwd=folder, env=environment, quiet=True) as (address, process):
        yield address, psutil.Process(process.pid)


def cold_start(folder: Path, cache: Path) -> float:
    """From the command until Chromium has drawn four maps."""
    with running_browser() as browser:
        started = time.perf_counter()
        with serving(folder, cache) as (address, _):
            visitor = Visitor(browser, address, 1440, 900)
            visitor.page.goto(address)
            visitor.maps(4)
            return time.perf_counter() - started


async def known_page(address: str, server: psutil.Process) -> float:
    async with visiting(address, "v=1&budget=230") as client:
        await client.go_to("")
        await asyncio.sleep(5)
        before = sum(server.cpu_times()[:2])
        for _ in range(KNOWN_PAGES):
            await client.go_to("")
        return (sum(server.cpu_times()[:2]) - before) / KNOWN_PAGES


async def upload_own_city(client: Client, number: int) -> None:
    def city() -> bytes:
        calls = pd.read_csv(SAMPLE_CALLS).merge(pd.read_csv(SAMPLE_TOWERS)).sample(30_000, random_state=number)
        return calls.to_csv(index=False).encode()

    await client.go_to("data")
    await client.upload("Calls", f"city-of-{number}.csv", await asyncio.to_thread(city))


async def start_a_sweep(client: Client, *, wait: bool = True) -> None:
    """In earlier commits it waits for a button."""
    await client.go_to("experiments", until="scenarios played")
    if client.has("Run"):
        await client.finish()
        await client.press("Run", wait=wait)
    elif wait:
        await client.finish()


def check_it_is_their_own(client: Client, seed: int, uploader: int | None) -> None:
    assert re.findall(r"seed (\d+)\.", client.text) == [str(seed)]
    assert set(re.findall(r"city-of-(\d+)", client.text)) == ({str(uploader)} if uploader else set())
    assert ("Synthetic Abidjan" in client.text) == (uploader is None)


async def student(address: str, number: int, waits: Waits, changes: int = CHANGES, pause: float = 0) -> None:
    """Every sixth uploads a city, and every tenth runs a sweep, while the others go on."""
    uploader, chance = number if number % 6 == 0 else None, np.random.default_rng(number)
    async with visiting(address, f"budget={100 + 25 * (number % 30)}&seed={1000 * number}") as client:
        if uploader:
            await upload_own_city(client, number)
        waits.add(client, await client.go_to(""))
        for change in range(1, changes + 1):
            await asyncio.sleep(chance.uniform(0, 2 * pause))
            waits.add(client, await client.set_number("Seed", 1000 * number + change))
            check_it_is_their_own(client, 1000 * number + change, uploader)
            if number % 10 == 0 and change == 1:
                await start_a_sweep(client)
                assert "25 of 25" in client.text
                await client.go_to("")


async def follower(address: str, waits: Waits) -> None:
    async with visiting(address, "budget=250&seed=7") as client:
        waits.add(client, await client.go_to(""))


async def beside_a_sweep(address: str, server: psutil.Process, waits: Waits) -> float:
    """Give the share of a core that the server still uses a moment after the sweep's visitor has left."""
    async with visiting(address, "tasks=400&workers=900&rounds=300") as client:
        await start_a_sweep(client, wait=False)
        await student(address, 41, waits, changes=8)
    await asyncio.sleep(3)
    return server.cpu_percent(2)


async def measure(address: str, server: psutil.Process) -> dict[str, float]:
    await student(address, 36, Waits(), changes=0)
    alone, beside, together, whole_class = (Waits() for _ in range(4))
    known = await known_page(address, server)
    await student(address, 37, alone, changes=8)
    left_over = await beside_a_sweep(address, server, beside)
    await asyncio.gather(*(follower(address, together) for _ in range(CLASS_SIZE)))
    await asyncio.gather(*(student(address, n, whole_class, pause=THINKING_SECONDS) for n in range(1, CLASS_SIZE + 1)))
    return {
        "CPU for a page whose result is known, s": known,
        "One visitor: median wait for the maps, s": float(np.median(alone.maps)),
        "The same, beside another's long sweep": float(np.median(beside.maps)),
        f"{CLASS_SIZE} open the same new link at once": float(np.median(together.maps)),
        f"{CLASS_SIZE} with their own settings, 5 uploads and 3 sweeps": float(np.median(whole_class.maps)),
        "Their 95th percentile": float(np.percentile(whole_class.maps, 95)),
        "Their median wait for the whole page": float(np.median(whole_class.complete)),
        "Use of a core after a sweep's visitor has left, %": left_over,
    }


async def memory_in_waves(address: str, server: psutil.Process) -> dict[str, str]:
    async def visitor(number: int) -> None:
        async with visiting(address, "methods=opp,par,bp-hybrid,hytasker") as client:
            if number % 2:
                await upload_own_city(client, number)
            await client.go_to("")
            for seed in range(WAVE_RUNS):
                await client.set_number("Seed", 100 * number + seed)

    memory = {}
    for wave in range(1, WAVES + 1):
        await asyncio.gather(*map(visitor, range(100 * wave, 100 * wave + WAVE_SIZE)))
        memory[f"{wave * WAVE_SIZE * WAVE_RUNS} runs"] = f"{server.memory_info().rss >> 20} MB"
    return memory


def figures_of(folder: Path, cache: Path) -> dict[str, float]:
    compileall.compile_dir(folder / "hytasker_core", quiet=1)
    cold = cold_start(folder, cache)
    with serving(folder, cache) as (address, server):
        return {"With an empty compile cache, until the first maps, s": cold, **asyncio.run(measure(address, server))}


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        archive = subprocess.run(["git", "archive", BEFORE], cwd=APP_FOLDER, check=True, capture_output=True).stdout
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(scratch / "before", filter="data")
        before, now = figures_of(scratch / "before", scratch / "old"), figures_of(APP_FOLDER, scratch / "new")
        rows = [
            {
                "": what,
                BEFORE: f"{then:.2f}",
                "Now": f"{now[what]:.2f}",
                "Ratio": f"{now[what] / then:.2f}" if then else "",
            }
            for what, then in before.items()
        ]
        print_table("No page showed an error, or anyone else's data or seed.", rows)
        forgetful = {"STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL": _FORGET_AFTER_SECONDS}
        with serving(APP_FOLDER, scratch / "new", **forgetful) as (address, server):
            print_table("Server memory, as visitors come and go", [asyncio.run(memory_in_waves(address, server))])


if __name__ == "__main__":
    main()
