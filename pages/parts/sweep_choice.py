"""The sweep that a visitor has chosen. Compare can choose one too."""

from dataclasses import dataclass, replace

from hytasker_core.methods import PAPER_METHODS

LUCK, OWN = "luck", "own"
LUCK_REPEATS = 20


@dataclass(frozen=True)
class SweepForm:
    experiment: str = "budget"
    setting: str = "dispatch_time"
    values: str | None = None
    methods: tuple[str, ...] = PAPER_METHODS
    repeats: int = 5
    roll_days: bool = False
    ceiling: bool = False
    refusals: tuple[str, ...] = ()
    """Why some of the host's methods were taken out."""

    @classmethod
    def of_luck(cls, methods: tuple[str, ...]) -> "SweepForm":
        """The Compare page's scenario, over many seeds."""
        return cls(LUCK, methods=methods, repeats=LUCK_REPEATS)

    def without(self, method: str, why: str) -> "SweepForm":
        others = tuple(one for one in self.methods if one != method)
        return replace(self, methods=others, refusals=(*self.refusals, f"{why} It is left out of this sweep."))
