"""All that a run or a campaign needs of its street file: what maps draw, and the ways between its towers."""

import numpy as np
from pydantic import Field

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.campaign.campaign import Campaign
from hytasker_core.city.lines import Lines, packed, unpacked
from hytasker_core.city.places import Places
from hytasker_core.city.scenery import CREDIT, MADE_UP_STREETS, Layer, Scenery
from hytasker_core.city.streets.travel import StreetTravel
from hytasker_core.city.streets.ways import MOST_PLACES, Ways
from hytasker_core.storage.records import Record, require


class _Ways(Record):
    edges: str
    lines: str


class StreetsRecord(Record):
    credit: str = CREDIT
    scenery: dict[Layer, str]
    ways: _Ways | None = None
    doubts: list[str] = Field(default_factory=list)

    @classmethod
    def of(cls, campaign: Campaign) -> "StreetsRecord | None":
        if campaign.scenery is None:
            return None
        record = cls(
            credit=campaign.scenery.credit, scenery=campaign.scenery.packed, doubts=list(campaign.travel.doubts)
        )
        if isinstance(campaign.travel, StreetTravel):
            ways = campaign.travel.ways
            steps = np.diff(np.stack([ways.tail, ways.head, ways.cm, ways.reluctant, ways.line]), prepend=0)
            record.ways = _Ways(edges=packed(steps), lines=ways.lines.packed())
        return record

    def opened_scenery(self) -> Scenery:
        return Scenery({layer: _lines(text) for layer, text in self.scenery.items()}, self.credit == MADE_UP_STREETS)

    def opened_travel(self, places: Places) -> StreetTravel:
        if self.ways is None or len(places) > MOST_PLACES:
            raise HyTaskerError("It lacks the ways between its towers.")
        try:
            edges = unpacked(self.ways.edges).reshape(5, -1).cumsum(axis=1)
        except ValueError as error:
            raise HyTaskerError("Its ways cannot be unpacked.") from error
        (tail, head, cm, reluctant, line), lines = edges, _lines(self.ways.lines)
        vertices = 2 * (len(places) + len(tail))
        in_range = (edges >= 0) & (edges < np.array([[vertices], [vertices], [2**31], [2], [2 * len(lines)]]))
        require(in_range.all() and (np.diff(tail * vertices + head) > 0).all(), "Its ways do not add up.")
        return StreetTravel(
            places, Ways(len(places), tail, head, cm, reluctant, line, lines), doubts=tuple(self.doubts)
        )


def _lines(text: str) -> Lines:
    try:
        return Lines.unpacked(text)
    except ValueError as error:
        raise HyTaskerError(f"Its streets cannot be read: {error}.") from error
