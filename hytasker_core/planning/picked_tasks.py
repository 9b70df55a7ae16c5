"""Add and remove tasks by a click on the map."""

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.city.inputs import MOST_TASKS, OwnTask
from hytasker_core.city.places import Towers


def with_task_at(tasks: tuple[OwnTask, ...], towers: Towers, lat: float, lon: float) -> tuple[OwnTask, ...]:
    if len(tasks) >= MOST_TASKS:
        raise HyTaskerError(f"A campaign holds at most {MOST_TASKS:,} tasks. Remove one first.")
    return (*tasks, OwnTask(_nearest(towers, lat, lon)))


def without_task_at(tasks: tuple[OwnTask, ...], towers: Towers, lat: float, lon: float) -> tuple[OwnTask, ...]:
    tower = _nearest(towers, lat, lon)
    last = max((number for number, task in enumerate(tasks) if task.tower == tower), default=None)
    return tuple(task for number, task in enumerate(tasks) if number != last)


def _nearest(towers: Towers, lat: float, lon: float) -> str:
    return towers.ids[towers.km_from(lat, lon).argmin()]
