"""The public `Method` class, and its conversion to the `Strategy` form that simulations and planners run.

A user's functions see only copies of the campaign, as plain tables, and their answers are checked against its rules.
"""

import inspect
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.progress import Progress
from hytasker_core.base.text import shortened
from hytasker_core.methods.table import DISPATCHERS, METHODS, PAPER_METHODS, Dispatcher, Peeking, Recruiter, Strategy
from hytasker_core.methods.user.errors import reporting_user_errors
from hytasker_core.methods.user.rules import RouteChecker, checked_recruits
from hytasker_core.methods.user.views import Briefing, Evening, briefing_of, evening_of
from hytasker_core.model.decisions import Dispatch, DispatchJob, Recruitment
from hytasker_core.scenario import scenario

_MAX_NAME_LENGTH = 60
_RESERVED_NAMES = {
    "ceiling", "opp", "par", "bp-hybrid", "bp-hybrid-hindsight", "bp-hybrid in hindsight (peeks)",
    "hytasker", "hytasker+", "hytasker-plus",
    "hytasker-equal", "hytasker, equal weights", "hytasker-frequency", "hytasker, frequency weights",
}  # fmt: skip
"""The built-in methods' ids and labels in lower case. Never add one: a user's program may already use that name."""


@dataclass(frozen=True, eq=False)
class Method:
    """A method of your own, to compare with the built-in ones or to plan a campaign with.

    A method spends one budget in two phases. Before the day it recruits people who sense in passing. At dispatch time
    it spends what is left on sending workers to the tasks that are still open.

    Parameters
    ----------
    name : str
        What tables, figures and files call the method: 1 to 60 printable characters with no space at either end, and
        not the name of a built-in method.
    recruit : callable or str
        A function that takes a `Briefing` and returns the ids of the people to recruit, in any collection. The first
        line of its docstring describes the method in the app. Or one of "opp", "par", "bp-hybrid" and "hytasker", to
        recruit as that method of the paper does.
    dispatch : {"paper", "optimal"}, callable or None, default "paper"
        How workers are sent. "paper" follows the paper's rule, "optimal" finds the best routes as HyTasker+ does, and
        None sends nobody. A function takes an `Evening`, which is the state at dispatch time, and returns a dict from
        each worker's id to task ids in visiting order.

    Raises
    ------
    HyTaskerError
        If an argument is not as described. Later, running the method raises it if one of the functions fails or its
        answer breaks a rule of the campaign, such as the budget.

    Examples
    --------
    Spend half the budget on the people who pass the most tasks, at the default reward of 10:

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
        if not _is_valid_name(name):
            raise HyTaskerError(
                f"A method's name is text of 1 to {_MAX_NAME_LENGTH} characters, with no space at either end, "
                f'and not {shortened(repr(name))}. Write Method("Name", recruit=function).'
            )
        if name.casefold() in _RESERVED_NAMES:
            raise HyTaskerError(
                f'The name "{name}" is taken by a built-in method. Choose another, such as "My {name}".'
            )
        recruits_as_in_the_paper = isinstance(self.recruit, str) and self.recruit in PAPER_METHODS
        if not (callable(self.recruit) or recruits_as_in_the_paper):
            raise HyTaskerError(
                f"{self._subject} needs a function as its recruit, not {shortened(repr(self.recruit))}. "
                f"Give the function itself, with no brackets after its name, or one of {', '.join(PAPER_METHODS)}."
            )
        if not (self.dispatch is None or callable(self.dispatch) or self.dispatch in tuple(DISPATCHERS)):
            raise HyTaskerError(
                f"{self._subject} cannot dispatch by {shortened(repr(self.dispatch))}. "
                'Give "paper", "optimal", None or a function.'
            )

    @property
    def _subject(self) -> str:
        """The words that a message about this method begins with."""
        return f'The method "{self.name}"'

    @cached_property
    def _strategy(self) -> Strategy:
        """The method as a `Strategy`. It is built only once, since it is part of the cache key of its results."""
        recruit: Recruiter | Peeking = self._call_recruit
        if isinstance(self.recruit, str):
            recruit = METHODS[self.recruit].recruit
        dispatch: Dispatcher | None = None
        if callable(self.dispatch):
            dispatch = self._call_dispatch
        elif self.dispatch is not None:
            dispatch = DISPATCHERS[self.dispatch]
        return Strategy(
            id=self.name,
            label=self.name,
            summary=_summary_of(self.recruit),
            recruit=recruit,
            dispatch=dispatch,
            is_user_method=True,
        )

    def _call_recruit(self, internal_briefing: scenario.Briefing, progress: Progress) -> Recruitment:
        """Run the user's recruiting function, and check its answer."""
        assert callable(self.recruit)
        briefing = briefing_of(internal_briefing)
        with reporting_user_errors(self._subject, self.name):
            answer = self.recruit(briefing)
            return Recruitment(checked_recruits(internal_briefing.campaign, answer))

    def _call_dispatch(self, job: DispatchJob, progress: Progress) -> Dispatch:
        """Run the user's dispatch function, and check its answer."""
        assert callable(self.dispatch)
        evening = evening_of(job)
        with reporting_user_errors(self._subject, self.name):
            answer = self.dispatch(evening)
            return Dispatch(RouteChecker(job).checked_routes(answer))


def as_strategy(method: str | Method | Strategy) -> str | Strategy:
    """Convert a user's `Method` to a `Strategy`. A name or a `Strategy` passes through, and a function is refused."""
    if callable(method):
        function_name = getattr(method, "__name__", "function")
        raise HyTaskerError(f'A function alone is no method. Give Method("Its name", recruit={function_name}).')
    if isinstance(method, Method):
        return method._strategy
    return method


def _is_valid_name(name: object) -> bool:
    if not isinstance(name, str):
        return False
    return name.isprintable() and name.strip() == name and 0 < len(name) <= _MAX_NAME_LENGTH


def _summary_of(recruit: object) -> str:
    """The first line of a recruiting function's docstring, or a stock sentence if it has none."""
    if inspect.isroutine(recruit):
        docstring = inspect.getdoc(recruit)
        if docstring:
            return shortened(docstring.splitlines()[0], 200)
    return "A method of your own."
