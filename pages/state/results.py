"""A visitor's caches. They are private, since what is worked out from uploaded calls is personal data."""

from dataclasses import dataclass, field
from functools import partial

from hytasker_core.base.memo import Memo
from hytasker_core.services.comparisons import Trial


@dataclass(frozen=True)
class Results:
    """What has been worked out from one dataset. It is replaced when the dataset's content changes."""

    outcomes: Memo = field(default_factory=partial(Memo, size=60))
    """Scenarios, methods' outcomes and plans."""
    sweep_points: Memo = field(default_factory=partial(Memo, size=12))
    """Each sweep's results so far, by the sweep's key."""


@dataclass
class LastShown:
    """Objects from the last page runs, kept for reuse as most clicks do not change them. Switching data resets it."""

    trial: Trial | None = None
    """The dataset, settings and lists last used, with the scenario that was drawn from them."""
    scenes: Memo = field(default_factory=partial(Memo, size=2))
    """The content of Compare's maps, with and without a ring around a clicked task."""
