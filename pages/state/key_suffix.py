"""Suffixes for widgets' keys. Streamlit identifies a widget by its key, so a new suffix resets the widget.

That is the only way to empty an upload box, or to ignore a second click that was made on the old button.
"""

import secrets


def new_key_suffix() -> str:
    """Eight random hex digits to append to a widget's key."""
    return secrets.token_hex(4)
