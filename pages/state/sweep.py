"""A visitor's sweep on the Experiments page. A sweep plays methods on many seeds while settings vary."""

from dataclasses import dataclass, field, replace
from typing import Any

from hytasker_core.services.methods import MethodError
from hytasker_core.services.sweep_choices import SweepChoice


@dataclass
class SweepState:
    """The sweep that is chosen, and whether it may run."""

    choice: SweepChoice = field(default_factory=SweepChoice)
    refusals: tuple[str, ...] = ()
    """Why some user methods were taken out of the choice."""
    paused_key: object = None
    """The key of the sweep that the visitor has paused. Any other sweep starts automatically."""

    def choose(self, choice: SweepChoice) -> None:
        """Take the visitor's new choice, to which the earlier refusals no longer apply."""
        self.choice = choice
        self.refusals = ()

    def change(self, **values: Any) -> None:
        """Set some fields of the choice."""
        self.choose(replace(self.choice, **values))

    def leave_out(self, error: MethodError) -> None:
        """Take a method that has failed out of the choice, and note why."""
        other_methods = tuple(method for method in self.choice.methods if method != error.method)
        self.choice = replace(self.choice, methods=other_methods)
        self.refusals += (f"{error} It is left out of this sweep.",)

    def pause(self, sweep_key: object) -> None:
        """Keep the sweep with this key from running."""
        self.paused_key = sweep_key

    def resume(self) -> None:
        """Let the paused sweep run on."""
        self.paused_key = None
