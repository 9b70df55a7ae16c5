"""Vary one setting or two, and play every method on the same scenarios at each value."""

import re
from collections.abc import Callable, Collection, Generator, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property, partial
from typing import Any

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.fields import Clock, Number
from hytasker_core.base.issues import Issue, Remedy
from hytasker_core.base.parallel import run_in_parallel, run_in_turn
from hytasker_core.base.progress import Progress, silent
from hytasker_core.base.text import shortened
from hytasker_core.methods.table import PAPER_METHODS, Strategy, checked_methods
from hytasker_core.model.dataset import clock_of, seconds_of
from hytasker_core.model.settings import FIELDS, Settings
from hytasker_core.scenario.calendar import full_days
from hytasker_core.simulation.comparison import Trial
from hytasker_core.simulation.warm_up import warm_up

SWEEPABLE = tuple(name for name, kind in FIELDS.items() if isinstance(kind, Number | Clock) and name != "seed")
REPEATS = Number("Repeats", "Scenarios at each value, each with its own seed.", 2, 100)
_MOST_VALUES = 30
# Such as 1,500, 2,000 or 0,5, where a comma may not be meant to part two values.
_GROUPED_DIGITS = re.compile(r"(?<![\d.:,])\d,\d{3}\b(?!,\d)|\b\d+,0\d+\b(?!:)|\b\d+,\d+(?=,? +\d+,\d)")
CEILING = "ceiling"


@dataclass(frozen=True)
class Preset:
    title: str
    setting: str
    values: str
    methods: tuple[str, ...] = PAPER_METHODS

    def values_for(self, settings: Settings) -> str:
        """The paper's values, or, if its budgets lie far from the chosen one, budgets around that."""
        paper = read_values(self.setting, self.values)
        if self.setting != "budget" or paper[0] <= settings.budget <= paper[-1] or not 1 <= settings.budget <= 1e7:
            return self.values
        return ", ".join(f"{round(settings.budget * factor, 2):.10g}" for factor in (0.25, 0.5, 1, 1.5, 2))


PRESETS = {
    "budget": Preset("Budget", "budget", "200,400,600,800,1000"),
    "tasks": Preset("Tasks", "tasks", "30,60,90,120,150"),
    "workers": Preset("Workers", "workers", "100,200,300,400,500"),
    "gamma": Preset("In passing (γ)", "gamma", "0.1,0.2,0.3,0.4,0.5,0.6,0.7,0.8,0.9"),
    "mu": Preset("Accept (μ)", "mu", "0.2,0.4,0.6,0.8,1"),
    "weights": Preset(
        "Weights", "budget", "200,400,600,800,1000", ("hytasker", "hytasker-equal", "hytasker-frequency")
    ),
}


@dataclass(frozen=True)
class Row:
    value: Any
    seed: int
    test_day: date
    method: str
    completed: int
    spent: float | None = None
    offline_seconds: float | None = None
    by_value: Any = None
    """Of the second setting, if there is one."""


@dataclass(frozen=True)
class Point:
    """One scenario's results. `cell` is its position among the sweep's variations, and its repeat."""

    cell: tuple[int, int]
    rows: tuple[Row, ...]


@dataclass(frozen=True, eq=False)
class Sweep:
    """Repeat n uses the base seed plus n and, when rolling, the nth last full day."""

    base: Trial
    setting: str
    values: tuple[Any, ...]
    methods: tuple[str | Strategy, ...]
    repeats: int
    roll_days: bool = False
    with_ceiling: bool = False
    by: str | None = None
    """A second setting. Each of its values is then played with each of the first's."""
    by_values: tuple[Any, ...] = ()

    def __post_init__(self) -> None:
        checked_methods(self.methods)
        REPEATS.read(self.repeats)
        if self.by == self.setting:
            raise HyTaskerError(f"{FIELDS[self.setting].label} is named as both settings. Choose two that differ.")
        for setting, own_list in (("tasks", self.base.user_lists.tasks), ("workers", self.base.user_lists.roster)):
            if own_list and setting in (self.setting, self.by):
                raise HyTaskerError(f"Your own list fixes the number of {setting}. Vary another setting.")
        if self.roll_days and len(self._days) < 2:
            raise HyTaskerError(
                f"Rolling needs two full days that each follow {self.base.settings.history_days} days of history. "
                "Load more days, use fewer days of history, or repeat on one test day."
            )
        for variation in range(len(self.variations)):
            self.settings_at((variation, 0))

    @cached_property
    def variations(self) -> list[dict[str, Any]]:
        """Each value, or pair of values, by the name of its setting."""
        if self.by is None:
            return [{self.setting: value} for value in self.values]
        return [{self.setting: value, self.by: other} for other in self.by_values for value in self.values]

    @property
    def key(self) -> tuple[object, ...]:
        """Equal for sweeps whose points are interchangeable."""
        first = replace(self.base, settings=self.settings_at((0, 0)))  # The base's own values of these play no part.
        varied = self.setting, self.values, self.by, self.by_values
        return *first.key("sweep"), *varied, self.methods, self.roll_days, self.with_ceiling

    @property
    def cells(self) -> list[tuple[int, int]]:
        return [(variation, repeat) for repeat in range(self.repeats) for variation in range(len(self.variations))]

    @cached_property
    def _days(self) -> list[date]:
        return rolling_days(self.base)

    def settings_at(self, cell: tuple[int, int]) -> Settings:
        variation, repeat = cell
        base = self.base.settings
        day = self._days[repeat % len(self._days)] if self.roll_days else base.test_day
        return replace(base, seed=(base.seed + repeat) % 10**9, test_day=day, **self.variations[variation])

    def even_points(self, played: Mapping[tuple[int, int], Point]) -> list[Point]:
        """Of an unfinished sweep, the points that can be compared: every value among them has the same seeds.

        Those are the repeats that are whole, or while there is none the one that has come furthest.
        """
        repeats: list[list[Point]] = [[] for _ in range(self.repeats)]
        for cell in self.cells:
            if cell in played:
                repeats[cell[1]].append(played[cell])
        whole = [points for points in repeats if len(points) == len(self.variations)]
        return [point for points in whole for point in points] or max(repeats, key=len)

    def run(self, done: Collection[tuple[int, int]] = (), progress: Progress = silent) -> Generator[Point, None, None]:
        """Give the points that are not yet `done`, as they finish. Closing the generator stops the work."""
        methods = checked_methods(self.methods)
        for method in methods:
            warm_up(method, progress)
        cells, run_all = [cell for cell in self.cells if cell not in done], run_in_parallel
        if any(method.is_user_method for method in methods):
            # A user's code may keep state, so it is called in one order, and sees no day before it has played it.
            cells, run_all = sorted(cells, key=lambda cell: self.settings_at(cell).test_day or date.min), run_in_turn
        jobs: list[Callable[[Progress], Point]] = [partial(self._point, cell) for cell in cells]
        yield from run_all(jobs, progress, "playing scenarios")

    def _point(self, cell: tuple[int, int], progress: Progress) -> Point:
        trial = replace(self.base, settings=self.settings_at(cell))
        written = as_written(self.variations[cell[0]])
        seed = trial.settings.seed
        day = trial.scenario.briefing.date
        row = partial(Row, written[self.setting], seed, day, by_value=written[self.by] if self.by else None)
        try:
            outcomes = [trial.outcome(method, progress) for method in self.methods]
        except HyTaskerError as error:  # Such as a rule that a user's method breaks only now and then.
            values = ", ".join(f"{name} {value}" for name, value in written.items())
            context = f" That was with {values}, seed {seed} and the test day {day}."
            error.issue = Issue(error.issue.code, error.issue, context)
            error.args = (error.issue.message,)
            raise
        rows = [row(one.method, one.completed, one.spent_cents / 100, one.offline_seconds) for one in outcomes]
        if self.with_ceiling:
            rows.append(row(CEILING, trial.ceiling(progress)))
        return Point(cell, tuple(rows))


def as_written(variation: Mapping[str, Any]) -> dict[str, Any]:
    """The values of settings as a sweep's results hold them, such as "17:00" for a time."""
    return {name: FIELDS[name].write(value) for name, value in variation.items()}


def paper_values(setting: str, option: str = "values") -> str:
    if setting in SWEEPABLE and setting not in PRESETS:
        message = f"The paper has no sweep of {setting}. Give your own values"
        raise HyTaskerError(Issue("no-paper-values", message, Remedy.naming(option), "."))
    return PRESETS[setting].values if setting in SWEEPABLE else ""


def read_values(setting: str, values: str | Iterable[object]) -> tuple[Any, ...]:
    """Read values given as text with commas between them, and sort them."""
    if setting not in SWEEPABLE:
        raise HyTaskerError(f'"{shortened(setting)}" cannot be varied. Choose from {", ".join(SWEEPABLE)}.')
    words = values.replace(",", " ").split() if isinstance(values, str) else _listed(values)
    if not 1 <= len(words) <= _MOST_VALUES:
        raise HyTaskerError(f"Give 1 to {_MOST_VALUES} values with commas between them, not {len(words):,}.")
    if isinstance(values, str) and (grouped := _GROUPED_DIGITS.search(values)):
        raise HyTaskerError(f'"{grouped[0]}" may be one number or two. Write 1500 or 0.5 for one, or "1, 500" for two.')
    read = sorted(map(FIELDS[setting].read, words))
    if len(set(read)) < len(read):
        raise HyTaskerError("A value is given twice. Give each once, and write 1500 without a comma.")
    return tuple(read)


def _listed(values: object) -> list[object]:
    return list(values) if isinstance(values, Iterable) else [values]


def rolling_days(trial: Trial) -> list[date]:
    """The full days that have a whole history before them, latest first."""
    return full_days(trial.dataset, trial.settings, trial.settings.history_days, int(REPEATS.most))


def values_around(settings: Settings, setting: str) -> str:
    """Suggest values to sweep, near the present one."""
    kind, now = FIELDS[setting], getattr(settings, setting)
    if isinstance(kind, Number):
        middle = now or 10
        near = (round(middle * factor, 2 if kind.decimals is None else kind.decimals) for factor in (0, 0.5, 1, 1.5, 2))
        candidates: list[Any] = [min(max(value, kind.least), kind.most) for value in near]
    else:
        candidates = [clock_of(max(seconds_of(now) + hours * 3600, 0) // 60 * 60) for hours in (-4, -2, -1, 0, 1)]
    words = []
    for value in dict.fromkeys(candidates):
        with suppress(HyTaskerError):
            words.append(str(kind.write(getattr(replace(settings, **{setting: value}), setting))))
    return ",".join(dict.fromkeys(words))
