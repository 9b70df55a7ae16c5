"""Wording helpers, and the escapes that keep users' text as text."""

import re
from collections.abc import Sequence

_FORMULA = re.compile(r"(?![-+]?\d+(\.\d+)?\Z)'*[=+\-@\t\r]")


def counted(count: float, noun: str, plural: str | None = None) -> str:
    """Give "1 task" or "1,200 tasks"."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def listed(names: Sequence[str], most: int = 8) -> str:
    """Give "a, b and c", or "a, b and 7 more" past `most` names."""
    shown = list(names) if len(names) <= most else [*names[:most], f"{len(names) - most:,} more"]
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def sentence(words: str) -> str:
    return f"{words[:1].upper()}{words[1:]}."


def shortened(value: object, most: int = 40) -> str:
    text = str(value)
    return text if len(text) <= most else text[: most - 1] + "…"


def as_markdown(text: str) -> str:
    """Escape text for Streamlit's Markdown.

    Emoji codes, arrows and bare links are found after escapes are undone, so an
    invisible word joiner breaks those up.
    """
    text = re.sub(r"(:(?=[^\s\d])|:(?=\d+:)|@|(?<=www)(?=\.)|[<-](?=[->])|[<>](?==))", "\\1\u2060", text)
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", text).replace("\n", "  \n")


def as_cell(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    return "'" + text if _FORMULA.match(text) else text


def from_cell(text: str) -> str:
    """Undo `as_cell`."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text
