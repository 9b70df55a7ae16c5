"""Sweeps: vary one setting or two, and run every method on the same scenarios at each value.

A scenario is one random draw of tasks and people, and one day of their calls. A `Trial` holds the data and settings
that make a scenario, and runs methods on it. A variation is a value of the setting, or a pair of values for two
settings. Each variation is repeated with several seeds, and one repeat of one variation is a cell.
"""

import re
from collections.abc import Callable, Collection, Generator, Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property, partial
from typing import Any, NamedTuple, TypeAlias

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.fields import Clock, Number
from hytasker_core.base.issues import Issue, Remedy
from hytasker_core.base.parallel import run_in_parallel, run_in_turn
from hytasker_core.base.progress import Progress, silent
from hytasker_core.base.text import shortened
from hytasker_core.methods.table import PAPER_METHODS, Strategy, checked_methods
from hytasker_core.model.settings import FIELDS, Settings
from hytasker_core.scenario.calendar import full_days
from hytasker_core.simulation.comparison import Trial
from hytasker_core.simulation.warm_up import warm_up

SWEEPABLE = tuple(name for name, kind in FIELDS.items() if isinstance(kind, Number | Clock) and name != "seed")
"""The names of the settings that can be varied: the numbers and the times of day."""
REPEATS = Number("Repeats", "Scenarios at each value, each with its own seed.", 2, 100)
"""The label, help and range of the number of repeats."""
CEILING = "ceiling"
"""The `method` of the result rows that hold an upper bound: the most tasks that any method could have completed."""
VALUE_COLUMNS = ("value", "by_value")
"""The fields of a `Row` that hold the value of the first setting, and of the second."""

_MAX_VALUES = 30
_SEED_COUNT = 10**9
"""Seeds wrap round here, to stay within the range of the setting."""
_AMBIGUOUS_COMMA = re.compile(r"(?<![\d.:,])\d,\d{3}\b(?!,\d)|\b\d+,0\d+\b(?!:)|\b\d+,\d+(?=,? +\d+,\d)")
"""Matches a comma that may be a thousands or decimal separator, not one between values: "1,500" or "0,5 0,7"."""

Cell: TypeAlias = tuple[int, int]
"""An index into a sweep's variations, and the number of a repeat. Both count from 0."""


@dataclass(frozen=True)
class Preset:
    """One of the paper's sweeps. `values` is comma-separated text, as a user would type it."""

    title: str
    setting: str
    values: str
    methods: tuple[str, ...] = PAPER_METHODS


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


class Axis(NamedTuple):
    """A setting that a sweep varies, and the values that it takes."""

    setting: str
    values: tuple[Any, ...]


@dataclass(frozen=True)
class Row:
    """One method's result in one cell. The fields are the columns of the table of results."""

    value: Any
    seed: int
    test_day: date
    method: str
    completed: int
    spent: float | None = None
    """The money spent, in the budget's currency. None for the ceiling."""
    offline_seconds: float | None = None
    """How long the method took to choose its recruits."""
    by_value: Any = None
    """The value of the second setting, if there is one."""


@dataclass(frozen=True)
class Point:
    """The results of all methods in one cell."""

    cell: Cell
    rows: tuple[Row, ...]


@dataclass(frozen=True, eq=False)
class Sweep:
    """A sweep that is checked and ready to run."""

    base: Trial
    """The data, and the settings that do not vary. Repeat n adds n to their seed."""
    setting: str
    values: tuple[Any, ...]
    methods: tuple[str | Strategy, ...]
    repeats: int
    roll_days: bool = False
    """Whether each repeat simulates an earlier day than the one before. If not, all have the same test day."""
    with_ceiling: bool = False
    """Whether each cell also gets a `CEILING` row."""
    by: str | None = None
    """A second setting. Each of its values is then combined with each value of the first."""
    by_values: tuple[Any, ...] = ()

    def __post_init__(self) -> None:
        checked_methods(self.methods)
        REPEATS.read(self.repeats)
        if self.by == self.setting:
            raise HyTaskerError(f"{FIELDS[self.setting].label} is named as both settings. Choose two that differ.")
        varied_settings = [axis.setting for axis in self.axes]
        lists_by_setting = {"tasks": self.base.user_lists.tasks, "workers": self.base.user_lists.roster}
        for setting, user_list in lists_by_setting.items():
            if user_list and setting in varied_settings:
                raise HyTaskerError(f"Your own list fixes the number of {setting}. Vary another setting.")
        if self.roll_days and len(self._rolling_days) < 2:
            raise HyTaskerError(
                f"Rolling needs two full days that each follow {self.base.settings.history_days} days of history. "
                "Load more days, use fewer days of history, or repeat on one test day."
            )
        for variation in range(len(self.variations)):
            self.settings_at((variation, 0))  # Refuses a value that does not go with the other settings.

    @property
    def axes(self) -> tuple[Axis, ...]:
        """The one or two settings that vary."""
        first = Axis(self.setting, self.values)
        if self.by is None:
            return (first,)
        return (first, Axis(self.by, self.by_values))

    @cached_property
    def variations(self) -> list[dict[str, Any]]:
        """Each combination of values, by the names of their settings. The first setting changes fastest."""
        variations: list[dict[str, Any]] = [{}]
        for axis in self.axes:
            variations = [{**variation, axis.setting: value} for value in axis.values for variation in variations]
        return variations

    @property
    def key(self) -> tuple[object, ...]:
        """A cache key, which is equal for sweeps whose points are interchangeable."""
        # The base's values of the varied settings play no part, so the key is made from the first cell's.
        first_trial = replace(self.base, settings=self.settings_at((0, 0)))
        return *first_trial.key("sweep"), self.axes, self.methods, self.roll_days, self.with_ceiling

    @property
    def cells(self) -> list[Cell]:
        """All cells, one whole repeat after another."""
        return [(variation, repeat) for repeat in range(self.repeats) for variation in range(len(self.variations))]

    @cached_property
    def _rolling_days(self) -> list[date]:
        return rolling_days(self.base)

    def settings_at(self, cell: Cell) -> Settings:
        """The settings of one cell's scenario."""
        variation, repeat = cell
        base = self.base.settings
        test_day = base.test_day
        if self.roll_days:
            test_day = self._rolling_days[repeat % len(self._rolling_days)]
        return replace(base, seed=(base.seed + repeat) % _SEED_COUNT, test_day=test_day, **self.variations[variation])

    def even_points(self, finished: Mapping[Cell, Point]) -> list[Point]:
        """The points of an unfinished sweep that can be compared, because every value among them has the same seeds.

        They are the points of all complete repeats or, if none is complete, of the repeat with the most finished cells.
        """
        by_repeat: list[list[Point]] = [[] for _ in range(self.repeats)]
        for variation, repeat in self.cells:
            if (variation, repeat) in finished:
                by_repeat[repeat].append(finished[variation, repeat])
        whole_repeats = [points for points in by_repeat if len(points) == len(self.variations)]
        if not whole_repeats:
            return max(by_repeat, key=len)
        return [point for points in whole_repeats for point in points]

    def run(self, done: Collection[Cell] = (), progress: Progress = silent) -> Generator[Point, None, None]:
        """Run the cells that are not yet `done`, and give each as it finishes. Closing the generator stops the work."""
        methods = checked_methods(self.methods)
        for method in methods:
            warm_up(method, progress)
        cells = [cell for cell in self.cells if cell not in done]
        run_jobs = run_in_parallel
        if any(method.is_user_method for method in methods):
            # A user's code may keep state. So it is called in one fixed order, with the earliest test day first:
            # otherwise it could see a day as history before it is scored on that day.
            cells.sort(key=lambda cell: self.settings_at(cell).test_day or date.min)
            run_jobs = run_in_turn
        jobs: list[Callable[[Progress], Point]] = [partial(self._run_cell, cell) for cell in cells]
        yield from run_jobs(jobs, progress, "playing scenarios")

    def _run_cell(self, cell: Cell, progress: Progress) -> Point:
        variation, _ = cell
        trial = replace(self.base, settings=self.settings_at(cell))
        values = as_written(self.variations[variation])
        seed = trial.settings.seed
        test_day = trial.scenario.briefing.date
        try:
            outcomes = [trial.outcome(method, progress) for method in self.methods]
        except HyTaskerError as error:  # Such as a rule that a user's method breaks only now and then.
            values_text = ", ".join(f"{name} {value}" for name, value in values.items())
            _append_to_message(error, f" That was with {values_text}, seed {seed} and the test day {test_day}.")
            raise
        value_fields = dict(zip(VALUE_COLUMNS, values.values(), strict=False))  # With one setting, only the first.
        shared_fields: dict[str, Any] = {**value_fields, "seed": seed, "test_day": test_day}
        rows = [
            Row(
                **shared_fields,
                method=outcome.method,
                completed=outcome.completed,
                spent=outcome.spent_cents / 100,
                offline_seconds=outcome.offline_seconds,
            )
            for outcome in outcomes
        ]
        if self.with_ceiling:
            rows.append(Row(**shared_fields, method=CEILING, completed=trial.ceiling(progress)))
        return Point(cell, tuple(rows))


def _append_to_message(error: HyTaskerError, text: str) -> None:
    """Lengthen an error's message in place, so that it keeps its class, its remedies and its cause."""
    error.issue = Issue(error.issue.code, error.issue, text)
    error.args = (error.issue.message,)


def as_written(variation: Mapping[str, Any]) -> dict[str, Any]:
    """The values of settings as a sweep's results hold them, such as "17:00" for a time."""
    return {name: FIELDS[name].write(value) for name, value in variation.items()}


def paper_values(setting: str, option: str = "values") -> str:
    """The values at which the paper varies a setting. If the paper has none, raise an error that asks for `option`."""
    if setting not in SWEEPABLE:
        return ""  # `read_values` refuses the setting, and lists those that can be varied.
    if setting not in PRESETS:
        message = f"The paper has no sweep of {setting}. Give your own values"
        raise HyTaskerError(Issue("no-paper-values", message, Remedy.naming(option), "."))
    return PRESETS[setting].values


def read_values(setting: str, values: str | Iterable[object]) -> tuple[Any, ...]:
    """Check and sort the values for a setting, given as a collection or as text with commas between them."""
    if setting not in SWEEPABLE:
        raise HyTaskerError(f'"{shortened(setting)}" cannot be varied. Choose from {", ".join(SWEEPABLE)}.')
    items = _split_values(values)
    if not 1 <= len(items) <= _MAX_VALUES:
        raise HyTaskerError(f"Give 1 to {_MAX_VALUES} values with commas between them, not {len(items):,}.")
    if isinstance(values, str):
        _refuse_ambiguous_commas(values)
    parsed = sorted(FIELDS[setting].read(item) for item in items)
    if len(set(parsed)) < len(parsed):
        raise HyTaskerError("A value is given twice. Give each once, and write 1500 without a comma.")
    return tuple(parsed)


def _split_values(values: object) -> list[object]:
    """The items of text or of a collection. Anything else is one item."""
    if isinstance(values, str):
        return list(values.replace(",", " ").split())
    if isinstance(values, Iterable):
        return list(values)
    return [values]


def _refuse_ambiguous_commas(text: str) -> None:
    if match := _AMBIGUOUS_COMMA.search(text):
        raise HyTaskerError(f'"{match[0]}" may be one number or two. Write 1500 or 0.5 for one, or "1, 500" for two.')


def rolling_days(trial: Trial) -> list[date]:
    """The test days for `roll_days`: the data's full days that have a whole history before them, latest first."""
    return full_days(trial.dataset, trial.settings, trial.settings.history_days, int(REPEATS.most))
