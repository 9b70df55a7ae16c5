"""How time grows with the size of the campaign, on synthetic cities of the sample's density."""

import resource
import tempfile
from pathlib import Path

from benchmarks.common import print_table
from hytasker_core import Settings, compare, load
from hytasker_core.city.synthetic import as_csv, generate


def measure(times: int) -> dict[str, object]:
    with tempfile.TemporaryDirectory() as scratch:
        towers, calls = Path(scratch) / "towers.csv", Path(scratch) / "calls.csv"
        for path, table in zip((towers, calls), generate(times=times), strict=True):
            path.write_bytes(as_csv(table))
        settings = Settings(budget=800 * times, tasks=90 * times, workers=300 * times)
        comparison = compare(load(calls, towers), settings, ["hytasker", "hytasker-plus"])
    return {
        "Towers, workers, tasks, budget": f"{100 * times:,}, {settings.workers:,}, {settings.tasks}, {800 * times:,}",
        **{
            f"`{method}`": f"{one.offline_seconds + one.online_seconds:.1f} s, {one.completed} tasks"
            for method, one in comparison.outcomes.items()
        },
        "Peak memory so far": f"{resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024} MB",
    }


if __name__ == "__main__":
    print_table("Whole running time", [measure(times) for times in (1, 2, 5, 10)])
