"""Thirty visitors at once on a real server on loopback, then its memory over hundreds of runs."""

import asyncio
import re
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
import psutil

from benchmarks.client import Client, visiting
from benchmarks.common import print_table
from hytasker_core.base.paths import SAMPLE_CALLS, SAMPLE_TOWERS
from tests.browser.driving import running_server

CLASS_SIZE, CHANGES, THINKING_SECONDS = 30, 3, 10
WAVES, WAVE_SIZE, WAVE_RUNS = 6, 6, 12


@dataclass
class Waits:
    maps: list[float] = field(default_factory=list)
    complete: list[float] = field(default_factory=list)

    def add(self, client: Client, complete: float) -> None:
        self.maps.append(client.first_wait)
        self.complete.append(complete)

    def row(self, who: str, server: psutil.Process) -> dict[str, str]:
        def spread(waits: list[float]) -> str:
            return f"{np.median(waits):.1f} s, {np.percentile(waits, 95):.1f} s"

        return {
            "Who": who,
            "Until the maps: median, 95th percentile": spread(self.maps),
            "Until HyTasker+ too": spread(self.complete),
            "Server memory": megabytes(server),
        }


def megabytes(server: psutil.Process) -> str:
    return f"{server.memory_info().rss >> 20} MB"


async def upload_own_city(client: Client, number: int) -> None:
    calls = pd.read_csv(SAMPLE_CALLS).merge(pd.read_csv(SAMPLE_TOWERS)).sample(30_000, random_state=number)
    await client.go_to("data")
    await client.upload("Calls", f"city-of-{number}.csv", calls.to_csv(index=False).encode())


def check_it_is_their_own(client: Client, seed: int, uploader: int | None) -> None:
    assert re.findall(r"seed (\d+)\.", client.text) == [str(seed)]
    assert set(re.findall(r"city-of-(\d+)", client.text)) == ({str(uploader)} if uploader else set())
    assert ("Synthetic Abidjan" in client.text) == (uploader is None)


async def student(address: str, number: int, waits: Waits, changes: int = CHANGES, pause: float = 0) -> None:
    """Every sixth uploads a city, and every tenth ends with a sweep, while the others go on."""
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
                await client.go_to("experiments")
                await client.press("Run")
                assert "25 of 25" in client.text
                await client.go_to("")


async def follower(address: str, waits: Waits) -> None:
    async with visiting(address, "budget=250&seed=7") as client:
        waits.add(client, await client.go_to(""))


async def beside_a_sweep(address: str, server: psutil.Process, waits: Waits) -> float:
    """Give the share of a core that the server still uses a moment after the sweep's visitor has left."""
    async with visiting(address, "tasks=400&workers=900&rounds=300") as client:
        await client.go_to("experiments")
        await client.press("Run", wait=False)
        await student(address, 41, waits, changes=8)
    await asyncio.sleep(3)
    return server.cpu_percent(2) / 100


async def wave(address: str, first: int) -> None:
    async def visitor(number: int) -> None:
        async with visiting(address, "methods=opp,par,bp-hybrid,hytasker") as client:
            await upload_own_city(client, number)
            await client.go_to("")
            for seed in range(WAVE_RUNS):
                await client.set_number("Seed", seed)

    await asyncio.gather(*map(visitor, range(first, first + WAVE_SIZE)))


async def measure(address: str, server: psutil.Process) -> None:
    await student(address, 36, Waits(), changes=0)
    rows = []
    await student(address, 37, waits := Waits(), changes=8)
    rows.append(waits.row("One visitor", server))
    left_over = await beside_a_sweep(address, server, waits := Waits())
    rows.append(waits.row("One visitor beside another's long sweep", server))
    waits = Waits()
    await asyncio.gather(*(follower(address, waits) for _ in range(CLASS_SIZE)))
    rows.append(waits.row(f"{CLASS_SIZE} open the same new link at once", server))
    waits = Waits()
    await asyncio.gather(*(student(address, n, waits, pause=THINKING_SECONDS) for n in range(1, CLASS_SIZE + 1)))
    rows.append(waits.row(f"{CLASS_SIZE} with their own settings, 5 uploads and 3 sweeps", server))
    print_table("Waits. No page showed an error, or anyone else's data or seed.", rows)
    print(f"\nAfter a sweep's visitor left, the server used {left_over:.0%} of a core.")

    memory = {}
    for number in range(1, WAVES + 1):
        await wave(address, 100 * number)
        memory[f"{number * WAVE_SIZE * WAVE_RUNS} runs, {number * WAVE_SIZE} uploads"] = megabytes(server)
    print_table("Server memory after further", [memory])


if __name__ == "__main__":
    with running_server() as (address, process):
        asyncio.run(measure(address, psutil.Process(process.pid)))
