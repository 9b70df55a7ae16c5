"""All that a run or a campaign needs of its street file: what maps draw, and the ways between its places."""

from collections.abc import Sequence

import numpy as np
from pydantic import Field

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.geo.lines import Lines, packed, unpacked
from hytasker_core.geo.places import Places
from hytasker_core.geo.scenery import CREDIT, MADE_UP_STREETS, Layer, Scenery
from hytasker_core.geo.streets.travel import StreetTravel
from hytasker_core.geo.streets.ways import MOST_PLACES, Ways
from hytasker_core.geo.travel import Mode, Travel
from hytasker_core.model.campaign import Campaign
from hytasker_core.storage.records import Record, require


class _Ways(Record):
    edges: str
    lines: str

    @classmethod
    def of(cls, travel: Travel) -> "_Ways | None":
        if not isinstance(travel, StreetTravel):
            return None
        ways = travel.ways
        steps = np.diff(np.stack([ways.tail, ways.head, ways.cm, ways.reluctant, ways.line]), prepend=0)
        return cls(edges=packed(steps), lines=ways.lines.packed())

    def opened(self, places: Places, doubts: Sequence[str] = ()) -> StreetTravel:
        try:
            edges = unpacked(self.edges).reshape(5, -1).cumsum(axis=1)
        except ValueError as error:
            raise HyTaskerError("Its ways cannot be unpacked.") from error
        (tail, head, cm, reluctant, line), lines = edges, _lines(self.lines)
        vertices = 2 * (len(places) + len(tail))
        in_range = (edges >= 0) & (edges < np.array([[vertices], [vertices], [2**31], [2], [2 * len(lines)]]))
        require(in_range.all() and (np.diff(tail * vertices + head) > 0).all(), "Its ways do not add up.")
        return StreetTravel(places, Ways(len(places), tail, head, cm, reluctant, line, lines), doubts=tuple(doubts))


class StreetsRecord(Record):
    credit: str = CREDIT
    scenery: dict[Layer, str]
    ways: _Ways | None = None
    other_ways: dict[Mode, _Ways] | None = None
    doubts: list[str] = Field(default_factory=list)

    @classmethod
    def of(cls, campaign: Campaign) -> "StreetsRecord | None":
        if campaign.scenery is None:
            return None
        others = {mode: ways for mode, travel in campaign.other_travel.items() if (ways := _Ways.of(travel))}
        return cls(
            credit=campaign.scenery.credit,
            scenery=campaign.scenery.packed,
            ways=_Ways.of(campaign.travel),
            other_ways=others or None,
            doubts=list(campaign.doubts),
        )

    def opened_scenery(self) -> Scenery:
        return Scenery({layer: _lines(text) for layer, text in self.scenery.items()}, self.credit == MADE_UP_STREETS)

    def opened_travels(self, places: Places) -> tuple[Travel, dict[Mode, Travel]]:
        if self.ways is None or len(places) > MOST_PLACES:
            raise HyTaskerError(f"It lacks the ways between its {places.noun}s.")
        others: dict[Mode, Travel] = {mode: ways.opened(places) for mode, ways in (self.other_ways or {}).items()}
        return self.ways.opened(places, self.doubts), others


def _lines(text: str) -> Lines:
    try:
        return Lines.unpacked(text)
    except ValueError as error:
        raise HyTaskerError(f"Its streets cannot be read: {error}.") from error
