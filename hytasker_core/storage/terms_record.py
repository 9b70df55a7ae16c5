"""The optional columns of an organizer's task list and roster, as JSON fields that other records inherit.

A field that the organizer left empty is None, and is not written. `require` refuses a damaged file.
"""

import datetime
from typing import Annotated

from pydantic import Field

from hytasker_core.geo.travel import Mode
from hytasker_core.model.user_lists import MAX_KM, MAX_MINUTES, MAX_WORTH, Limits, Terms
from hytasker_core.storage.records import Record, require


class TermsRecord(Record):
    """A task's terms: what it is worth, how many minutes it takes, and between which times it may begin."""

    worth: Annotated[float, Field(ge=0, le=MAX_WORTH)] | None = None
    minutes: Annotated[float, Field(ge=0, le=MAX_MINUTES)] | None = None
    opens: datetime.time | None = None
    closes: datetime.time | None = None

    def to_terms(self) -> Terms:
        """Check the hours, and give the model's form of these fields."""
        _check_hours(self.opens, self.closes)
        return Terms(worth=self.worth, minutes=self.minutes, opens=self.opens, closes=self.closes)


class LimitsRecord(Record):
    """A volunteer's limits: how far, when, for how long and by which mode of travel they will go."""

    max_km: Annotated[float, Field(ge=0, le=MAX_KM)] | None = None
    free_from: datetime.time | None = None
    free_until: datetime.time | None = None
    max_hours: Annotated[float, Field(ge=0, le=24)] | None = None
    travel: Mode | None = None

    def to_limits(self) -> Limits:
        """Check the hours, and give the model's form of these fields."""
        _check_hours(self.free_from, self.free_until)
        return Limits(
            max_km=self.max_km,
            free_from=self.free_from,
            free_until=self.free_until,
            max_hours=self.max_hours,
            travel=self.travel,
        )


def _check_hours(start: datetime.time | None, end: datetime.time | None) -> None:
    for clock in (start, end):
        require(clock is None or clock.tzinfo is None, "Its hours name a time zone.")
    if start is not None and end is not None:
        require(start <= end, "It has hours that end before they begin.")
