"""Store and restore a user's method in a campaign file, which holds its name and dispatch kind but never its code."""

from collections.abc import Mapping
from functools import partial
from typing import Literal, NoReturn, TypeAlias, cast

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.issues import Issue, Remedy
from hytasker_core.base.text import shortened
from hytasker_core.methods.table import DISPATCHERS, Dispatcher, Strategy

DispatchKind: TypeAlias = Literal["paper", "optimal", "none", "own"]
"""How a method sends workers: by one of the two built-in dispatchers, not at all, or by a function of the user's."""


def dispatch_kind(method: Strategy) -> DispatchKind:
    """The word that a campaign file stores for how this method sends workers."""
    if method.dispatch is None:
        return "none"
    for kind, dispatcher in DISPATCHERS.items():
        if dispatcher is method.dispatch:
            return cast(DispatchKind, kind)
    return "own"


def stored_strategy(name: str, kind: DispatchKind, available_methods: Mapping[str, Strategy]) -> Strategy:
    """The user method that a campaign file names, or a stand-in if its code is not among the available methods.

    The stand-in raises `HyTaskerError` wherever the user's code is needed, rather than use another algorithm.
    """
    method = available_methods.get(name)
    if method and method.is_user_method and dispatch_kind(method) == kind:
        return method
    dispatch: Dispatcher | None = None
    if kind == "own":
        dispatch = partial(_refuse_without_code, name, "sends workers")
    elif kind != "none":
        dispatch = DISPATCHERS[kind]
    return Strategy(
        id=name,
        label=name,
        summary="",
        recruit=partial(_refuse_without_code, name, "chooses recruits"),
        dispatch=dispatch,
        is_user_method=True,
    )


def _refuse_without_code(method_name: str, action: str, *_arguments: object) -> NoReturn:
    """Stand in for a user's function, whatever it is called with."""
    raise HyTaskerError(
        Issue(
            "method-code-missing",
            f'This campaign was planned with "{shortened(method_name, 60)}", which {action} by code of its own. '
            "Start with the file that holds that code",
            Remedy.naming("method_file"),
            ".",
        )
    )
