"""How far a visitor's signals have been handled. A signal is a key press or a click that no widget reports."""

import threading
from dataclasses import dataclass, field


@dataclass
class SignalCursor:
    """The browser sends its latest signals again and again, each with a serial number, and each must count once."""

    last_serial: int = 0
    """The serial number of the last signal that was acted on."""
    lock: threading.Lock = field(default_factory=threading.Lock)
    """Held while signals are handled, since an earlier run of the page may still be going in another thread."""
