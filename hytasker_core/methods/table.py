"""The table of the built-in methods, and ways to look methods up by name.

A method spends one budget in two phases. Before the day it recruits people who sense in passing, from a briefing that
holds only history. At dispatch time it sends workers on routes to the tasks that are still open. "The paper" is the
one that proposed HyTasker.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TypeAlias

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.progress import Progress
from hytasker_core.base.text import shortened
from hytasker_core.model.decisions import Dispatch, DispatchJob, Recruitment
from hytasker_core.recruiting.hindsight import recruit_in_hindsight
from hytasker_core.recruiting.price_aware import recruit_by_price
from hytasker_core.recruiting.recruiters import (
    recruit_by_estimate,
    recruit_by_random_splits,
    recruit_for_coverage,
    recruit_only_pinned,
)
from hytasker_core.recruiting.weights import equal_weights, frequency_weights
from hytasker_core.routing.best import dispatch_best
from hytasker_core.routing.paper.rule import dispatch_by_paper_rule
from hytasker_core.scenario.scenario import Briefing, Scenario

Recruiter: TypeAlias = Callable[[Briefing, Progress], Recruitment]
"""Chooses whom to recruit."""
Dispatcher: TypeAlias = Callable[[DispatchJob, Progress], Dispatch]
"""Chooses the workers' routes."""


@dataclass(frozen=True)
class Peeking:
    """Wraps a recruiter that is given the whole scenario, and so sees the day that it will be scored on."""

    recruit: Callable[[Scenario, Progress], Recruitment]


@dataclass(frozen=True)
class Strategy:
    """A method in the form that simulations and planners run. A `Method` that a user writes becomes one too."""

    id: str
    """Its identifier in commands, links and files."""
    label: str
    """Its name for display."""
    summary: str
    """One sentence on how it works."""
    recruit: Recruiter | Peeking
    dispatch: Dispatcher | None
    """None if it sends nobody."""
    gist: str = ""
    """What it does, in two or three words. The label is its name in the paper, which tells a newcomer nothing."""
    is_user_method: bool = False


_TABLE = [
    Strategy(
        id="opp",
        label="OPP",
        summary="Spends everything on recruits who sense in passing.",
        recruit=recruit_for_coverage,
        dispatch=None,
        gist="Recruits only",
    ),
    Strategy(
        id="par",
        label="PAR",
        summary="Spends everything on sending workers out.",
        recruit=recruit_only_pinned,
        dispatch=dispatch_by_paper_rule,
        gist="Sent workers only",
    ),
    Strategy(
        id="bp-hybrid",
        label="BP-Hybrid",
        summary="Tries many random splits of the budget between the two kinds, and keeps the best.",
        recruit=recruit_by_random_splits,
        dispatch=dispatch_by_paper_rule,
        gist="Both, by trial",
    ),
    Strategy(
        id="hytasker",
        label="HyTasker",
        summary="The paper's method: recruits for places that others rarely go, and simulates the best split.",
        recruit=recruit_by_estimate,
        dispatch=dispatch_by_paper_rule,
        gist="Both, by plan",
    ),
    Strategy(
        id="hytasker-equal",
        label="HyTasker, equal weights",
        summary="HyTasker with every task counted alike when recruiting.",
        recruit=partial(recruit_by_estimate, weighting=equal_weights),
        dispatch=dispatch_by_paper_rule,
    ),
    Strategy(
        id="hytasker-frequency",
        label="HyTasker, frequency weights",
        summary="HyTasker with tasks weighted by how seldom participatory workers visit.",
        recruit=partial(recruit_by_estimate, weighting=frequency_weights),
        dispatch=dispatch_by_paper_rule,
    ),
    Strategy(
        id="bp-hybrid-hindsight",
        label="BP-Hybrid in hindsight (peeks)",
        summary="Picks its split after seeing the test day, which no organizer can.",
        recruit=Peeking(recruit_in_hindsight),
        dispatch=dispatch_by_paper_rule,
    ),
    Strategy(
        id="hytasker-plus",
        label="HyTasker+",
        summary="Our own, not the paper's: recruits whoever saves the most dispatch money, then finds the best routes.",
        recruit=recruit_by_price,
        dispatch=dispatch_best,
        gist="Both, best routes",
    ),
]
METHODS = {method.id: method for method in _TABLE}
DISPATCHERS: dict[str, Dispatcher] = {"paper": dispatch_by_paper_rule, "optimal": dispatch_best}
"""The built-in dispatchers by name. User methods select them by these names, and campaign files store the names."""
MAX_METHODS = 50
"""The most methods in one comparison."""
MAX_USER_METHODS = MAX_METHODS - len(METHODS)
"""The most user methods that are selected by default, which leaves room for all built-in ones."""
PAPER_METHODS = ("opp", "par", "bp-hybrid", "hytasker")
PURE_METHODS = ("opp", "par")
"""The methods that use one kind of worker only."""
HYBRIDS = ("hytasker", "bp-hybrid")
"""The paper's two methods that mix both kinds. They dispatch as PAR does, so their gain over it is that of mixing."""


def label_of(method_id: str) -> str:
    """A method's name for display. For a user method, or a stored method unknown to this version, it is the id."""
    if method_id in METHODS:
        return METHODS[method_id].label
    return method_id


def title_of(method_id: str) -> str:
    """What a method does, and then its name: "Recruits only (OPP)". With no gist, it is the name alone."""
    method = METHODS.get(method_id)
    if method and method.gist:
        return f"{method.gist} ({method.label})"
    return label_of(method_id)


def sees_test_day(method_id: str) -> bool:
    """Whether a method sees the day that it is scored on before it recruits."""
    return method_id in METHODS and isinstance(METHODS[method_id].recruit, Peeking)


def mixing_method(method_ids: Iterable[str]) -> str | None:
    """The method that represents mixing: a hybrid from the paper, or else the first that is not pure, or else None."""
    not_pure = [method_id for method_id in method_ids if method_id not in PURE_METHODS]
    for hybrid in HYBRIDS:
        if hybrid in not_pure:
            return hybrid
    return next(iter(not_pure), None)


def strategy_of(method: str | Strategy, offered: Mapping[str, Strategy] = METHODS) -> Strategy:
    """Find a method among those `offered` by its id or label, in upper or lower case. A `Strategy` passes through."""
    if isinstance(method, Strategy):
        return method
    if isinstance(method, str):  # A caller of the library may pass anything.
        if method in offered:
            return offered[method]
        by_folded_name = {}
        for strategy in offered.values():
            by_folded_name[strategy.label.casefold()] = strategy
            by_folded_name[strategy.id.casefold()] = strategy
        if method.casefold() in by_folded_name:
            return by_folded_name[method.casefold()]
    raise HyTaskerError(f'There is no method "{shortened(method)}". Choose from {", ".join(offered)}.')


def checked_methods(
    methods: Iterable[str | Strategy] | str, offered: Mapping[str, Strategy] = METHODS
) -> tuple[Strategy, ...]:
    """Look up the methods for one comparison, without duplicates, from a list or a comma-separated string."""
    if isinstance(methods, str):
        methods = [name.strip() for name in methods.split(",") if name.strip()]
    chosen = tuple(dict.fromkeys(strategy_of(method, offered) for method in methods))
    if not chosen:
        raise HyTaskerError(f"No method is chosen. Choose from {', '.join(offered)}.")
    if len(chosen) > MAX_METHODS:
        raise HyTaskerError(f"{len(chosen):,} methods are too many for one run. Choose up to {MAX_METHODS}.")
    return tuple(methods_by_id(chosen).values())


def methods_by_id(methods: Sequence[Strategy]) -> dict[str, Strategy]:
    """Index methods by their ids. Two with the same id are refused."""
    commonest_id, count = Counter(method.id for method in methods).most_common(1)[0]
    if count > 1:
        raise HyTaskerError(f'{count} different methods are called "{commonest_id}". Give each a name of its own.')
    return {method.id: method for method in methods}
