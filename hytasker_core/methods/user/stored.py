"""A user's method in a campaign file, which holds its name and kind of dispatch, and never its code."""

from collections.abc import Mapping
from functools import partial
from typing import Literal, NoReturn, TypeAlias, cast

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.issues import Issue, Remedy
from hytasker_core.base.text import shortened
from hytasker_core.methods.table import DISPATCHERS, Strategy

DispatchKind: TypeAlias = Literal["paper", "optimal", "none", "own"]


def dispatch_kind(method: Strategy) -> DispatchKind:
    if method.dispatch is None:
        return "none"
    return cast(DispatchKind, next((kind for kind, one in DISPATCHERS.items() if one is method.dispatch), "own"))


def stored_strategy(name: str, kind: DispatchKind, offered: Mapping[str, Strategy]) -> Strategy:
    """Without its code, a method refuses what only that code can do, rather than do it in another way."""
    if name in offered and offered[name].is_user_method and dispatch_kind(offered[name]) == kind:
        return offered[name]
    recruit = partial(_refuse, name, "chooses recruits")
    dispatch = {**DISPATCHERS, "none": None, "own": partial(_refuse, name, "sends workers")}[kind]
    return Strategy(name, name, "", recruit, dispatch, is_user_method=True)


def _refuse(name: str, deed: str, *_: object) -> NoReturn:
    raise HyTaskerError(
        Issue(
            "method-code-missing",
            f'This campaign was planned with "{shortened(name, 60)}", which {deed} by code of its own. '
            "Start with the file that holds that code",
            Remedy.naming("method_file"),
            ".",
        )
    )
