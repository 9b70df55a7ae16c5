"""Small helpers for putting sentences together."""

import unicodedata
from collections.abc import Iterable


def joined(separator: str, parts: Iterable[str]) -> str:
    """Join the parts that are not empty."""
    return separator.join(part for part in parts if part)


def uncapitalised(label: str) -> str:
    """Lower a label's first letter, so that it can stand within a sentence."""
    return label[0].lower() + label[1:]


def quoted(name: str) -> str:
    """Put a name in quotes. One that runs from right to left is kept from reordering the words around it."""
    if any(unicodedata.bidirectional(letter) in ("R", "AL") for letter in name):
        return f"“\N{FIRST STRONG ISOLATE}{name}\N{POP DIRECTIONAL ISOLATE}”"
    return f"“{name}”"
