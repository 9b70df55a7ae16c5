"""Kinds of setting: a number, a time of day, a date, a switch, a choice and a short label.

A `Field` describes one setting. It reads a value as Python, a command line, a link or a file gives it, and refuses one
that is out of range.
"""

import numbers
import re
from abc import ABC, abstractmethod
from dataclasses import dataclass
from datetime import date, datetime, time
from typing import Any

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.text import counted, shortened

_FINEST_DECIMALS = 9
_ROUNDING_TOLERANCE = 1e-7
"""A number may differ by this much from its rounded value, since binary fractions are not exact."""
_LONGEST_LABEL = 8


@dataclass(frozen=True)
class Field(ABC):
    """One setting's name and help text for users, and the rule for its values."""

    label: str
    help: str

    @property
    @abstractmethod
    def range(self) -> str:
        """The allowed values, in words that can follow "must be"."""

    @abstractmethod
    def _convert(self, value: Any) -> Any:
        """Give the value in the field's type, or raise ValueError or TypeError."""

    def read(self, value: object) -> Any:
        """Give the value in the field's type, or raise an error that names the setting and its range."""
        try:
            return self._convert(value)
        except (ValueError, TypeError, OverflowError):
            raise HyTaskerError(f'{self.label} must be {self.range}, not "{shortened(value)}".') from None

    def write(self, value: Any) -> Any:
        """Give the value in a form that can be written as JSON."""
        return value


@dataclass(frozen=True)
class Number(Field):
    """A number from `least` to `most`, both included."""

    least: float
    most: float
    decimals: int | None = 0
    """How many decimals it may have. With 0 it is an int, and None allows any precision."""

    @property
    def range(self) -> str:
        span = f"from {self.least:,} to {self.most:,}"
        if self.decimals is None:
            return f"a number {span}"
        if self.decimals == 0:
            return f"a whole number {span}"
        return f"a number {span} with at most {counted(self.decimals, 'decimal')}"

    def _convert(self, value: Any) -> float:
        if isinstance(value, bool) or not isinstance(value, str | numbers.Real):
            raise TypeError
        number = float(value)
        decimals = self.decimals
        if decimals is None:
            decimals = _FINEST_DECIMALS
        rounded = round(number, decimals)
        if not self.least <= number <= self.most or abs(number - rounded) > _ROUNDING_TOLERANCE:
            raise ValueError
        if decimals == 0:
            return int(rounded)
        return rounded + 0.0  # Turns -0.0 into 0.0.

    def write(self, value: float) -> float:
        if value == int(value):
            return int(value)
        return value


class Clock(Field):
    """A time of day in whole minutes, with no time zone."""

    range = "a time from 00:00 to 23:59"

    def _convert(self, value: Any) -> time:
        if not isinstance(value, time):
            with_two_digit_hour = re.sub(r"^(\d:)", r"0\1", value)
            value = time.fromisoformat(with_two_digit_hour)
        if value != time(value.hour, value.minute):
            raise ValueError
        return value

    def write(self, value: time) -> str:
        return f"{value:%H:%M}"


class Day(Field):
    """A date, or None."""

    range = "a date such as 2024-03-15"

    def _convert(self, value: Any) -> date | None:
        if isinstance(value, datetime):
            return value.date()
        if value is None or isinstance(value, date):
            return value
        return date.fromisoformat(value)

    def write(self, value: date | None) -> str | None:
        if not value:
            return None
        return value.isoformat()


class Switch(Field):
    """True or false, as a bool or as text in any case."""

    range = "true or false"

    def _convert(self, value: Any) -> bool:
        word = str(value).lower()
        if word not in ("true", "false"):
            raise ValueError
        return word == "true"


@dataclass(frozen=True)
class Choice(Field):
    """One of some lower-case words."""

    options: tuple[str, ...]
    may_be_open: bool = False
    """Whether None is allowed too."""

    @property
    def range(self) -> str:
        return f"{', '.join(self.options[:-1])} or {self.options[-1]}"

    def _convert(self, value: Any) -> str | None:
        if value is None and self.may_be_open:
            return None
        # The option itself is given back, since it may be a member of an enum and not mere text.
        position = self.options.index(str(value).lower())
        return self.options[position]

    def write(self, value: str | None) -> str | None:
        if value is None:
            return None
        return str(value)


class Label(Field):
    """A few printable characters, such as the sign of a currency."""

    range = f"text of at most {_LONGEST_LABEL} characters"

    def _convert(self, value: Any) -> str:
        if not isinstance(value, str) or len(value) > _LONGEST_LABEL or not value.isprintable():
            raise ValueError
        return value.strip()
