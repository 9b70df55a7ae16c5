"""Keys and clicks that no widget reports. They are heard wherever the focus is, and each of them counts."""

from collections.abc import Callable, Mapping

from pages.parts import visit
from pages.parts.widgets import run_script

LEFT = "ArrowLeft"
RIGHT = "ArrowRight"
ESCAPE = "Escape"
PLACE = "place"
"""A click on a map's mark. Its value is the number of the place."""
CELL = "cell"
"""A click on anything with a `data-cell`, which is its value."""


def listen(handlers: Mapping[str, Callable[[str], None]]) -> None:
    """Call the handler of each signal that has come since the last run, in order. A page calls this once."""
    state = visit.current()
    heard = run_script("signals", key="signals", data={"kinds": list(handlers)}, on_log_change=lambda: None)
    with state.signal_lock:  # A run that has been overtaken may still be going.
        for serial, kind, value in heard.get("log") or ():
            if serial > state.last_signal:
                if kind in handlers:
                    handlers[kind](value)
                state.last_signal = serial
