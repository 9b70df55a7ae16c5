"""An experiment as a visitor chooses it on the Experiments page, or names it in a link.

Each experiment is a sweep: it varies a setting, and runs the methods several times at each value. It is one of the
paper's sweeps (`PRESETS`), or one of the three that are named below.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Self

from hytasker_core.experiments.suggested_values import gain_map_values, preset_values, values_around
from hytasker_core.experiments.sweep import PRESETS, Sweep, read_values, rolling_days
from hytasker_core.methods.table import PAPER_METHODS, PURE_METHODS, Strategy
from hytasker_core.model.settings import Settings
from hytasker_core.simulation.comparison import Trial

MAP_EXPERIMENT = "map"
"""Varies two settings, to map where mixing recruits and sent workers beats either kind alone."""
LUCK_EXPERIMENT = "luck"
"""Keeps the present settings, and only repeats them with many seeds."""
CUSTOM_EXPERIMENT = "own"
"""Varies any setting that the visitor chooses."""
EXPERIMENTS = {
    MAP_EXPERIMENT: "When mixing pays",
    **{name: preset.title for name, preset in PRESETS.items()},
    LUCK_EXPERIMENT: "Is this luck?",
    CUSTOM_EXPERIMENT: "Your own",
}
"""The title of each experiment, by the name that links use."""

_DEFAULT_REPEATS = 5
_SPECIAL_REPEATS = {MAP_EXPERIMENT: 6, LUCK_EXPERIMENT: 20}
_MAP_METHODS = (*PURE_METHODS, "hytasker")
_WITH_SPECIAL_OPTIONS = (MAP_EXPERIMENT, LUCK_EXPERIMENT, "weights")
"""The experiments whose methods or repeats do not carry over to or from another experiment."""


@dataclass(frozen=True)
class SweepChoice:
    """An experiment and its options. The names and defaults of the fields are part of the link format."""

    experiment: str = MAP_EXPERIMENT
    setting: str = "budget"
    """The setting to vary, in the experiments that leave that to the visitor."""
    values: str | None = None
    """Its values as they were typed. None stands for the suggested ones."""
    by: str = "gamma"
    """The map's second setting."""
    by_values: str | None = None
    methods: tuple[str, ...] = _MAP_METHODS
    repeats: int = _SPECIAL_REPEATS[MAP_EXPERIMENT]
    roll_days: bool = False
    """Whether each repeat simulates another day of the data."""
    ceiling: bool = False
    """Whether to work out the most tasks that any method could have completed."""

    @classmethod
    def of(cls, experiment: str) -> Self:
        """An experiment with its default options."""
        if experiment == MAP_EXPERIMENT:
            return cls()
        repeats = _SPECIAL_REPEATS.get(experiment, _DEFAULT_REPEATS)
        if experiment in PRESETS:
            return cls(experiment, methods=PRESETS[experiment].methods, repeats=repeats)
        return cls(experiment, setting="dispatch_time", methods=PAPER_METHODS, repeats=repeats)

    def switched_to(self, target: "SweepChoice") -> "SweepChoice":
        """The choice after a switch to another experiment. `target` is that experiment with its default options.

        Between ordinary sweeps, the methods and options that the visitor chose carry over.
        """
        if self.experiment in _WITH_SPECIAL_OPTIONS or target.experiment in _WITH_SPECIAL_OPTIONS:
            return target
        return replace(self, experiment=target.experiment, setting=target.setting, values=None)

    @property
    def varied(self) -> str:
        """The name of the setting that varies."""
        if self.experiment in PRESETS:
            return PRESETS[self.experiment].setting
        if self.experiment == LUCK_EXPERIMENT:
            return "budget"  # A sweep needs a setting, so this one takes the present budget as its only value.
        return self.setting

    def values_text(self, settings: Settings) -> str:
        """The values of the setting that varies: those typed, or else those suggested for the present settings."""
        if self.experiment == LUCK_EXPERIMENT:
            return str(settings.budget)
        if self.values is not None:
            return self.values
        if self.experiment in PRESETS:
            return preset_values(PRESETS[self.experiment], settings)
        if self.experiment == MAP_EXPERIMENT:
            return gain_map_values(settings, self.setting)
        return values_around(settings, self.setting)

    def by_values_text(self, settings: Settings) -> str:
        """The values of the map's second setting: those typed, or else those suggested."""
        if self.by_values is not None:
            return self.by_values
        return gain_map_values(settings, self.by)

    def sweep(self, trial: Trial, methods: Sequence[Strategy]) -> Sweep:
        """Set up the sweep on a trial's data and settings. `methods` are the strategies for `self.methods`."""
        build_sweep = partial(
            Sweep,
            base=trial,
            setting=self.varied,
            values=read_values(self.varied, self.values_text(trial.settings)),
            methods=tuple(methods),
            repeats=self.repeats,
            roll_days=self.roll_days and len(rolling_days(trial)) > 1,  # Only if the data has enough days.
        )
        if self.experiment == MAP_EXPERIMENT:
            return build_sweep(by=self.by, by_values=read_values(self.by, self.by_values_text(trial.settings)))
        return build_sweep(with_ceiling=self.ceiling)
