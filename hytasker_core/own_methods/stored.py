"""A user's method in a campaign file, which holds its name and kind of dispatch, and never its code."""

from collections.abc import Mapping
from typing import Literal, NoReturn, TypeAlias, cast

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.text import shortened
from hytasker_core.methods import DISPATCHERS, Strategy

DispatchKind: TypeAlias = Literal["paper", "optimal", "none", "own"]


def dispatch_kind(method: Strategy) -> DispatchKind:
    if method.dispatch is None:
        return "none"
    return cast(DispatchKind, next((kind for kind, one in DISPATCHERS.items() if one is method.dispatch), "own"))


def stored_strategy(name: str, kind: DispatchKind, offered: Mapping[str, Strategy]) -> Strategy:
    """Without its code, a method of the kind "own" refuses to send workers, rather than send them in another way."""

    def lacking(*_: object) -> NoReturn:
        raise HyTaskerError(
            f'This campaign was planned with "{shortened(name, 60)}", which sends workers by code of its own. '
            "Start with the file that holds that code (--method-file FILE.py)."
        )

    if name in offered and offered[name].is_own and dispatch_kind(offered[name]) == kind:
        return offered[name]
    return Strategy(name, name, "", lacking, {**DISPATCHERS, "none": None, "own": lacking}[kind], is_own=True)
