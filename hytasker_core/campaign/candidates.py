"""Draw the candidates, or take them from a roster."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from hytasker_core.base.arrays import Bools, Floats, Ints
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.text import counted, listed
from hytasker_core.campaign.campaign import OpportunisticWorkers, ParticipatoryWorkers
from hytasker_core.campaign.draws import Stream
from hytasker_core.campaign.history import History, Visits
from hytasker_core.campaign.money import cents, money_text
from hytasker_core.campaign.settings import Settings
from hytasker_core.city.dataset import Dataset
from hytasker_core.city.inputs import Kind, OwnInputs, Volunteer
from hytasker_core.city.places import Towers


@dataclass(frozen=True, eq=False)
class Candidates:
    opportunistic: OpportunisticWorkers
    participatory: ParticipatoryWorkers
    history: History
    opportunistic_users: Ints
    accepts: Bools
    notes: tuple[str, ...]


def draw_candidates(dataset: Dataset, settings: Settings, days: tuple[date, ...], own: OwnInputs) -> Candidates:
    calls = dataset.calls.on(days, settings.day_start, settings.day_end)
    active = np.flatnonzero(np.bincount(calls.user))
    people, users = _people(dataset, settings, active, own)
    has_history = np.isin(users, active)
    seed, count = settings.seed, len(people)

    drawn_opportunistic = Stream.KINDS.of(seed).random(count) < settings.gamma
    drawn_opportunistic |= [person.user in own.pinned for person in people]
    opportunistic = _given(
        [None if p.kind is None else p.kind is Kind.OPPORTUNISTIC for p in people], drawn_opportunistic
    )
    spread = settings.max_task_limit - settings.min_task_limit + 1
    drawn_limits = settings.min_task_limit + (Stream.TASK_LIMITS.of(seed).random(count) * spread).astype(np.int64)
    limits = _given([person.task_limit for person in people], drawn_limits)
    rates = _given([person.acceptance_rate for person in people], _acceptance_rates(settings, count))
    accepts = Stream.ACCEPTANCE.of(seed).random(count) < rates
    starts = np.array([tower_position(dataset.towers, person.start_tower) for person in people])

    wanted = np.array([person.user not in own.excluded for person in people])
    can_be_sent = has_history | (starts >= 0)
    passing = np.flatnonzero(wanted & opportunistic)
    sent = np.flatnonzero(wanted & ~opportunistic & can_be_sent)
    history = History(days, Visits.of(users[passing], calls, days), Visits.of(users[sent], calls, days))
    start = np.where(starts[sent] >= 0, starts[sent], history.participatory.most_visited())
    return Candidates(
        _opportunistic([people[i] for i in passing], history.opportunistic, settings, own),
        ParticipatoryWorkers(
            tuple(people[i].user for i in sent),
            start,
            limits[sent],
            rates[sent],
            _regions(dataset.towers, history.participatory, start),
        ),
        history,
        users[passing],
        accepts[sent],
        _notes(people, wanted & ~has_history, settings, own),
    )


def tower_position(towers: Towers, tower: str | None) -> int:
    if tower is None:
        return -1
    if tower not in towers.index:
        raise HyTaskerError(f'The data has no tower "{tower}". Load the tasks and the roster again for this data.')
    return towers.index[tower]


def _people(dataset: Dataset, settings: Settings, active: Ints, own: OwnInputs) -> tuple[list[Volunteer], Ints]:
    """The candidates, and where each stands among the dataset's users (-1 if nowhere)."""
    if own.roster:
        position = {user: index for index, user in enumerate(dataset.user_ids)}
        return list(own.roster), np.array([position.get(person.user, -1) for person in own.roster])
    users = Stream.WORKERS.of(settings.seed).permutation(active)[: settings.workers]
    if missing := own.pinned - {dataset.user_ids[user] for user in users}:  # A pin holds whatever the seed draws.
        users = np.append(users, np.flatnonzero(np.isin(np.array(dataset.user_ids, dtype=object), list(missing))))
    return [Volunteer(dataset.user_ids[user]) for user in users], users


def _given(own_values: list[float | None], drawn: np.ndarray) -> np.ndarray:
    values = [draw if value is None else value for value, draw in zip(own_values, drawn, strict=True)]
    return np.array(values, dtype=drawn.dtype)


def _acceptance_rates(settings: Settings, count: int) -> Floats:
    if settings.mu == 1:
        return np.ones(count)
    noise = Stream.ACCEPTANCE_RATES.of(settings.seed).standard_normal(count)
    return np.clip(settings.mu + settings.sigma * noise, 0, 1)


def _opportunistic(people: list[Volunteer], visits: Visits, settings: Settings, own: OwnInputs) -> OpportunisticWorkers:
    ids = tuple(person.user for person in people)
    rewards = [settings.recruit_reward if person.reward is None else person.reward for person in people]
    reward_cents = np.array([cents(reward) for reward in rewards], dtype=np.int64)
    pinned = np.array([user in own.pinned for user in ids], dtype=bool)
    if strangers := sorted(own.pinned - set(ids)):
        raise HyTaskerError(
            f"Cannot pin {listed(strangers)}: only an opportunistic candidate who is not excluded can be "
            "recruited. Remove the pin, or put them on the roster as opportunistic."
        )
    if (owed := int(reward_cents[pinned].sum())) > cents(settings.budget):
        raise HyTaskerError(
            f"The pinned people cost {money_text(owed, settings.currency)}, which is over the budget. "
            "Raise the budget or pin fewer people."
        )
    return OpportunisticWorkers(ids, visits.most_visited(), reward_cents, pinned)


def _regions(towers: Towers, visits: Visits, start: Ints) -> Floats:
    """The rectangle around each worker's visited towers and start."""
    spot = np.column_stack([towers.lat, towers.lon])
    low, high = spot[start], spot[start]
    worker, tower, _ = visits.tallies()
    np.minimum.at(low, worker, spot[tower])
    np.maximum.at(high, worker, spot[tower])
    return np.hstack([low, high])


def _notes(people: list[Volunteer], unknown: Bools, settings: Settings, own: OwnInputs) -> tuple[str, ...]:
    notes = []
    if not own.roster and len(people) < settings.workers:
        notes.append(
            f"Only {counted(len(people), 'person has', 'people have')} calls in the history, "
            f"so all of them are candidates in place of the {settings.workers:,} asked for."
        )
    if names := [people[index].user for index in np.flatnonzero(unknown)]:
        notes.append(
            f"No calls in the history for {listed(names, most=len(names))}. Check that they have the same ids "
            "there. Nothing is expected of them as recruits. "
            "As participatory workers they serve only the start that the roster gives them."
        )
    if names := [person.user for person in people if person.kind is Kind.PARTICIPATORY and person.reward is not None]:
        notes.append(
            f"The roster's reward is not used for {listed(names)}: "
            "it is a recruit's flat pay, and participatory workers are paid by the km and the task."
        )
    return tuple(notes)
