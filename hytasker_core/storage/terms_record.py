"""A task's terms and a volunteer's limits, as fields of their records."""

import datetime
from typing import Annotated

from pydantic import Field

from hytasker_core.geo.travel import Mode
from hytasker_core.model.user_lists import MOST_KM, MOST_MINUTES, MOST_WORTH, Limits, Terms
from hytasker_core.storage.records import Record, require


class TermsRecord(Record):
    worth: Annotated[float, Field(ge=0, le=MOST_WORTH)] | None = None
    minutes: Annotated[float, Field(ge=0, le=MOST_MINUTES)] | None = None
    opens: datetime.time | None = None
    closes: datetime.time | None = None

    def terms(self) -> Terms:
        _check_hours(self.opens, self.closes)
        return Terms(self.worth, self.minutes, self.opens, self.closes)


class LimitsRecord(Record):
    max_km: Annotated[float, Field(ge=0, le=MOST_KM)] | None = None
    free_from: datetime.time | None = None
    free_until: datetime.time | None = None
    max_hours: Annotated[float, Field(ge=0, le=24)] | None = None
    travel: Mode | None = None

    def limits(self) -> Limits:
        _check_hours(self.free_from, self.free_until)
        return Limits(self.max_km, self.free_from, self.free_until, self.max_hours, self.travel)


def _check_hours(first: datetime.time | None, last: datetime.time | None) -> None:
    require(not any(clock and clock.tzinfo for clock in (first, last)), "Its hours name a time zone.")
    require(not (first and last and last < first), "It has hours that end before they begin.")
