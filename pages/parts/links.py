"""Keep the browser's URL in step with the page, so that it can be shared, and warn if an opened link needs files."""

from dataclasses import replace
from typing import NamedTuple
from urllib.parse import urlencode

import streamlit as st

from hytasker_core.base.text import shortened
from hytasker_core.reports.made_up import recipe_words
from hytasker_core.services.links import Link, as_query, fingerprint_of, query_matches_link
from pages.parts import messages, saved_run
from pages.state.data import DataState
from pages.state.lists import Lists
from pages.state.session import Session

_SAVED_RUN_FINGERPRINT = "run"
"""Stands in for the fingerprint where a link was made with a run file open."""
_MAX_FILE_LIST_CHARACTERS = 300


class _PrivateInputs(NamedTuple):
    """The inputs that cannot be stored in a URL, such as uploads. Both fields are empty if there are none."""

    files: str
    """Their names, for people to read."""
    fingerprint: str
    """A digest, by which the same inputs are recognised when they are loaded again."""


def update_url(session: Session, *, with_sweep: bool = False) -> str:
    """Write the settings and the view, and the sweep if `with_sweep`, into the URL, and return that URL.

    It also draws any warning about the link that the visitor opened.
    """
    scenario = session.scenario
    with st.container(gap=None, key="remarks"):  # Always drawn, so that later widgets do not shift.
        inputs = _check_opened_link(session)
    link = Link(
        settings=scenario.settings(),
        view=scenario.view,
        files=inputs.files,
        fingerprint=inputs.fingerprint,
        sample=session.data.sample,
    )
    if with_sweep:
        link = replace(link, sweep=session.sweep.choice)
    query = as_query(link)
    # An older link that means the same is left as it is, to add no needless step to the browser's history.
    if not query_matches_link(st.query_params.to_dict(), link, with_sweep=with_sweep):
        st.query_params.from_dict(query)
    return f"{st.context.url or ''}?{urlencode(query, safe=',:')}"


def _check_opened_link(session: Session) -> _PrivateInputs:
    """Say what is wrong with the link that was opened, and return the inputs that the URL should name.

    While the link's files are missing, the URL keeps naming those files.
    """
    scenario = session.scenario
    inputs = _private_inputs(session)
    opened_link = scenario.opened_link
    if scenario.settings() != opened_link.settings:  # The visitor has moved on from the link.
        scenario.link_error = None
    if scenario.link_error:
        messages.error(f"This link could not be opened, so the usual settings are shown. {scenario.link_error}")
    if not opened_link.files:
        return inputs
    if opened_link.fingerprint == inputs.fingerprint:
        scenario.forget_linked_files()
        return inputs
    messages.warning(f"{_missing_files_text(opened_link)} For now it shows {session.data.dataset.title}.")
    st.button("Go on without them", on_click=scenario.forget_linked_files)
    return _PrivateInputs(opened_link.files, opened_link.fingerprint)


def _missing_files_text(link: Link) -> str:
    files = shortened(link.files, _MAX_FILE_LIST_CHARACTERS)
    if link.fingerprint == _SAVED_RUN_FINGERPRINT:
        return f"This link was made with a saved run, which a link does not hold. Open {files} on the Compare page."
    return (
        f"This link was made with uploaded files, which a link does not hold. Load {files} with the same choices to "
        "see the same result."
    )


def _private_inputs(session: Session) -> _PrivateInputs:
    run = session.scenario.saved_run
    if run and not saved_run.can_be_replayed(session):
        return _PrivateInputs(shortened(run.file_name, _MAX_FILE_LIST_CHARACTERS), _SAVED_RUN_FINGERPRINT)
    names = _private_input_names(session.data, session.lists)
    if not names:
        return _PrivateInputs("", "")
    fingerprint = fingerprint_of(session.data.dataset, session.lists.user_lists)
    return _PrivateInputs(shortened(", ".join(names), _MAX_FILE_LIST_CHARACTERS), fingerprint)


def _private_input_names(data: DataState, lists: Lists) -> list[str]:
    names = list(data.dataset.files)
    if data.uploaded and data.uploaded.streets:
        names.append(data.uploaded.streets.name)
    if data.people:
        made = data.people.made
        names.append(f"made-up people ({recipe_words(made.recipe, made.town.area)})")
    names += [origin for origin in lists.origins.values() if origin]
    if lists.user_lists.pinned or lists.user_lists.excluded:
        names.append("the Plan page's pins and exclusions")
    return names
