"""A user's own method, and how the engine plays it."""

import inspect
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.progress import Progress
from hytasker_core.base.text import shortened
from hytasker_core.methods.table import DISPATCHERS, METHODS, PAPER_METHODS, Strategy
from hytasker_core.methods.user.faults import blaming
from hytasker_core.methods.user.rules import RouteReferee, checked_recruits
from hytasker_core.methods.user.views import Briefing, Evening, briefing_of, evening_of
from hytasker_core.model.decisions import Dispatch, DispatchJob, Recruitment
from hytasker_core.scenario import scenario

_LONGEST_NAME = 60
_TAKEN = {
    "ceiling", "opp", "par", "bp-hybrid", "bp-hybrid-hindsight", "bp-hybrid in hindsight (peeks)",
    "hytasker", "hytasker+", "hytasker-plus",
    "hytasker-equal", "hytasker, equal weights", "hytasker-frequency", "hytasker, frequency weights",
}  # fmt: skip
"""Never add to these: a program may already have a method of that name."""


@dataclass(frozen=True, eq=False)
class Method:
    """A method of your own, to play beside the built-in ones.

    `recruit` takes a briefing and returns the ids of the people to recruit; or it names one of the paper's methods,
    to recruit as that does. `dispatch` spends what is left: "paper" by the paper's rule, "optimal" as HyTasker+ does,
    None not at all. Or it is a function that takes the evening and returns, by worker, the ids of tasks in visiting
    order. An answer that breaks a rule raises `HyTaskerError`.

    >>> def busiest(briefing):
    ...     return briefing.chances.sum(axis=1).nlargest(int(briefing.budget // 20)).index
    >>> Method("Busiest", recruit=busiest).name
    'Busiest'
    """

    name: str
    recruit: Callable[[Briefing], Iterable[str]] | str
    dispatch: Literal["paper", "optimal"] | Callable[[Evening], Mapping[str, Iterable[str]]] | None = "paper"

    def __post_init__(self) -> None:
        name = self.name
        if not (
            isinstance(name, str) and name.isprintable() and name.strip() == name and 0 < len(name) <= _LONGEST_NAME
        ):
            raise HyTaskerError(
                f"A method's name is text of 1 to {_LONGEST_NAME} characters, with no space at either end, "
                f'and not {shortened(repr(name))}. Write Method("Name", recruit=function).'
            )
        if name.casefold() in _TAKEN:
            raise HyTaskerError(
                f'The name "{name}" is taken by a built-in method. Choose another, such as "My {name}".'
            )
        if not (callable(self.recruit) or (isinstance(self.recruit, str) and self.recruit in PAPER_METHODS)):
            raise HyTaskerError(
                f"{self._who} needs a function as its recruit, not {shortened(repr(self.recruit))}. "
                f"Give the function itself, with no brackets after its name, or one of {', '.join(PAPER_METHODS)}."
            )
        if not (self.dispatch is None or callable(self.dispatch) or self.dispatch in tuple(DISPATCHERS)):
            raise HyTaskerError(
                f"{self._who} cannot dispatch by {shortened(repr(self.dispatch))}. "
                'Give "paper", "optimal", None or a function.'
            )

    @property
    def _who(self) -> str:
        return f'The method "{self.name}"'

    @cached_property
    def _strategy(self) -> Strategy:
        dispatch = self._routes if callable(self.dispatch) else DISPATCHERS.get(self.dispatch or "")
        told = inspect.getdoc(self.recruit) if inspect.isroutine(self.recruit) else None
        summary = shortened(told.splitlines()[0], 200) if told else "A method of your own."
        recruit = METHODS[self.recruit].recruit if isinstance(self.recruit, str) else self._recruits
        return Strategy(self.name, self.name, summary, recruit, dispatch, is_user_method=True)

    def _recruits(self, given: scenario.Briefing, progress: Progress) -> Recruitment:
        assert callable(self.recruit)
        briefing = briefing_of(given)
        with blaming(self._who, self.name):
            return Recruitment(checked_recruits(given.campaign, self.recruit(briefing)))

    def _routes(self, job: DispatchJob, progress: Progress) -> Dispatch:
        assert callable(self.dispatch)
        evening = evening_of(job)
        with blaming(self._who, self.name):
            return Dispatch(RouteReferee(job).checked_routes(self.dispatch(evening)))


def for_the_engine(method: str | Method | Strategy) -> str | Strategy:
    if callable(method):
        name = getattr(method, "__name__", "function")
        raise HyTaskerError(f'A function alone is no method. Give Method("Its name", recruit={name}).')
    return method._strategy if isinstance(method, Method) else method
