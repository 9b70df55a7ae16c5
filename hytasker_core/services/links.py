"""Read and write links to the app. A link holds the sample, the settings, the view, the sweep and the what-ifs.

A link cannot hold a visitor's files. It names them, and carries a fingerprint to recognise them by.
"""

import hashlib
from collections.abc import Mapping
from dataclasses import replace

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.issues import Issue
from hytasker_core.model.dataset import Dataset
from hytasker_core.model.user_lists import UserLists
from hytasker_core.services import host_methods
from hytasker_core.storage.link import Link, as_query, foreign_parameters, is_a_link, opening_with, read_query
from hytasker_core.storage.view import View
from hytasker_core.what_ifs.setup import WhatIf

__all__ = [
    "Link",
    "View",
    "as_query",
    "fingerprint_of",
    "foreign_parameters",
    "is_a_link",
    "link_or_opening",
    "query_matches_link",
    "what_ifs_in",
]

_FINGERPRINT_DIGITS = 10


def link_or_opening(query: Mapping[str, str]) -> tuple[Link, Issue | None]:
    """Parse a URL's query into (link, None). If it is invalid, give the app's default link and the issue instead."""
    try:
        return read_query(query, host_methods.user_method_ids()), None
    except HyTaskerError as error:
        return opening_with(host_methods.user_method_ids()), error.issue


def query_matches_link(query: Mapping[str, str], link: Link, *, with_sweep: bool) -> bool:
    """Whether a query, in any released format, stands for this link.

    What-ifs are ignored, and so is the sweep unless `with_sweep`.
    """
    if not is_a_link(query):
        return False
    try:
        meaning = read_query(query, host_methods.user_method_ids())
    except HyTaskerError:
        return False
    if not with_sweep:
        meaning = replace(meaning, sweep=link.sweep)
    return replace(meaning, what_ifs=link.what_ifs) == link


def what_ifs_in(query: Mapping[str, str]) -> tuple[WhatIf, ...]:
    """The what-ifs that a query holds. An invalid query holds none."""
    link, _ = link_or_opening(query)
    return link.what_ifs


def fingerprint_of(dataset: Dataset, lists: UserLists) -> str:
    """A short digest of a dataset and an organizer's lists, which gives away nothing of their content."""
    content = (dataset.digest, *lists.in_fixed_order)
    return hashlib.sha256(repr(content).encode()).hexdigest()[:_FINGERPRINT_DIGITS]
