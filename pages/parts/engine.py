"""Load the engine's libraries and the opening sample, once, whoever asks first."""

import gc
import importlib
import threading
from contextlib import suppress

import streamlit as st

from hytasker_core.base.errors import HyTaskerError

# Not streamlit_folium, which registers its files only if a page imports it.
_MODULES = ("pages.parts.visit", "hytasker_core.figures.export", "folium.plugins")
_loading = threading.Lock()
_loaded = threading.Event()


def wait() -> None:
    with st.empty():  # Always there, so that what follows keeps its place when the wait is over.
        if not _loaded.is_set():
            with st.spinner("Loading the libraries, once after each start…"):
                load()


def load() -> None:
    """One thread at a time, since two that import the same libraries can each meet them half made."""
    with _loading:
        if _loaded.is_set():
            return
        gc.disable()  # Imports make many objects and no garbage.
        try:
            visit, *_ = map(importlib.import_module, _MODULES)
        finally:
            gc.enable()
        with suppress(HyTaskerError):  # The page that needs the methods or the sample says what is wrong with it.
            visit.methods.offered()
            visit.prepare_opening()
        _loaded.set()
