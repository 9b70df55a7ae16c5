"""Keep the present scenario as a what-if, bring one back, and flip between two.

A `Setup` holds all that was chosen about one scenario. `has_calls` is False on the Plan page's plan with no calls.
"""

from dataclasses import replace

from hytasker_core.reports.what_if_names import Inputs, name_for
from hytasker_core.services.what_ifs import MAX_SIDE_BY_SIDE, Setup, WhatIf
from pages.state.session import Session
from pages.state.setups import (
    as_it_applies,
    hold_present_lists,
    lacks_its_lists,
    present_setup,
    use_setup,
    user_lists_of,
)


def kept_what_ifs(session: Session, *, has_calls: bool) -> list[WhatIf]:
    """The kept what-ifs of one kind, each as it applies to the data in use."""
    return [
        replace(what_if, setup=as_it_applies(session, what_if.setup))
        for what_if in session.what_ifs.shelf(has_calls=has_calls).what_ifs
    ]


def kept_as(session: Session, setup: Setup) -> WhatIf | None:
    """The what-if that has this setup, if one does."""
    return next((what_if for what_if in _whole_ones(session, setup.has_calls) if what_if.setup == setup), None)


def side_by_side(session: Session, *, has_calls: bool) -> list[WhatIf]:
    """The what-ifs to set side by side. The present scenario joins them if it is not kept and there is room."""
    shown = [what_if for what_if in _whole_ones(session, has_calls) if what_if.is_shown]
    present = present_setup(session, has_calls=has_calls)
    if present and not kept_as(session, present) and len(shown) < MAX_SIDE_BY_SIDE:
        shown.append(_named(session, present))
    return shown


def _whole_ones(session: Session, has_calls: bool) -> list[WhatIf]:
    """The what-ifs that have their lists, as they apply. With other lists, a name would stand over wrong figures."""
    kept = session.what_ifs.shelf(has_calls=has_calls).what_ifs
    applied = kept_what_ifs(session, has_calls=has_calls)
    return [now for then, now in zip(kept, applied, strict=True) if not lacks_its_lists(session, then.setup)]


def keep(session: Session, setup: Setup) -> WhatIf:
    """Keep the present scenario, whose setup this is, under a name that says how it differs from the first."""
    what_if = _named(session, setup)
    session.what_ifs.add(what_if)
    note_present(session, has_calls=setup.has_calls)
    return what_if


def note_present(session: Session, *, has_calls: bool) -> None:
    """Remember the present scenario for a flip, and hold on to its lists if any what-if was kept with them."""
    state = session.what_ifs
    present = present_setup(session, has_calls=has_calls)
    if state.last_shown and state.last_shown != present and kept_as(session, state.last_shown):
        state.last_left = state.last_shown
    state.last_shown = present
    if present and lacks_its_lists(session, present) and present.lists_digest in _kept_digests(session):
        hold_present_lists(session, present)


def _kept_digests(session: Session) -> set[str]:
    return {what_if.setup.lists_digest for what_if in session.what_ifs.kept}


def bring_back(session: Session, setup: Setup) -> WhatIf | None:
    """Make a setup the present scenario. If that would lose the visitor's own lists, keep them first.

    Return the what-if that was kept for that reason, if any.
    """
    state = session.what_ifs
    setup = as_it_applies(session, setup)
    present = present_setup(session, has_calls=setup.has_calls)
    rescued = None
    if present and present.lists_digest not in ("", setup.lists_digest, *_kept_digests(session)):
        rescued = keep(session, present)
    if state.last_shown != setup:  # They are equal on the second click of a double click.
        state.last_left = state.last_shown
    use_setup(session, setup)
    session.scenario.change_view(side_by_side=False)
    state.last_shown = setup
    return rescued


def flip_target(session: Session, *, has_calls: bool) -> Setup | None:
    """What a flip leads to: the scenario that was last left, or else the latest what-if that is not showing."""
    state = session.what_ifs
    candidates = [what_if.setup for what_if in reversed(state.shelf(has_calls=has_calls).what_ifs)]
    if candidates and state.last_left and state.last_left.has_calls == has_calls:
        candidates.insert(0, state.last_left)
    return next((setup for setup in candidates if as_it_applies(session, setup) != state.last_shown), None)


def _named(session: Session, setup: Setup) -> WhatIf:
    baseline = None
    if kept := kept_what_ifs(session, has_calls=setup.has_calls):
        baseline = Inputs(kept[0].setup, user_lists_of(session, kept[0].setup))
    name = name_for(baseline, Inputs(setup, user_lists_of(session, setup)), taken=[what_if.name for what_if in kept])
    return WhatIf(name, setup)
