"""The one table of methods. A method is a way to recruit plus a way to dispatch."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from typing import TypeAlias

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.progress import Progress
from hytasker_core.base.text import shortened
from hytasker_core.campaign.decisions import Dispatch, DispatchJob, Recruitment
from hytasker_core.campaign.scenario import Briefing, Scenario
from hytasker_core.dispatch.best import dispatch_best
from hytasker_core.dispatch.paper_rule import dispatch_by_paper_rule
from hytasker_core.recruiting.hindsight import recruit_in_hindsight
from hytasker_core.recruiting.price_aware import recruit_by_price
from hytasker_core.recruiting.recruiters import (
    recruit_by_estimate,
    recruit_by_random_splits,
    recruit_for_coverage,
    recruit_nobody,
)
from hytasker_core.recruiting.weights import equal_weights, frequency_weights

Recruiter: TypeAlias = Callable[[Briefing, Progress], Recruitment]
Dispatcher: TypeAlias = Callable[[DispatchJob, Progress], Dispatch]


@dataclass(frozen=True)
class Peeking:
    """Marks a recruiter that is handed the test day as well."""

    recruit: Callable[[Scenario, Progress], Recruitment]


@dataclass(frozen=True)
class Method:
    label: str
    summary: str
    recruit: Recruiter | Peeking
    dispatch: Dispatcher | None
    gist: str = ""
    """What sets it apart, in a few words for a map's title."""


METHODS: dict[str, Method] = {
    "opp": Method(
        "OPP", "Spends everything on recruits who sense in passing.", recruit_for_coverage, None, "recruits only"
    ),
    "par": Method(
        "PAR", "Spends everything on sending workers out.", recruit_nobody, dispatch_by_paper_rule, "sent workers only"
    ),
    "bp-hybrid": Method(
        "BP-Hybrid",
        "Uses both kinds, with the best of many random splits of the budget.",
        recruit_by_random_splits,
        dispatch_by_paper_rule,
        "both, split by trial and error",
    ),
    "hytasker": Method(
        "HyTasker",
        "The paper's method: recruits for places that others rarely go, and simulates the best split.",
        recruit_by_estimate,
        dispatch_by_paper_rule,
        "both, by the paper's method",
    ),
    "hytasker-equal": Method(
        "HyTasker, equal weights",
        "HyTasker with every task counted alike when recruiting.",
        partial(recruit_by_estimate, weighting=equal_weights),
        dispatch_by_paper_rule,
    ),
    "hytasker-frequency": Method(
        "HyTasker, frequency weights",
        "HyTasker with tasks weighted by how seldom participatory workers visit.",
        partial(recruit_by_estimate, weighting=frequency_weights),
        dispatch_by_paper_rule,
    ),
    "bp-hybrid-hindsight": Method(
        "BP-Hybrid in hindsight (peeks)",
        "Picks its split after seeing the test day, which no organizer can.",
        Peeking(recruit_in_hindsight),
        dispatch_by_paper_rule,
    ),
    "hytasker-plus": Method(
        "HyTasker+",
        "Our own, not the paper's: recruits whoever saves the most dispatch money, then finds the best routes.",
        recruit_by_price,
        dispatch_best,
        "both, by our own method",
    ),
}

PAPER_METHODS = ("opp", "par", "bp-hybrid", "hytasker")


def gist_of(method: str) -> str:
    return METHODS[method].gist if method in METHODS else ""


def label_of(method: str) -> str:
    """A run file may name a method that this version lacks."""
    return METHODS[method].label if method in METHODS else method


def peeks(method: str) -> bool:
    return method in METHODS and isinstance(METHODS[method].recruit, Peeking)


def checked_methods(methods: Iterable[str] | str) -> tuple[str, ...]:
    """Give the ids, from a list or from text with commas, once each."""
    ids = [word.strip() for word in methods.split(",") if word.strip()] if isinstance(methods, str) else list(methods)
    unknown = [method for method in ids if not isinstance(method, str) or method not in METHODS]
    if unknown or not ids:
        fault = f'There is no method "{shortened(unknown[0])}"' if unknown else "No method is chosen"
        raise HyTaskerError(f"{fault}. Choose from {', '.join(METHODS)}.")
    return tuple(dict.fromkeys(ids))
