"""Suffixes for widgets' keys. A new key is the only way to empty an upload box, or to void a click on a button."""

import secrets


def new_key_suffix() -> str:
    """A random suffix that no widget has had."""
    return secrets.token_hex(4)
