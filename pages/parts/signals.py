"""Listen for signals: keys and clicks that no widget reports. They are heard wherever the focus is, and none is lost.

A signal has a kind, which is one of the constants here or a letter key in lower case, and a value as text.
A key's value is empty. Keys are not heard while the visitor types in a box.
"""

from collections.abc import Callable, Mapping
from typing import TypeAlias

from pages.parts.widgets import run_script
from pages.state.session import current_session

LEFT = "ArrowLeft"
RIGHT = "ArrowRight"
UP = "ArrowUp"
DOWN = "ArrowDown"
PAGE_UP = "PageUp"
PAGE_DOWN = "PageDown"
ESCAPE = "Escape"
PLACE = "place"
"""A click on a map's mark. Its value is the index of the place."""
CELL = "cell"
"""A click on an HTML element with a `data-cell` attribute, which is its value."""

Handlers: TypeAlias = Mapping[str, Callable[[str], None]]
"""The handler for each kind of signal. It is called with the signal's value."""


def listen(handlers: Handlers) -> None:
    """Call the handler of each signal that has come since the last run, in order. A page calls this once."""
    cursor = current_session().signals
    browser_state = run_script("signals", key="signals", data={"kinds": list(handlers)}, on_log_change=lambda: None)
    with cursor.lock:
        for serial, kind, value in browser_state.get("log") or ():
            if serial > cursor.last_serial:
                if kind in handlers:
                    handlers[kind](value)
                cursor.last_serial = serial
