"""Draw the candidates, or take them from a roster."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from hytasker_core.base.arrays import Bools, Floats, Ints
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.text import counted, listed
from hytasker_core.geo.places import Places
from hytasker_core.model.campaign import ANYWHERE, OpportunisticWorkers, ParticipatoryWorkers
from hytasker_core.model.dataset import Dataset
from hytasker_core.model.money import cents, money_text
from hytasker_core.model.settings import Settings
from hytasker_core.model.tasks import choose_id_prefix
from hytasker_core.model.user_lists import MOST_TASKS_PER_WORKER, NO_LIMITS, Kind, UserLists, Volunteer
from hytasker_core.scenario.draws import RandomStream
from hytasker_core.scenario.history import History, Visits
from hytasker_core.scenario.layout import Layout


@dataclass(frozen=True, eq=False)
class Candidates:
    opportunistic: OpportunisticWorkers
    participatory: ParticipatoryWorkers
    history: History
    opportunistic_users: Ints
    accepts: Bools
    notes: tuple[str, ...]


def draw_candidates(dataset: Dataset, settings: Settings, days: tuple[date, ...], layout: Layout) -> Candidates:
    calls, user_lists = dataset.calls.on(days, settings.day_start, settings.day_end), layout.user_lists
    active = np.flatnonzero(np.bincount(calls.user))
    people, users = _people(dataset, settings, active, user_lists)
    has_history = np.isin(users, active)
    notes = tuple(_notes(people, has_history, settings, layout))
    people = people if dataset.towers else _completed(people, layout)
    seed, count = settings.seed, len(people)

    drawn_opportunistic = RandomStream.KINDS.of(seed).random(count) < settings.gamma
    drawn_opportunistic |= [person.user in user_lists.pinned for person in people]
    opportunistic = _given(
        [None if p.kind is None else p.kind is Kind.OPPORTUNISTIC for p in people], drawn_opportunistic
    )
    spread = settings.max_task_limit - settings.min_task_limit + 1
    drawn_limits = settings.min_task_limit + (RandomStream.TASK_LIMITS.of(seed).random(count) * spread).astype(np.int64)
    limits = _given([person.task_limit for person in people], drawn_limits)
    rates = _given([person.acceptance_rate for person in people], _acceptance_rates(settings, count))
    accepts = RandomStream.ACCEPTANCE.of(seed).random(count) < rates
    starts = np.array([layout.place(person.start, person.start_tower) for person in people])

    wanted = np.array([person.user not in user_lists.excluded for person in people])
    passing = np.flatnonzero(wanted & opportunistic)
    sent = np.flatnonzero(wanted & ~opportunistic & (has_history | (starts >= 0)))
    history = History(days, Visits.of(users[passing], calls, days), Visits.of(users[sent], calls, days))
    homes = history.opportunistic.most_visited() if dataset.towers else starts[passing]
    start = np.where(starts[sent] >= 0, starts[sent], history.participatory.most_visited())
    end = np.where([people[i].returns for i in sent], start, [layout.place(people[i].end) for i in sent])
    regions = _regions(layout.places, history.participatory, start)
    # A stated longest distance says better than the calls how far someone will go.
    regions[[not has_history[i] or people[i].limits.max_km is not None for i in sent]] = ANYWHERE
    return Candidates(
        _opportunistic([people[i] for i in passing], homes, settings, user_lists),
        ParticipatoryWorkers(
            tuple(people[i].user for i in sent),
            start,
            limits[sent],
            rates[sent],
            regions,
            end.astype(np.int64),
            tuple(people[i].limits for i in sent),
        ),
        history,
        users[passing],
        accepts[sent],
        notes,
    )


def _people(dataset: Dataset, settings: Settings, active: Ints, user_lists: UserLists) -> tuple[list[Volunteer], Ints]:
    """The candidates, and where each stands among the dataset's users (-1 if nowhere)."""
    if user_lists.roster:
        position = {user: index for index, user in enumerate(dataset.user_ids)}
        return list(user_lists.roster), np.array([position.get(person.user, -1) for person in user_lists.roster])
    users = RandomStream.WORKERS.of(settings.seed).permutation(active)[: settings.workers]
    if missing := user_lists.pinned - {
        dataset.user_ids[user] for user in users
    }:  # A pin holds whatever the seed draws.
        users = np.append(users, np.flatnonzero(np.isin(np.array(dataset.user_ids, dtype=object), list(missing))))
    return [Volunteer(dataset.user_ids[user]) for user in users], users


def _completed(people: list[Volunteer], layout: Layout) -> list[Volunteer]:
    """With no calls nothing is drawn: people are sent out, take what fits, and start among the tasks."""
    middle = layout.user_lists.tasks[_middle_task(layout)].spot
    return [
        person
        if person.kind is Kind.OPPORTUNISTIC
        else replace(
            person,
            kind=Kind.PARTICIPATORY,
            task_limit=person.task_limit or MOST_TASKS_PER_WORKER,
            start=person.start or middle,
        )
        for person in people
    ]


def _middle_task(layout: Layout) -> int:
    places, at = layout.places, [layout.place(task.spot) for task in layout.user_lists.tasks]
    return int(places.km_from(float(np.median(places.lat[at])), float(np.median(places.lon[at])))[at].argmin())


def _given(own_values: list[float | None], drawn: np.ndarray) -> np.ndarray:
    values = [draw if value is None else value for value, draw in zip(own_values, drawn, strict=True)]
    return np.array(values, dtype=drawn.dtype)


def _acceptance_rates(settings: Settings, count: int) -> Floats:
    if settings.mu == 1:
        return np.ones(count)
    noise = RandomStream.ACCEPTANCE_RATES.of(settings.seed).standard_normal(count)
    return np.clip(settings.mu + settings.sigma * noise, 0, 1)


def _opportunistic(
    people: list[Volunteer], homes: Ints, settings: Settings, user_lists: UserLists
) -> OpportunisticWorkers:
    ids = tuple(person.user for person in people)
    rewards = [settings.recruit_reward if person.reward is None else person.reward for person in people]
    reward_cents = np.array([cents(reward) for reward in rewards], dtype=np.int64)
    pinned = np.array([user in user_lists.pinned for user in ids], dtype=bool)
    if strangers := sorted(user_lists.pinned - set(ids)):
        raise HyTaskerError(
            f"Cannot pin {listed(strangers)}: only somebody who senses in passing, and is not excluded, can be "
            "recruited. Remove the pin, or put them on the roster as opportunistic."
        )
    if (owed := int(reward_cents[pinned].sum())) > cents(settings.budget):
        raise HyTaskerError(
            f"The pinned people cost {money_text(owed, settings.currency)}, which is over the budget. "
            "Raise the budget or pin fewer people."
        )
    return OpportunisticWorkers(ids, homes, reward_cents, pinned)


def _regions(places: Places, visits: Visits, start: Ints) -> Floats:
    """The rectangle around each worker's visited towers and start."""
    spot = np.column_stack([places.lat, places.lon])
    low, high = spot[start], spot[start]
    worker, tower, _ = visits.tallies()
    np.minimum.at(low, worker, spot[tower])
    np.maximum.at(high, worker, spot[tower])
    return np.hstack([low, high])


def _notes(people: list[Volunteer], has_history: Bools, settings: Settings, layout: Layout) -> Iterator[str]:
    user_lists = layout.user_lists
    if not user_lists.roster and len(people) < settings.workers:
        yield (
            f"Only {counted(len(people), 'person has', 'people have')} calls in the history, "
            f"so all of them take part, in place of the {settings.workers:,} asked for."
        )
    unknown = [
        p for p, known in zip(people, has_history, strict=True) if not known and p.user not in user_lists.excluded
    ]
    if not layout.towers:
        yield from _notes_without_calls(unknown, layout)
    elif names := [person.user for person in unknown]:
        yield (
            f"No calls in the history for {listed(names, most=len(names))}. Check that they have the same ids "
            "there. Nothing is expected of them as recruits. "
            "To be sent, they need a start on the roster."
        )
    if layout.towers and (names := [p.user for p in people if p.limits != NO_LIMITS and p.task_limit is None]):
        yield (
            f"The roster gives no task limit for {listed(names)}, so theirs is drawn, from {settings.min_task_limit} "
            f"to {settings.max_task_limit}. For longer routes, give one of up to {MOST_TASKS_PER_WORKER}."
        )
    sent = (Kind.PARTICIPATORY,) if layout.towers else (Kind.PARTICIPATORY, None)
    if names := [person.user for person in people if person.kind in sent and person.reward is not None]:
        yield (
            f"The roster's reward is not used for {listed(names)}: "
            "it is a recruit's flat pay, and sent workers are paid by the km and the task."
        )


def _notes_without_calls(people: list[Volunteer], layout: Layout) -> Iterator[str]:
    if names := [p.user for p in people if p.kind is not Kind.OPPORTUNISTIC and not p.start]:
        middle = _middle_task(layout)
        task_names = [task.name for task in layout.user_lists.tasks]
        label = f"{choose_id_prefix(task_names)}{middle + 1} {task_names[middle]}".strip()
        yield (
            f"The roster gives no start for {listed(names)}, so each begins at {label}, in the middle of the tasks. "
            "To start elsewhere, fill in start_lat and start_lon."
        )
    if names := [p.user for p in people if p.kind is Kind.OPPORTUNISTIC and not (p.start and p.end)]:
        yield (
            f"The roster gives no daily way for {listed(names)}, so as recruits they pass only their start, if any. "
            "Give each a start and an end, such as home and work."
        )
