"""Keys and clicks that no widget reports. They are heard wherever the focus is, and each of them counts."""

from collections.abc import Callable, Mapping
from pathlib import Path

import streamlit as st

from pages.parts import visit

LEFT = "ArrowLeft"
RIGHT = "ArrowRight"
ESCAPE = "Escape"
PLACE = "place"
"""A click on a map's mark. Its value is the number of the place."""
CELL = "cell"
"""A click on anything with a `data-cell`, which is its value."""
_SCRIPT = (Path(__file__).with_name("assets") / "signals.js").read_text("utf-8")


def listen(handlers: Mapping[str, Callable[[str], None]]) -> None:
    """Call the handler of each signal that has come since the last run, in order. A page calls this once."""
    state = visit.current()
    # It is registered on each run, since a component belongs to one server, and tests start several in a process.
    component = st.components.v2.component("signals", js=_SCRIPT)
    heard = component(key="signals", data={"kinds": list(handlers)}, on_log_change=lambda: None)
    with state.signal_lock:  # A run that has been overtaken may still be going.
        for serial, kind, value in heard.get("log") or ():
            if serial > state.last_signal:
                if kind in handlers:
                    handlers[kind](value)
                state.last_signal = serial
