"""The campaign that a visitor has open on the Dispatch page, and what they have given for it but not yet confirmed."""

import secrets
from dataclasses import dataclass, field
from datetime import UTC, datetime, time

from hytasker_core.planning.day import CampaignDay
from hytasker_core.planning.local_time import time_on_the_day
from hytasker_core.planning.requests import DayReply
from hytasker_core.storage.campaign_store import Version
from pages.parts.uploads import CallsUpload, ResultsUpload


def new_turn() -> str:
    """A part for a widget's key. A new key is the only way to empty an upload box, or to void a click on a button."""
    return secrets.token_hex(4)


@dataclass
class OpenCampaign:
    day: CampaignDay
    is_example: bool = False
    saved_day: CampaignDay | None = None
    """The day as it was last kept on disk."""
    version: Version | None = None
    saving_fault: str = ""
    at: time | None = None
    """The time of day that the visitor has set."""
    replies: dict[str, DayReply] = field(default_factory=dict)
    """Those that are yet to be shown, by the place on the page that asked."""
    calls_upload: CallsUpload | None = None
    results_upload: ResultsUpload | None = None
    calls_turn: str = field(default_factory=new_turn)
    results_turn: str = field(default_factory=new_turn)
    day_turn: str = field(default_factory=new_turn)
    """For the widgets that must start afresh when the day changes."""
    token: str = field(default_factory=new_turn)
    """For those that must start afresh when another campaign opens."""
    first_day: CampaignDay = field(init=False)

    def __post_init__(self) -> None:
        self.first_day = self.day

    @property
    def is_saved(self) -> bool:
        return self.saved_day is self.day

    @property
    def has_unsaved_work(self) -> bool:
        return self.day.has_begun and not (self.is_example or self.is_saved)

    def time_of_day(self) -> time:
        """What the visitor has set, or else the clock on the campaign's day, or else the time of the last round."""
        if self.at is not None:
            return self.at
        return self._clock() or self.day.usual_time

    def accept(self, reply: DayReply, place: str) -> None:
        self.go_on_to(reply.day)
        self.replies[place] = reply
        if self._clock():  # A time that was set would fall behind it.
            self.at = None

    def go_on_to(self, day: CampaignDay) -> None:
        if day is not self.day:
            self.day = day
            self.day_turn = new_turn()

    def put_away_calls(self) -> None:
        """Empty the box for the day's calls and its report, once they no longer tell how things stand."""
        self.calls_upload = None
        self.calls_turn = new_turn()

    def put_away_results(self) -> None:
        self.results_upload = None
        self.results_turn = new_turn()

    def _clock(self) -> time | None:
        return time_on_the_day(self.day, datetime.now(UTC))
