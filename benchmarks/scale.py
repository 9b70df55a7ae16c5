"""Measure how time grows with the size of the campaign, on made-up cities of the HyTasker paper's density."""

import resource

import numpy as np

from benchmarks.common import print_table
from hytasker_core import Settings, compare
from hytasker_core.geo.plane import Plane
from hytasker_core.model.dataset import Dataset
from hytasker_core.synthetic.ground import Ground
from hytasker_core.synthetic.people import make_up_dataset
from hytasker_core.synthetic.recipe import Recipe

_RADIUS_METRES = 5200


def round_city(scale: int) -> Dataset:
    """A disc with `scale` times the area, towers and people of the paper's city. It thins outwards, and work most."""
    in_square = np.random.default_rng(0).uniform(-1, 1, (5000 * scale, 2))
    in_disc = in_square[np.hypot(*in_square.T) < 1]
    from_centre = np.hypot(*in_disc.T)
    homes = np.exp(-2 * from_centre)
    daytime = np.exp(-5 * from_centre)
    metres = in_disc * _RADIUS_METRES * scale**0.5
    ground = Ground(Plane(0, 10), metres, homes / homes.sum(), daytime / daytime.sum())
    return make_up_dataset("Round city", ground, Recipe(people=1000 * scale, towers=100 * scale))


def measure(scale: int, min_task_limit: int = 2, max_task_limit: int = 5) -> dict[str, object]:
    """Run HyTasker and HyTasker+ at `scale` times the paper's size. Workers' task limits are drawn from the range."""
    settings = Settings(
        budget=800 * scale,
        tasks=90 * scale,
        workers=300 * scale,
        min_task_limit=min_task_limit,
        max_task_limit=max_task_limit,
    )
    comparison = compare(round_city(scale), settings, ["hytasker", "hytasker-plus"])
    results = {
        f"`{method}`": f"{outcome.offline_seconds + outcome.online_seconds:.1f} s, {outcome.completed} tasks"
        for method, outcome in comparison.outcomes.items()
    }
    return {
        "Towers, workers, tasks, budget": f"{100 * scale:,}, {settings.workers:,}, {settings.tasks}, {800 * scale:,}",
        "Task limits": f"{min_task_limit} to {max_task_limit}",
        **results,
        "Peak memory so far": f"{resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024} MB",
    }


if __name__ == "__main__":
    rows = [measure(scale) for scale in (1, 2, 5, 10)]
    rows.append(measure(10, min_task_limit=8, max_task_limit=8))
    print_table("Whole running time", rows)
