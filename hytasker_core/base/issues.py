"""Issues: what is wrong or doubtful in a user's input, and the remedies for it.

An issue names its remedies as data, and each front end shows them in its own way: the command line as flags, the
library as arguments, and a page as buttons.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any, Self, TypeAlias


@dataclass(frozen=True)
class Option:
    """One thing that a user can set, such as the street file or the time zone."""

    name: str
    value: Any = None
    """None where the user must supply it."""
    file: str = ""
    """For an option on how a file is read, the kind of file: calls, towers, task or roster."""

    @property
    def value_text(self) -> str:
        """The value, such as a number, a date or a tuple of numbers, as a user would type it."""
        return _typed(self.value)


@dataclass(frozen=True)
class Remedy:
    """Options that together settle an issue."""

    options: tuple[Option, ...]
    label: str = ""
    """The text that offers this remedy as the answer to a question, or an empty string."""

    @classmethod
    def naming(cls, *names: str) -> Self:
        """The remedy of giving these options, with values of the user's choice."""
        return cls(tuple(Option(name) for name in names))

    @classmethod
    def setting(cls, label: str, /, **values: Any) -> Self:
        """The remedy of giving options these values."""
        return cls(tuple(Option(name, value) for name, value in values.items()), label)

    @classmethod
    def for_file(cls, file: str, label: str = "", /, **values: Any) -> Self:
        """The remedy of reading one kind of file with these options."""
        return cls(tuple(Option(name, value, file) for name, value in values.items()), label)


Wording: TypeAlias = Callable[[Remedy], str]
"""A front end's function that turns a remedy into text. It gives an empty string to leave the remedy out."""


@dataclass(frozen=True, init=False)
class Issue:
    """A message for the user. `str(issue)` is that message alone, which reads well without its remedies.

    `parts` mixes text and remedies. Each remedy comes right after the advice that it implements:

        Issue("no-street-file", "Add a street file", Remedy.naming("streets"), ", or use the grid.")
    """

    code: str
    """Identifies the kind of issue, such as "no-street-file", independently of the message."""
    parts: tuple[str | Remedy, ...]
    answers: tuple[Remedy, ...]
    """If the message ends in a question, the labelled remedies to choose from."""

    def __init__(self, code: str, *parts: "str | Remedy | Issue", answers: Iterable[Remedy] = ()) -> None:
        """An `Issue` among `parts` is replaced by its own parts. Its code and its answers are dropped."""
        flat_parts: list[str | Remedy] = []
        for part in parts:
            if isinstance(part, Issue):
                flat_parts.extend(part.parts)
            else:
                flat_parts.append(part)
        object.__setattr__(self, "code", code)
        object.__setattr__(self, "parts", tuple(flat_parts))
        object.__setattr__(self, "answers", tuple(answers))

    @property
    def message(self) -> str:
        return "".join(part for part in self.parts if isinstance(part, str))

    @property
    def remedies(self) -> tuple[Remedy, ...]:
        """The remedies within the message, followed by `answers`."""
        suggested = [part for part in self.parts if isinstance(part, Remedy)]
        return (*suggested, *self.answers)

    def __str__(self) -> str:
        return self.message

    def worded(self, wording: Wording) -> str:
        """The message with each remedy in brackets, followed by any answers. Remedies in a row are alternatives."""
        text = ""
        for is_text, parts in groupby(self.parts, key=lambda part: isinstance(part, str)):
            if is_text:
                text += "".join(map(str, parts))
            else:
                text += _in_brackets([wording(part) for part in parts if isinstance(part, Remedy)])
        if not self.answers:
            return text
        offers = [f"{wording(answer)} ({_uncapitalized(answer.label)})" for answer in self.answers]
        return f"{text} Answer with {' or '.join(offers)}."


Notice: TypeAlias = Issue | str
"""A warning or a note. It is plain text where no option can settle it."""


def worded(notice: Notice, wording: Wording) -> str:
    """The notice as text, with any remedies written by `wording`."""
    if isinstance(notice, Issue):
        return notice.worded(wording)
    return notice


def is_question(notice: Notice) -> bool:
    """Whether a notice offers answers to choose from."""
    return isinstance(notice, Issue) and bool(notice.answers)


def _typed(value: object) -> str:
    if isinstance(value, tuple):
        return " ".join(map(_typed, value))
    if isinstance(value, float):
        return f"{value:f}".rstrip("0").rstrip(".")
    return str(value)


def _in_brackets(alternatives: Sequence[str]) -> str:
    text = " or ".join(filter(None, alternatives))
    if not text:
        return ""
    return f" ({text})"


def _uncapitalized(label: str) -> str:
    return label[:1].lower() + label[1:]
