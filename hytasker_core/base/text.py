"""Wording helpers, and escapes that stop users' text from being read as Markdown or as a spreadsheet formula."""

import re
from collections.abc import Sequence

_FORMULA = re.compile(r"(?![-+]?\d+(\.\d+)?\Z)'*[=+\-@\t\r]")
"""Matches text that a spreadsheet would run as a formula, also after any apostrophes, but not a plain number."""
_STREAMLIT_SHORTHAND = re.compile(r"(:(?=[^\s\d])|:(?=\d+:)|@|(?<=www)(?=\.)|[<-](?=[->])|[<>](?==))")
"""Matches where an emoji code, a mail address, a bare link or an arrow can be broken up."""
_BLANKS_AND_CONTROLS = re.compile(r"[\x00-\x20\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]+")
_WORD_JOINER = "\u2060"
_ASCII_PUNCTUATION = re.compile(r"([!-/:-@\[-`{-~])")


def counted(count: float, noun: str, plural: str | None = None) -> str:
    """Give a number with its noun, as "1 task" or "1,200 tasks". The plural adds an "s" unless it is given."""
    if count != 1:
        noun = plural or noun + "s"
    return f"{count:,} {noun}"


def listed(names: Sequence[str], most: int = 8) -> str:
    """Join names as "a, b and c", or as "a, b and 7 more" past `most` names."""
    shown = list(names)
    if len(shown) > most:
        shown = [*shown[:most], f"{len(names) - most:,} more"]
    if not shown:
        return ""
    all_but_last = ", ".join(shown[:-1])
    return " and ".join(part for part in (all_but_last, shown[-1]) if part)


def sentence(words: str) -> str:
    """Give the words with a capital letter and a full stop."""
    return f"{words[:1].upper()}{words[1:]}."


def shortened(value: object, most: int = 40) -> str:
    """Give a value as text of at most `most` characters, which ends in an ellipsis if it was cut."""
    text = str(value)
    if len(text) <= most:
        return text
    return text[: most - 1] + "…"


def printable(text: str) -> str:
    """Give text on one line, with one space for each run of spaces and control characters, which XML cannot hold.

    Joiners and marks of direction stay, since Persian and Indian scripts need them.
    """
    return _BLANKS_AND_CONTROLS.sub(" ", text).strip()


def as_markdown(text: str) -> str:
    """Escape text for Streamlit's Markdown.

    Streamlit finds emoji codes, arrows and bare links even if escaped, so an invisible word joiner is put into them.
    """
    text = _STREAMLIT_SHORTHAND.sub(r"\1" + _WORD_JOINER, text)
    text = _ASCII_PUNCTUATION.sub(r"\\\1", text)
    return text.replace("\n", "  \n")


def as_cell(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    if _FORMULA.match(text):
        return "'" + text
    return text


def from_cell(text: str) -> str:
    """Take off the apostrophe that `as_cell` put before a formula."""
    if text.startswith("'") and _FORMULA.match(text):
        return text[1:]
    return text
