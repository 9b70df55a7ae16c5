"""Make a task list on a map: add or remove a task at a spot, or spread tasks over a box."""

from hytasker_core.geo.travel import Mode
from hytasker_core.model.dataset import Dataset
from hytasker_core.model.user_lists import ListedTask
from hytasker_core.planning.picked_tasks import spread_over, with_tasks_at, without_task_at

__all__ = ["add_task", "remove_task", "spread_tasks"]

_Tasks = tuple[ListedTask, ...]


def add_task(tasks: _Tasks, dataset: Dataset, lat: float, lon: float) -> _Tasks:
    """The list with one more task, at this spot."""
    return with_tasks_at(tasks, dataset.towers, [(lat, lon)])


def remove_task(tasks: _Tasks, dataset: Dataset, lat: float, lon: float) -> _Tasks:
    """The list without the task that is nearest to this spot."""
    return without_task_at(tasks, dataset.towers, lat, lon)


def spread_tasks(
    tasks: _Tasks, dataset: Dataset, box: tuple[float, float, float, float], count: int, mode: Mode
) -> _Tasks:
    """The list with `count` more tasks, spread evenly over a box of (south, west, north, east).

    If the dataset has streets, the tasks lie on streets that are open to this mode of travel.
    """
    return with_tasks_at(tasks, dataset.towers, spread_over(dataset, box, count, mode))
