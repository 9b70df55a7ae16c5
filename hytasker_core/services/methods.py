"""Choose among the methods. A method, or `Strategy`, is a way to recruit workers plus a way to dispatch others.

Some are built in. Others are user methods, which come from Python files that the user names.
"""

from collections.abc import Mapping, Sequence

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.issues import Issue, Remedy
from hytasker_core.base.text import listed
from hytasker_core.methods.table import (
    MAX_USER_METHODS,
    METHODS,
    PAPER_METHODS,
    Strategy,
    checked_methods,
    label_of,
    methods_by_id,
    sees_test_day,
    strategy_of,
    title_of,
)
from hytasker_core.methods.user.errors import MethodError
from hytasker_core.methods.user.method import Method, as_strategy
from hytasker_core.methods.user.method_file import load_method_files

__all__ = [
    "MAX_USER_METHODS",
    "METHODS",
    "PAPER_METHODS",
    "Method",
    "MethodError",
    "Strategy",
    "as_strategy",
    "checked_methods",
    "label_of",
    "load_method_files",
    "method_to_plan_with",
    "methods_by_id",
    "methods_to_compare",
    "sees_test_day",
    "strategy_of",
    "title_of",
]


def methods_to_compare(names: Sequence[str] | str, offered: Mapping[str, Strategy]) -> tuple[Strategy, ...]:
    """The methods that are named. If no user method is among them, all user methods on offer are added."""
    chosen = checked_methods(names, offered)
    if any(method.is_user_method for method in chosen):
        return chosen
    user_methods = [method for method in offered.values() if method.is_user_method]
    return checked_methods([*chosen, *user_methods])


def method_to_plan_with(name: str | None, offered: Mapping[str, Strategy], default: Strategy) -> Strategy:
    """The method that is named, or else the one user method on offer, or else the default."""
    if name is not None:
        return strategy_of(name, offered)
    user_methods = [method.id for method in offered.values() if method.is_user_method]
    if not user_methods:
        return default
    if default.id in user_methods:
        return offered[default.id]
    if len(user_methods) > 1:
        message = f"A plan follows one method, and there are {listed(user_methods)}. Choose one"
        raise HyTaskerError(Issue("several-methods", message, Remedy.naming("method"), "."))
    return offered[user_methods[0]]
