"""Keep the address in step with the page, and say what an opened link lacks."""

import hashlib
from dataclasses import replace
from urllib.parse import urlencode

import streamlit as st

from hytasker_core.base.text import shortened
from hytasker_core.sheets.made_up import recipe_words
from hytasker_core.storage.link import Link, as_query
from pages.parts import say, visit


def keep_address() -> str:
    """Write the settings and the view into the address, and give it."""
    with st.container(gap=None, key="remarks"):  # Always there, so that what follows keeps its place.
        return _address()


def _address() -> str:
    state = visit.current()
    files, fingerprint = _uploads()
    wanted = state.opened_link
    if visit.settings() != wanted.settings:
        state.link_fault = ""
    if state.link_fault:
        say.error(f"This link could not be opened, so the usual settings are shown. {state.link_fault}")
    if wanted.files and wanted.fingerprint != fingerprint:
        say.warning(
            f"This link was made with uploaded files, which a link does not hold. Load {shortened(wanted.files, 300)} "
            f"with the same choices to see the same result. For now it shows {visit.dataset().title}."
        )
        st.button("Go on without them", on_click=_forget_link)
        files, fingerprint = wanted.files, wanted.fingerprint
    elif wanted.files:
        _forget_link()
    query = as_query(Link(visit.settings(), state.view, files, fingerprint, state.sample))
    if query != st.query_params.to_dict():
        st.query_params.from_dict(query)
    return f"{st.context.url or ''}?{urlencode(query, safe=',:')}"


def _uploads() -> tuple[str, str]:
    state, dataset = visit.current(), visit.dataset()
    streets = [dataset.streets.name] if dataset.streets and state.uploaded else []
    if state.town:
        streets.append(f"made-up people ({recipe_words(state.recipe, state.town.area)})")
    names = [*dataset.files, *streets, *filter(None, state.own_files.values())]
    if state.own.pinned or state.own.excluded:
        names.append("the Plan page's pins and exclusions")
    own = state.own
    content = repr((dataset.digest, own.tasks, own.roster, sorted(own.pinned), sorted(own.excluded))).encode()
    return (shortened(", ".join(names), 300), hashlib.sha256(content).hexdigest()[:10]) if names else ("", "")


def _forget_link() -> None:
    visit.current().opened_link = replace(visit.current().opened_link, files="", fingerprint="")
