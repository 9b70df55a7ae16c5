"""What is known before the day: the tasks, the candidates and the rules."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from hytasker_core.base.arrays import Bools, Floats, Ints
from hytasker_core.geo.places import Places, Towers
from hytasker_core.geo.scenery import Scenery
from hytasker_core.geo.travel import CM_PER_KM, Mode, Travel
from hytasker_core.model.dataset import SECONDS_PER_DAY, any_made_up, seconds_of
from hytasker_core.model.money import cents, money_text
from hytasker_core.model.settings import Settings
from hytasker_core.model.shift import NOWHERE, Shift, Stretch
from hytasker_core.model.tariff import ANY_LENGTH, Tariff
from hytasker_core.model.tasks import NO_TOWER, Tasks
from hytasker_core.model.user_lists import MOST_ON_A_SHORT_ROUTE, NO_LIMITS, Limits

_ROUNDING_CM = 5
"""Legs are rounded up, which must not rule out a route that is just as long as the limit."""
ANYWHERE = (-90.0, -180.0, 90.0, 540.0)
"""The region of a worker who is held by their own limits alone."""


@dataclass(frozen=True, eq=False)
class OpportunisticWorkers:
    """The candidates who can be recruited, OW in the paper."""

    ids: tuple[str, ...]
    home: Ints
    """The most visited tower, or where their daily way begins; -1 if neither is known."""
    reward_cents: Ints
    pinned: Bools

    def __len__(self) -> int:
        return len(self.ids)


@dataclass(frozen=True, eq=False)
class ParticipatoryWorkers:
    """The candidates who can be sent out, PW in the paper."""

    ids: tuple[str, ...]
    start: Ints
    """The place that each leaves from."""
    task_limit: Ints
    acceptance_rate: Floats
    region: Floats
    """A row for each worker: south, west, north, east."""
    end: Ints
    """The place that each must come to, or NOWHERE."""
    limits: tuple[Limits, ...]

    def __len__(self) -> int:
        return len(self.ids)

    @cached_property
    def has_hours(self) -> bool:
        return any(limits.has_hours for limits in self.limits)

    @cached_property
    def has_constraints(self) -> bool:
        return bool((self.end != NOWHERE).any()) or any(limits != NO_LIMITS for limits in self.limits)


@dataclass(frozen=True, eq=False)
class Campaign:
    settings: Settings
    towers: Towers
    """Empty in a campaign with no calls."""
    travel: Travel
    tasks: Tasks
    opportunistic: OpportunisticWorkers
    participatory: ParticipatoryWorkers
    notes: tuple[str, ...] = ()
    """What the organizer should know about how the inputs were used."""
    scenery: Scenery | None = None
    other_travel: Mapping[Mode, Travel] = field(default_factory=dict)
    """On streets, for those who do not travel as the settings say."""

    @property
    def places(self) -> Places:
        """Where tasks, starts and ends are. The towers come first, so a tower's position is also that of its place."""
        return self.travel.places

    @property
    def has_calls(self) -> bool:
        return bool(len(self.towers))

    @cached_property
    def has_made_up_people(self) -> bool:
        return any_made_up(self.opportunistic.ids + self.participatory.ids)

    @property
    def has_constraints(self) -> bool:
        """Whether routes must keep more rules than the paper's."""
        return self.participatory.has_constraints or self.tasks.has_own_times

    @property
    def has_short_routes(self) -> bool:
        """Whether the paper's model of a route is the whole truth."""
        return not self.has_constraints and self.participatory.task_limit.max(initial=0) <= MOST_ON_A_SHORT_ROUTE

    @property
    def doubts(self) -> tuple[str, ...]:
        """About the distances."""
        return tuple(doubt for travel in (self.travel, *self.other_travel.values()) for doubt in travel.doubts)

    @property
    def budget_cents(self) -> int:
        return cents(self.settings.budget)

    @property
    def is_unpaid(self) -> bool:
        return not (self.tariff.cents_per_km or self.tariff.cents_per_task or self.opportunistic.reward_cents.any())

    @cached_property
    def tariff(self) -> Tariff:
        return Tariff.of(self.settings, self.speed_kmh(Mode(self.settings.travel)))

    @property
    def is_timed(self) -> bool:
        """The paper leaves travel untimed. Hours make no sense so, and a walk that is planned ahead needs times."""
        has_hours = self.tasks.has_hours or self.participatory.has_hours
        return bool(self.settings.speed_kmh) or has_hours or not self.has_calls

    def speed_kmh(self, mode: Mode) -> float:
        stated = self.settings.speed_kmh if mode == self.settings.travel else 0
        return stated or mode.usual_kmh * self.is_timed

    @cached_property
    def timing(self) -> Stretch:
        """Of each task on its own."""
        usual = self.settings.minutes_per_task
        minutes = np.array([usual if terms.minutes is None else terms.minutes for terms in self.tasks.terms])
        opens, closes = self.tasks.hours
        return Stretch(60.0 * minutes, opens, closes, np.zeros(len(minutes)))

    def shift(self, worker: int) -> Shift:
        workers, settings = self.participatory, self.settings
        limits, mode = workers.limits[worker], self.mode(worker)
        speed = self.speed_kmh(mode)
        return Shift(
            int(workers.start[worker]),
            int(workers.end[worker]),
            mode,
            3600 / CM_PER_KM / speed if speed else 0.0,
            int(workers.task_limit[worker]),
            ANY_LENGTH if limits.max_km is None else round(limits.max_km * CM_PER_KM) + _ROUNDING_CM,
            seconds_of(max(settings.dispatch_time, limits.free_from or settings.day_start)),
            seconds_of(min(settings.day_end, limits.free_until or settings.day_end)),
            SECONDS_PER_DAY if limits.max_hours is None else round(limits.max_hours * 3600),
        )

    def mode(self, worker: int) -> Mode:
        return self.participatory.limits[worker].travel or Mode(self.settings.travel)

    def travel_by(self, mode: Mode | None) -> Travel:
        return self.other_travel.get(mode, self.travel) if mode else self.travel

    @cached_property
    def reach(self) -> Bools:
        """Whether each participatory worker's region (rows) holds each site (columns), or else its tower."""
        south, west, north, east = self.participatory.region.T[:, :, None]

        def holds(places: Ints) -> Bools:
            lat, lon = self.places.lat[places], self.places.lon[places]
            return (south <= lat) & (lat <= north) & (west <= lon) & (lon <= east)

        places, towers = self.tasks.site_places, self.tasks.site_towers
        return holds(places) | holds(np.where(towers == NO_TOWER, places, towers))

    @cached_property
    def visit_columns(self) -> Ints:
        """For each site, where `Visits.within_hours` files the calls that do its tasks: mostly at its tower."""
        tasks = self.tasks
        has_hours = [tasks.terms[task].has_hours for task in tasks.first_at_site]
        return np.where(has_hours, len(self.towers) + np.arange(len(has_hours)), tasks.site_towers)

    def recruiting_cents(self, recruits: Iterable[int]) -> int:
        return int(self.opportunistic.reward_cents[list(recruits)].sum())

    def money_after(self, recruits: Iterable[int]) -> int:
        """The cents left for dispatch."""
        return self.budget_cents - self.recruiting_cents(recruits)

    def stops(self, worker: int, tasks: Sequence[int]) -> Ints:
        """The places on a participatory worker's route, with their start and any end."""
        start, end = self.participatory.start[worker], self.participatory.end[worker]
        return np.array([start, *self.tasks.place[list(tasks)], *[end] * int(end != NOWHERE)])

    def legs_cm(self, worker: int, tasks: Sequence[int]) -> Ints:
        """The way to each stop of a route from the one before it."""
        return self.travel_by(self.mode(worker)).legs_cm(self.stops(worker, tasks))

    def line(self, worker: int, tasks: Sequence[int]) -> Floats:
        """A route as it is drawn."""
        return self.travel_by(self.mode(worker)).line_through(self.stops(worker, tasks))

    def tower_id(self, tower: int) -> str:
        """Empty for a place that is no tower."""
        return self.towers.ids[tower] if 0 <= tower < len(self.towers) else ""

    def money(self, amount_cents: float) -> str:
        return money_text(amount_cents, self.settings.currency)

    def money_roughly(self, amount_cents: int) -> str:
        """An estimate, in whole units of money from ten up, and never over the budget."""
        return self.money(min(round(amount_cents, -2 if amount_cents >= 1000 else 0), self.budget_cents))
