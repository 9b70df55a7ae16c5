"""Join a visitor's what-ifs to their data, as alternatives to be played on a past day or planned for a coming one."""

from hytasker_core.base.progress import Progress, silent
from hytasker_core.services import host_methods
from hytasker_core.services.what_ifs import (
    Alternative,
    PlannedAlternative,
    PlayedAlternative,
    WhatIf,
    leading_method,
)
from pages.state.session import Session
from pages.state.setups import trial_of


def played(session: Session, what_ifs: list[WhatIf], progress: Progress = silent) -> list[Alternative]:
    """What-ifs with calls, to be played by the leading one of Compare's methods.

    If they were kept with different methods for planning, then that is what they ask about, and each uses its own.
    """
    offered = host_methods.offered_methods()
    compared_methods = host_methods.methods_with_ids(session.scenario.view.methods)
    uses_own_methods = not compared_methods or len({what_if.setup.method for what_if in what_ifs}) > 1
    alternatives: list[Alternative] = []
    for what_if in what_ifs:
        setup = what_if.setup
        method = offered[setup.method] if uses_own_methods else leading_method(compared_methods)
        alternatives.append(PlayedAlternative(what_if.name, setup, trial_of(session, setup, progress), method))
    return alternatives


def planned(session: Session, what_ifs: list[WhatIf], progress: Progress = silent) -> list[Alternative]:
    """What-ifs to be planned, each by its own method."""
    offered = host_methods.offered_methods()
    alternatives: list[Alternative] = []
    for what_if in what_ifs:
        setup = what_if.setup
        trial = trial_of(session, setup, progress)
        alternatives.append(PlannedAlternative(what_if.name, setup, trial, offered[setup.method]))
    return alternatives
