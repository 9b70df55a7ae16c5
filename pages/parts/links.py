"""Keep the address in step with the page, and say what an opened link lacks."""

import hashlib
from dataclasses import replace
from urllib.parse import urlencode

import streamlit as st

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.text import shortened
from hytasker_core.reports.made_up import recipe_words
from hytasker_core.storage.link import Link, as_query, is_a_link, read_query
from pages.parts import methods, saved_run, say, visit

_OF_A_SAVED_RUN = "run"
"""In place of a fingerprint."""


def keep_address(*, with_sweep: bool = False) -> str:
    """Write the settings and the view, and on request the experiment, into the address, and give it."""
    with st.container(gap=None, key="remarks"):  # Always there, so that what follows keeps its place.
        return _address(with_sweep)


def _address(with_sweep: bool) -> str:
    state = visit.current()
    files, fingerprint = _uploads()
    wanted = state.opened_link
    if visit.settings() != wanted.settings:
        state.link_fault = ""
    if state.link_fault:
        say.error(f"This link could not be opened, so the usual settings are shown. {state.link_fault}")
    if wanted.files and wanted.fingerprint != fingerprint:
        say.warning(f"{_what_it_lacks(wanted)} For now it shows {visit.dataset().title}.")
        st.button("Go on without them", on_click=_forget_link)
        files, fingerprint = wanted.files, wanted.fingerprint
    elif wanted.files:
        _forget_link()
    link = Link(visit.settings(), state.view, files, fingerprint, state.sample)
    if with_sweep:
        link = replace(link, sweep=state.sweep)
    query = as_query(link)
    if not _address_means(link, with_sweep):
        st.query_params.from_dict(query)
    return f"{st.context.url or ''}?{urlencode(query, safe=',:')}"


def _what_it_lacks(link: Link) -> str:
    files = shortened(link.files, 300)
    if link.fingerprint == _OF_A_SAVED_RUN:
        return f"This link was made with a saved run, which a link does not hold. Open {files} on the Compare page."
    return (
        f"This link was made with uploaded files, which a link does not hold. Load {files} with the same choices to "
        "see the same result."
    )


def _address_means(link: Link, with_sweep: bool) -> bool:
    """An older link that means the same is left as it is, or the browser's Back would stop at it for nothing."""
    if not is_a_link(st.query_params):
        return False
    try:
        meant = read_query(st.query_params.to_dict(), methods.user_lists())
    except HyTaskerError:
        return False
    return link == (meant if with_sweep else replace(meant, sweep=link.sweep))


def _uploads() -> tuple[str, str]:
    state, dataset = visit.current(), visit.dataset()
    if state.saved_run and not saved_run.can_be_replayed():
        return shortened(state.saved_run.file_name, 300), _OF_A_SAVED_RUN
    streets = [dataset.streets.name] if dataset.streets and state.uploaded else []
    if state.town:
        streets.append(f"made-up people ({recipe_words(state.recipe, state.town.area)})")
    names = [*dataset.files, *streets, *filter(None, state.own_files.values())]
    if state.user_lists.pinned or state.user_lists.excluded:
        names.append("the Plan page's pins and exclusions")
    user_lists = state.user_lists
    content = repr(
        (dataset.digest, user_lists.tasks, user_lists.roster, sorted(user_lists.pinned), sorted(user_lists.excluded))
    ).encode()
    return (shortened(", ".join(names), 300), hashlib.sha256(content).hexdigest()[:10]) if names else ("", "")


def _forget_link() -> None:
    visit.current().opened_link = replace(visit.current().opened_link, files="", fingerprint="")
