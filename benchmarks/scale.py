"""How time grows with the size of the campaign, on made-up cities of the paper's density."""

import resource

import numpy as np

from benchmarks.common import print_table
from hytasker_core import Settings, compare
from hytasker_core.geo.plane import Plane
from hytasker_core.model.dataset import Dataset
from hytasker_core.synthetic.ground import Ground
from hytasker_core.synthetic.people import make_up
from hytasker_core.synthetic.recipe import Recipe

_RADIUS_METRES = 5200


def round_city(times: int) -> Dataset:
    """`times` the paper's city in area, towers and people. It thins outwards, and work more so than homes."""
    spots = np.random.default_rng(0).uniform(-1, 1, (5000 * times, 2))
    spots = spots[np.hypot(*spots.T) < 1]
    homes, daytime = (np.exp(-falling * np.hypot(*spots.T)) for falling in (2, 5))
    ground = Ground(Plane(0, 10), spots * _RADIUS_METRES * times**0.5, homes / homes.sum(), daytime / daytime.sum())
    return make_up("Round city", ground, Recipe(people=1000 * times, towers=100 * times))


def measure(times: int, limits: tuple[int, int] = (2, 5)) -> dict[str, object]:
    low, high = limits
    settings = Settings(
        budget=800 * times, tasks=90 * times, workers=300 * times, min_task_limit=low, max_task_limit=high
    )
    comparison = compare(round_city(times), settings, ["hytasker", "hytasker-plus"])
    return {
        "Towers, workers, tasks, budget": f"{100 * times:,}, {settings.workers:,}, {settings.tasks}, {800 * times:,}",
        "Task limits": f"{low} to {high}",
        **{
            f"`{method}`": f"{one.offline_seconds + one.online_seconds:.1f} s, {one.completed} tasks"
            for method, one in comparison.outcomes.items()
        },
        "Peak memory so far": f"{resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024} MB",
    }


if __name__ == "__main__":
    print_table("Whole running time", [*map(measure, (1, 2, 5, 10)), measure(10, (8, 8))])
