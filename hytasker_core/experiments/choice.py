"""An experiment as somebody chooses it on the Experiments page, or names it in a link."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from hytasker_core.experiments.sweep import PRESETS, Sweep, read_values, rolling_days, values_around
from hytasker_core.methods.table import PAPER_METHODS, PURE_METHODS, Strategy
from hytasker_core.model.settings import Settings
from hytasker_core.simulation.comparison import Trial

MAP = "map"
LUCK = "luck"
OWN = "own"
EXPERIMENTS = {
    MAP: "When mixing pays",
    **{name: preset.title for name, preset in PRESETS.items()},
    LUCK: "Is this luck?",
    OWN: "Your own",
}
_USUAL_REPEATS = 5
_REPEATS = {MAP: 6, LUCK: 20}
_MAP_METHODS = (*PURE_METHODS, "hytasker")
_MAP_BUDGETS = (100, 200, 300, 500, 800)
_MAP_MIDDLE = 320
_MOST_POWER = 5
"""Any higher would pass the largest budget."""
_MAP_GAMMAS = "0.3, 0.6, 0.8, 0.9, 0.95"
"""Closer towards 1, where the people to send run short and the result changes fast."""


@dataclass(frozen=True)
class SweepChoice:
    """The defaults are part of the link format. Values are kept as typed, and None stands for the usual ones."""

    experiment: str = MAP
    setting: str = "budget"
    """For the map and for one's own sweep. The other experiments have theirs."""
    values: str | None = None
    by: str = "gamma"
    """The map's second setting."""
    by_values: str | None = None
    methods: tuple[str, ...] = _MAP_METHODS
    repeats: int = _REPEATS[MAP]
    roll_days: bool = False
    ceiling: bool = False

    @classmethod
    def of(cls, experiment: str) -> "SweepChoice":
        """The experiment with its usual methods and repeats."""
        if experiment == MAP:
            return cls()
        repeats = _REPEATS.get(experiment, _USUAL_REPEATS)
        if experiment in PRESETS:
            return cls(experiment, methods=PRESETS[experiment].methods, repeats=repeats)
        return cls(experiment, "dispatch_time", methods=PAPER_METHODS, repeats=repeats)

    def switched_to(self, usual: "SweepChoice") -> "SweepChoice":
        """Go to another experiment. Among the plain sweeps, the methods and options that were chosen stay."""
        if {self.experiment, usual.experiment} & {MAP, LUCK, "weights"}:
            return usual
        return replace(self, experiment=usual.experiment, setting=usual.setting, values=None)

    @property
    def varied(self) -> str:
        """The name of the setting that varies."""
        if self.experiment in PRESETS:
            return PRESETS[self.experiment].setting
        return "budget" if self.experiment == LUCK else self.setting

    def values_text(self, settings: Settings) -> str:
        if self.experiment == LUCK:
            return str(settings.budget)
        if self.values is not None:
            return self.values
        if self.experiment in PRESETS:
            return PRESETS[self.experiment].values_for(settings)
        if self.experiment == MAP:
            return _map_values(self.setting, settings)
        return values_around(settings, self.setting)

    def by_values_text(self, settings: Settings) -> str:
        return _map_values(self.by, settings) if self.by_values is None else self.by_values

    def sweep(self, trial: Trial, methods: Sequence[Strategy]) -> Sweep:
        """`methods` are those that it names. Days roll only where the data has enough of them."""
        values = read_values(self.varied, self.values_text(trial.settings))
        rolls = self.roll_days and len(rolling_days(trial)) > 1
        if self.experiment != MAP:
            return Sweep(trial, self.varied, values, tuple(methods), self.repeats, rolls, self.ceiling)
        by_values = read_values(self.by, self.by_values_text(trial.settings))
        return Sweep(trial, self.varied, values, tuple(methods), self.repeats, rolls, by=self.by, by_values=by_values)


def _map_values(setting: str, settings: Settings) -> str:
    if setting == "gamma":
        return _MAP_GAMMAS
    if setting == "budget":
        # The same five steps, in the power of ten that brings their middle nearest to the chosen budget.
        power = round(math.log10(max(settings.budget, 1) / _MAP_MIDDLE))
        scale = 10 ** min(power, _MOST_POWER)
        return ", ".join(f"{budget * scale:.10g}" for budget in _MAP_BUDGETS)
    return PRESETS[setting].values if setting in PRESETS else values_around(settings, setting)
