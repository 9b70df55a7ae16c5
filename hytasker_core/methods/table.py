"""The one table of methods. A method is a way to recruit plus a way to dispatch."""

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
    recruit_nobody,
)
from hytasker_core.recruiting.weights import equal_weights, frequency_weights
from hytasker_core.routing.best import dispatch_best
from hytasker_core.routing.paper.rule import dispatch_by_paper_rule
from hytasker_core.scenario.scenario import Briefing, Scenario

Recruiter: TypeAlias = Callable[[Briefing, Progress], Recruitment]
Dispatcher: TypeAlias = Callable[[DispatchJob, Progress], Dispatch]


@dataclass(frozen=True)
class Peeking:
    """Marks a recruiter that is handed the test day as well."""

    recruit: Callable[[Scenario, Progress], Recruitment]


@dataclass(frozen=True)
class Strategy:
    """A method as the engine plays it. A user's own `Method` becomes one too."""

    id: str
    label: str
    summary: str
    recruit: Recruiter | Peeking
    dispatch: Dispatcher | None
    gist: str = ""
    """What it does, in two or three words. The label is its name in the paper, which tells a newcomer nothing."""
    is_user_method: bool = False
    """Whether a user wrote it."""


_TABLE = [
    Strategy(
        "opp", "OPP", "Spends everything on recruits who sense in passing.", recruit_for_coverage, None, "Recruits only"
    ),
    Strategy(
        "par",
        "PAR",
        "Spends everything on sending workers out.",
        recruit_nobody,
        dispatch_by_paper_rule,
        "Sent workers only",
    ),
    Strategy(
        "bp-hybrid",
        "BP-Hybrid",
        "Tries many random splits of the budget between the two kinds, and keeps the best.",
        recruit_by_random_splits,
        dispatch_by_paper_rule,
        "Both, by trial",
    ),
    Strategy(
        "hytasker",
        "HyTasker",
        "The paper's method: recruits for places that others rarely go, and simulates the best split.",
        recruit_by_estimate,
        dispatch_by_paper_rule,
        "Both, by plan",
    ),
    Strategy(
        "hytasker-equal",
        "HyTasker, equal weights",
        "HyTasker with every task counted alike when recruiting.",
        partial(recruit_by_estimate, weighting=equal_weights),
        dispatch_by_paper_rule,
    ),
    Strategy(
        "hytasker-frequency",
        "HyTasker, frequency weights",
        "HyTasker with tasks weighted by how seldom participatory workers visit.",
        partial(recruit_by_estimate, weighting=frequency_weights),
        dispatch_by_paper_rule,
    ),
    Strategy(
        "bp-hybrid-hindsight",
        "BP-Hybrid in hindsight (peeks)",
        "Picks its split after seeing the test day, which no organizer can.",
        Peeking(recruit_in_hindsight),
        dispatch_by_paper_rule,
    ),
    Strategy(
        "hytasker-plus",
        "HyTasker+",
        "Our own, not the paper's: recruits whoever saves the most dispatch money, then finds the best routes.",
        recruit_by_price,
        dispatch_best,
        "Both, best routes",
    ),
]
METHODS = {method.id: method for method in _TABLE}
DISPATCHERS: dict[str, Dispatcher] = {"paper": dispatch_by_paper_rule, "optimal": dispatch_best}
"""By the names under which users take them, and campaign files store them."""
MOST_METHODS = 50
MOST_USER_METHODS = MOST_METHODS - len(METHODS)
"""That are chosen unasked."""
PAPER_METHODS = ("opp", "par", "bp-hybrid", "hytasker")
PURE_METHODS = ("opp", "par")
"""Those that use one kind of worker only."""
HYBRIDS = ("hytasker", "bp-hybrid")
"""The paper's two that mix. They dispatch as the pure method does, so their gain over it is that of mixing alone."""


def title_of(method: str) -> str:
    """What a method does, and then its name: "Recruits only (OPP)"."""
    if method in METHODS and METHODS[method].gist:
        return f"{METHODS[method].gist} ({METHODS[method].label})"
    return label_of(method)


def mixing_method(methods: Iterable[str]) -> str | None:
    """Which of these stands for mixing: one of the paper's hybrids, or else the first that is not pure."""
    others = [method for method in methods if method not in PURE_METHODS]
    hybrids = [method for method in HYBRIDS if method in others]
    return next(iter([*hybrids, *others]), None)


def label_of(method: str) -> str:
    """A user's own method is known by its name, and a run file may name one that this version lacks."""
    return METHODS[method].label if method in METHODS else method


def peeks(method: str) -> bool:
    return method in METHODS and isinstance(METHODS[method].recruit, Peeking)


def strategy_of(method: str | Strategy, offered: Mapping[str, Strategy] = METHODS) -> Strategy:
    if isinstance(method, Strategy):
        return method
    if isinstance(method, str):
        spellings = {name.casefold(): one for one in offered.values() for name in (one.label, one.id)}
        if found := offered.get(method) or spellings.get(method.casefold()):
            return found
    raise HyTaskerError(f'There is no method "{shortened(method)}". Choose from {", ".join(offered)}.')


def checked_methods(
    methods: Iterable[str | Strategy] | str, offered: Mapping[str, Strategy] = METHODS
) -> tuple[Strategy, ...]:
    """Give each once, from a list or from text with commas."""
    words = filter(None, map(str.strip, methods.split(","))) if isinstance(methods, str) else methods
    chosen = tuple(dict.fromkeys(strategy_of(word, offered) for word in words))
    if not chosen:
        raise HyTaskerError(f"No method is chosen. Choose from {', '.join(offered)}.")
    if len(chosen) > MOST_METHODS:
        raise HyTaskerError(f"{len(chosen):,} methods are too many for one run. Choose up to {MOST_METHODS}.")
    return tuple(by_id(chosen).values())


def by_id(methods: Sequence[Strategy]) -> dict[str, Strategy]:
    name, count = Counter(method.id for method in methods).most_common(1)[0]
    if count > 1:
        raise HyTaskerError(f'{count} different methods are called "{name}". Give each a name of its own.')
    return {method.id: method for method in methods}
