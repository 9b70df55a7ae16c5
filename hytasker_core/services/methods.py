"""Choose among the methods. A method, or `Strategy`, is a way to choose the workers of a campaign.

It recruits some workers beforehand, and sends others to tasks on the day. Some methods are built in. Others are user
methods: a user writes a `Method` in a Python file, and `as_strategy` converts it. `offered` holds both kinds by id.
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
    """The named methods, plus all user methods if no user method is named. `names` may be a comma-separated string."""
    chosen = checked_methods(names, offered)
    if any(method.is_user_method for method in chosen):
        return chosen
    user_methods = [method for method in offered.values() if method.is_user_method]
    return checked_methods([*chosen, *user_methods])


def method_to_plan_with(name: str | None, offered: Mapping[str, Strategy], default: Strategy) -> Strategy:
    """The named method or, if `name` is None, the user method with `default`'s id, or else the only user method.

    With no name and no user methods, it is `default`. If several user methods could be meant, an error asks for a name.
    """
    if name is not None:
        return strategy_of(name, offered)
    user_method_ids = [method.id for method in offered.values() if method.is_user_method]
    if not user_method_ids:
        return default
    if default.id in user_method_ids:
        return offered[default.id]
    if len(user_method_ids) > 1:
        message = f"A plan follows one method, and there are {listed(user_method_ids)}. Choose one"
        raise HyTaskerError(Issue("several-methods", message, Remedy.naming("method"), "."))
    return offered[user_method_ids[0]]
