"""Small helpers for putting sentences together."""

from collections.abc import Iterable


def joined(separator: str, parts: Iterable[str]) -> str:
    """Join the parts that are not empty."""
    return separator.join(part for part in parts if part)


def uncapitalised(label: str) -> str:
    """Lower a label's first letter, so that it can stand within a sentence."""
    return label[0].lower() + label[1:]
