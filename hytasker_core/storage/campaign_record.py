"""The part that run files and campaign files share: settings, towers, tasks and candidates."""

import re
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.text import shortened
from hytasker_core.geo.places import Places, Towers
from hytasker_core.geo.travel import Distance, Mode, Travel
from hytasker_core.model.campaign import Campaign, OpportunisticWorkers, ParticipatoryWorkers
from hytasker_core.model.decisions import Forecast, Route
from hytasker_core.model.money import cents
from hytasker_core.model.settings import DEFAULTS, FIELD_SETTINGS, FIELDS, TRAVEL_SETTINGS, Settings, as_plain
from hytasker_core.model.shift import NOWHERE
from hytasker_core.model.tasks import NO_TOWER, USUAL_PREFIX, Tasks
from hytasker_core.model.user_lists import MOST_MONEY, MOST_TASKS, MOST_TASKS_PER_WORKER, MOST_WORKERS
from hytasker_core.scenario.measuring import WITHOUT_STREETS
from hytasker_core.storage.records import Amount, Count, Names, Record, Share, require
from hytasker_core.storage.streets_record import StreetsRecord
from hytasker_core.storage.terms_record import LimitsRecord, TermsRecord

_Lat = Annotated[float, Field(ge=-90, le=90)]
_Lon = Annotated[float, Field(ge=-540, le=540)]


class _Place(Record):
    id: str
    lat: _Lat
    lon: _Lon


class _Task(TermsRecord):
    id: str
    tower: str | None = None
    name: str | None = None
    place: Count | None = None


class _Opportunistic(Record):
    id: str
    tower: str | None = None
    place: Count | None = None
    reward: Annotated[float, Field(ge=0, le=MOST_MONEY)] | None = None
    pinned: bool | None = None


class _Region(Record):
    south: _Lat
    west: _Lon
    north: _Lat
    east: _Lon


class _Participatory(LimitsRecord):
    id: str
    tower: str | None = None
    start: Count | None = None
    end: Count | None = None
    max_tasks: Annotated[int, Field(ge=1, le=MOST_TASKS_PER_WORKER)]
    acceptance_rate: Share
    accepts: bool | None = None
    region: _Region


class RouteRecord(Record):
    worker: str
    tasks: Annotated[list[str], Field(max_length=MOST_TASKS)]
    km: Amount
    pay: Amount | None = None
    path: list[list[float]] | None = None
    """For other programs. We find it again from the stored ways."""


class ForecastRecord(Record):
    mean: Amount
    low: Count
    high: Count
    spend: Amount | None = None
    worth: Amount | None = None

    @classmethod
    def of(cls, forecast: Forecast) -> "ForecastRecord":
        spend = None if forecast.spend_cents is None else forecast.spend_cents / 100
        return cls(mean=forecast.mean, low=forecast.low, high=forecast.high, spend=spend, worth=forecast.worth)

    def forecast(self) -> Forecast:
        return Forecast(self.mean, self.low, self.high, None if self.spend is None else cents(self.spend), self.worth)


class CampaignRecord(Record):
    format: int
    kind: str = "run"
    data: str = "Unnamed data"
    notes: list[str] = Field(default_factory=list)
    settings: dict[str, Any]
    towers: list[_Place]
    places: list[_Place] | None = None
    """The organizer's own. A place's number counts on from the towers."""
    tasks: Annotated[list[_Task], Field(min_length=1, max_length=MOST_TASKS)]
    opportunistic: Annotated[list[_Opportunistic], Field(max_length=MOST_WORKERS)]
    participatory: Annotated[list[_Participatory], Field(max_length=MOST_WORKERS)]
    streets: StreetsRecord | None = None


def campaign_fields(campaign: Campaign, newest_format: int, *, needs_newest: bool = False) -> dict[str, Any]:
    """The fields of a `CampaignRecord` that the campaign itself decides.

    The newest format of run files adds own places, terms and limits, and the one before it streets and distances.
    Unless it `needs_newest`, a campaign is written in the oldest that holds it, which the most releases can open.
    """
    settings = as_plain(campaign.settings) | {"distance": campaign.travel.distance.value}
    age = 0 if needs_newest or not _is_as_in_the_paper(campaign) else 1
    age += age and not campaign.scenery and (settings["distance"], settings["travel"]) == (Distance.GRID, Mode.WALK)
    left_out = (*FIELD_SETTINGS * (age > 0), *TRAVEL_SETTINGS * (age > 1))
    towers, places, tasks = len(campaign.towers), campaign.places, campaign.tasks
    passing, sent = campaign.opportunistic, campaign.participatory
    records = [_Place(id=name, lat=places.lat[n], lon=places.lon[n]) for n, name in enumerate(places.ids)]

    def user_lists(place: int) -> int | None:
        return int(place) if place >= towers else None

    def nearest_tower(place: int) -> str | None:
        if place >= towers > 0:
            place = int(campaign.towers.km_from(places.lat[place], places.lon[place]).argmin())
        return campaign.tower_id(place) or None

    return {
        "format": newest_format - age,
        "notes": list(campaign.notes),
        "settings": {name: value for name, value in settings.items() if name not in left_out},
        "streets": StreetsRecord.of(campaign),
        "towers": records[:towers],
        "places": records[towers:] or None,
        "tasks": [
            _Task(
                id=name,
                tower=campaign.tower_id(tasks.tower[n]) or None,
                name=tasks.names[n] or None,
                place=user_lists(tasks.place[n]),
                **asdict(tasks.terms[n]),
            )
            for n, name in enumerate(tasks.ids)
        ],
        "opportunistic": [
            _Opportunistic(
                id=name,
                tower=campaign.tower_id(passing.home[n]) or None,
                place=user_lists(passing.home[n]),
                reward=passing.reward_cents[n] / 100,
                pinned=bool(passing.pinned[n]) or None,
            )
            for n, name in enumerate(passing.ids)
        ],
        "participatory": [
            _Participatory(
                id=name,
                tower=nearest_tower(sent.start[n]),
                start=user_lists(sent.start[n]),
                end=None if sent.end[n] == NOWHERE else int(sent.end[n]),
                max_tasks=int(sent.task_limit[n]),
                acceptance_rate=sent.acceptance_rate[n],
                region=_Region(**dict(zip(_Region.model_fields, sent.region[n], strict=True))),
                **asdict(sent.limits[n]),
            )
            for n, name in enumerate(sent.ids)
        ],
    }


def _is_as_in_the_paper(campaign: Campaign) -> bool:
    settings, is_at_towers = campaign.settings, len(campaign.places) == len(campaign.towers)
    has_old_settings = all(getattr(settings, name) == getattr(DEFAULTS, name) for name in FIELD_SETTINGS)
    has_old_tasks = is_at_towers and not campaign.tasks.has_worth
    return has_old_tasks and campaign.has_short_routes and has_old_settings and settings.recruit_reward > 0


def route_record(campaign: Campaign, route: Route, *, with_path: bool = False) -> RouteRecord:
    tasks = [campaign.tasks.ids[task] for task in route.tasks]
    worker = campaign.participatory.ids[route.worker]
    path = campaign.line(route.worker, route.tasks).round(6).tolist() if with_path else None
    return RouteRecord(worker=worker, tasks=tasks, km=route.km, pay=route.pay_cents / 100, path=path)


@dataclass(frozen=True)
class OpenedCampaign:
    """A campaign read from a record, with the means to look up the ids in the rest of the file."""

    campaign: Campaign
    tasks: Names
    opportunistic: Names
    participatory: Names

    def check_apart(self, records: Sequence[RouteRecord]) -> None:
        self.participatory.each_once(record.worker for record in records)
        self.tasks.each_once(task for record in records for task in record.tasks)

    def routes(self, records: Sequence[RouteRecord]) -> tuple[Route, ...]:
        self.check_apart(records)
        return tuple(self.route(record) for record in records)

    def route(self, record: RouteRecord, *, is_agreed: bool = False) -> Route:
        route = Route.of(self.campaign, self.participatory[record.worker], self.tasks.each_once(record.tasks))
        whose = f'The route of "{shortened(record.worker)}"'
        require(
            is_agreed or len(route.tasks) <= self.campaign.participatory.task_limit[route.worker],
            f"{whose} is too long.",
        )
        require(abs(route.km - record.km) <= 0.005 + route.km / 100, f"{whose} does not match its length.")
        return route


def _travels(record: CampaignRecord, settings: Settings, places: Places) -> tuple[Travel, dict[Mode, Travel]]:
    if (distance := Distance(settings.distance or Distance.GRID)) in WITHOUT_STREETS:
        return WITHOUT_STREETS[distance](places), {}
    if record.streets is None:
        raise HyTaskerError("It measures along streets, but holds none.")
    return record.streets.opened_travels(places)


def _prefix_of(first_id: str) -> str:
    """A file keeps its ids, since they stand on hand-outs that are already given out."""
    match = re.fullmatch(r"([a-z]+)1", first_id)
    return match[1] if match else USUAL_PREFIX


def open_campaign(record: CampaignRecord) -> OpenedCampaign:
    for name in record.settings:
        require(name in FIELDS, f'It has an unknown setting, "{shortened(name)}".')
    settings = Settings(**record.settings)
    towers, user_lists = (
        kind(
            tuple(one.id for one in listed),
            np.array([one.lat for one in listed]),
            np.array([one.lon for one in listed]),
        )
        for kind, listed in ((Towers, record.towers), (Places, record.places or []))
    )
    assert isinstance(towers, Towers)
    places, tower = towers.followed_by(user_lists), Names("tower", towers.ids)

    def place(number: int | None, tower_id: str | None, otherwise: int | None = None) -> int:
        found = (otherwise if tower_id is None else tower[tower_id]) if number is None else number
        require(found is not None and found < len(places), "It names a place that it lacks.")
        return found or 0

    passing, sent = record.opportunistic, record.participatory
    travel, other_travel = _travels(record, settings, places)
    campaign = Campaign(
        settings,
        towers,
        travel,
        Tasks(
            np.array([place(task.place, task.tower) for task in record.tasks]),
            np.array([place(None, task.tower, None if towers else NO_TOWER) for task in record.tasks]),
            tuple(task.name or "" for task in record.tasks),
            tuple(task.terms() for task in record.tasks),
            _prefix_of(record.tasks[0].id),
        ),
        OpportunisticWorkers(
            tuple(worker.id for worker in passing),
            np.array([place(worker.place, worker.tower, -1) for worker in passing], dtype=np.int64),
            np.array([cents(settings.recruit_reward if w.reward is None else w.reward) for w in passing], np.int64),
            np.array([bool(worker.pinned) for worker in passing], dtype=bool),
        ),
        ParticipatoryWorkers(
            tuple(worker.id for worker in sent),
            np.array([place(worker.start, worker.tower) for worker in sent], dtype=np.int64),
            np.array([worker.max_tasks for worker in sent], dtype=np.int64),
            np.array([worker.acceptance_rate for worker in sent], dtype=float),
            np.array([list(worker.region.model_dump().values()) for worker in sent], dtype=float).reshape(-1, 4),
            np.array([place(worker.end, None, NOWHERE) for worker in sent], dtype=np.int64),
            tuple(worker.limits() for worker in sent),
        ),
        tuple(record.notes),
        record.streets.opened_scenery() if record.streets else None,
        other_travel,
    )
    Names("worker", campaign.opportunistic.ids + campaign.participatory.ids)
    return OpenedCampaign(
        campaign,
        Names("task", [task.id for task in record.tasks]),
        Names("opportunistic worker", campaign.opportunistic.ids),
        Names("participatory worker", campaign.participatory.ids),
    )
