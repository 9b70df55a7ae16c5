"""Kinds of setting. Each reads a value from Python, a flag, a link or a file, and refuses what is out of range."""

import numbers
import re
from abc import ABC, abstractmethod
from dataclasses import dataclass
from datetime import date, datetime, time
from typing import Any

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.text import counted, shortened


@dataclass(frozen=True)
class Field(ABC):
    label: str
    help: str

    @property
    @abstractmethod
    def range(self) -> str:
        """What is allowed, in words."""

    @abstractmethod
    def _convert(self, value: Any) -> Any:
        """Give the value in its own type, or raise ValueError or TypeError."""

    def read(self, value: object) -> Any:
        try:
            return self._convert(value)
        except (ValueError, TypeError, OverflowError):
            raise HyTaskerError(f'{self.label} must be {self.range}, not "{shortened(value)}".') from None

    def write(self, value: Any) -> Any:
        """Give the value as JSON holds it."""
        return value


@dataclass(frozen=True)
class Number(Field):
    least: float
    most: float
    decimals: int | None = 0
    """None allows any precision."""

    @property
    def range(self) -> str:
        kind = "a whole number" if self.decimals == 0 else "a number"
        precision = f" with at most {counted(self.decimals, 'decimal')}" if self.decimals else ""
        return f"{kind} from {self.least:,} to {self.most:,}{precision}"

    def _convert(self, value: Any) -> float:
        if isinstance(value, bool) or not isinstance(value, str | numbers.Real):
            raise TypeError
        number = float(value)
        rounded = round(number, 9 if self.decimals is None else self.decimals)
        if not self.least <= number <= self.most or abs(number - rounded) > 1e-7:
            raise ValueError
        return int(rounded) if self.decimals == 0 else rounded + 0.0

    def write(self, value: float) -> float:
        return int(value) if value == int(value) else value


class Clock(Field):
    range = "a time from 00:00 to 23:59"

    def _convert(self, value: Any) -> time:
        clock = value if isinstance(value, time) else time.fromisoformat(re.sub(r"^(\d:)", r"0\1", value))
        if clock != time(clock.hour, clock.minute):
            raise ValueError
        return clock

    def write(self, value: time) -> str:
        return f"{value:%H:%M}"


class Day(Field):
    range = "a date such as 2024-03-15"

    def _convert(self, value: Any) -> date | None:
        if isinstance(value, datetime):
            return value.date()
        return value if value is None or isinstance(value, date) else date.fromisoformat(value)

    def write(self, value: date | None) -> str | None:
        return value.isoformat() if value else None


class Switch(Field):
    range = "true or false"

    def _convert(self, value: Any) -> bool:
        return bool(["false", "true"].index(str(value).lower()))


@dataclass(frozen=True)
class Choice(Field):
    options: tuple[str, ...]
    may_be_open: bool = False
    """Whether None is allowed too."""

    @property
    def range(self) -> str:
        return f"{', '.join(self.options[:-1])} or {self.options[-1]}"

    def _convert(self, value: Any) -> str | None:
        if value is None and self.may_be_open:
            return None
        return self.options[self.options.index(str(value).lower())]

    def write(self, value: str | None) -> str | None:
        return value and str(value)


class Label(Field):
    range = "text of at most 8 characters"

    def _convert(self, value: Any) -> str:
        if not isinstance(value, str) or len(value) > 8 or not value.isprintable():
            raise ValueError
        return value.strip()
