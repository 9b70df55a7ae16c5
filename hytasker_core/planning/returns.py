"""Take in what workers send back: filled-in sheets and GPS tracks."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.text import counted, listed, shortened
from hytasker_core.city.globe import metres_from_lines
from hytasker_core.loading.lists.returns import FilledSheet, Returned, Track
from hytasker_core.loading.values.ids import respelled
from hytasker_core.loading.values.text import folded
from hytasker_core.planning.day import CampaignDay


def with_returns(day: CampaignDay, files: Sequence[Returned]) -> tuple[CampaignDay, list[str]]:
    """Tick off what they show, and end the routes of those who sent them. Also give the warnings."""
    if not files:
        return day, []
    day.require_a_round("take in results")
    done: dict[str, set[int]] = defaultdict(set)
    warnings: list[str] = []
    for file in files:
        said = _from_track(day, file, warnings) if isinstance(file, Track) else _from_sheet(day, file, warnings)
        for person, tasks in said.items():
            done[person] |= tasks
    ids, given = day.campaign.participatory.ids, day.given
    holders = {task: ids[worker] for task, worker in day.holders.items()}
    for person, tasks in done.items():
        if strays := tasks - given.get(person, set()):
            warnings.append(
                f"{day.plan.own.label(person)} reports {day.task_list(strays)}, which they were not given. That is "
                "not ticked off. If they did it, tick it off and move it to them (--done ID, --move ID WORKER)."
            )
        if late := {task for task in tasks - strays if holders.get(task, person) != person}:
            warnings.append(
                f"{day.plan.own.label(person)} did {day.task_list(late)}, which is also on another route. It counts "
                "as done, and that route is still paid for it. To spare the way, take it off (--take-off ID)."
            )
        tasks -= strays
        credited = {} if person in ids else dict.fromkeys(tasks, person)
        day = replace(day, ticked=day.ticked | tasks, ticked_by=credited | day.ticked_by)
    return day.with_ends([ids.index(person) for person in done if person in ids and person in given]), warnings


def _from_sheet(day: CampaignDay, sheet: FilledSheet, warnings: list[str]) -> dict[str, set[int]]:
    """A sheet speaks only for those who have a mark in it, so one sheet can be filled in as people come back."""
    tasks, said = day.campaign.tasks, defaultdict[str, set[int]](set)
    owners = {task: person for person, given in day.given.items() for task in given}
    for mark in sheet.marks:
        try:
            (task,) = day.tasks_called([mark.task or mark.name])
        except HyTaskerError as error:
            raise HyTaskerError(f"In {sheet.name}, {mark.where}: {error}") from error
        if mark.name and tasks.names[task] and _words(mark.name) != _words(tasks.names[task]):
            raise HyTaskerError(
                f'In {sheet.name}, {mark.where} calls {tasks.ids[task]} "{shortened(mark.name)}", but in this campaign '
                f'it is "{shortened(tasks.names[task])}". Check that the sheet is of this campaign.'
            )
        person = _person(day, mark.person, sheet.name) if mark.person else owners.get(task)
        if person is None:
            if mark.is_done:
                warnings.append(f"{tasks.label(task)} is done in {sheet.name}, but was given to nobody. Tick it off.")
            continue
        said[person] |= {task} if mark.is_done else set()
        if not mark.is_done and task in day.ticked and task in day.given.get(person, ()):
            warnings.append(
                f"{sheet.name} says that {tasks.label(task)} is not done, but its earlier tick stays (--not-done ID)."
            )
    if not sheet.marks:
        warnings.append(f"{sheet.name} has no marks, so it changes nothing. Put an x under done for each task that is.")
    return said


def _person(day: CampaignDay, text: str, file: str) -> str:
    (user,) = respelled([text], day.plan.people)
    named = [other for other, name in day.plan.own.names.items() if folded(name) == folded(text)]
    if user not in day.plan.people and len(named) != 1:
        raise HyTaskerError(
            f'{file} names "{shortened(text)}", who is not in this campaign. Write ids as the hand-outs do.'
        )
    return user if user in day.plan.people else named[0]


def _from_track(day: CampaignDay, track: Track, warnings: list[str]) -> dict[str, set[int]]:
    places, at, near = day.campaign.places, day.campaign.tasks.place, day.campaign.settings.near_metres
    metres = metres_from_lines(places.lat[at], places.lon[at], track.lines)
    passed = set(np.flatnonzero(metres <= near).tolist())
    person = _named_in(day, track.name) or _by_fit(day, track, passed, warnings)
    given, who = day.given[person], day.plan.own.label(person)
    if not given & passed:
        raise HyTaskerError(
            f"{track.name} comes within {near} m of no task of {who}. Check that it is the right track. "
            "If they did nothing, mark them as finished (--finished ID)."
        )
    if abs((track.day - day.plan.day).days) > 1:  # Its times are in UTC.
        warnings.append(
            f"{track.name} was recorded on {track.day}, and the campaign is on {day.plan.day}. It counts all the same."
        )
    if missed := sorted(given - passed - day.ticked):
        gaps = [f"{day.campaign.tasks.ids[task]} ({metres[task]:,.0f} m)" for task in missed]
        warnings.append(
            f"{track.name} stays over {near} m from {counted(len(missed), 'task')} of {who}: {listed(gaps, 5)}."
        )
    return {person: given & passed}


def _words(text: str) -> str:
    return " ".join(["", *re.findall(r"[^\W_]+", folded(text)), ""])


def _named_in(day: CampaignDay, file: str) -> str | None:
    """Bare numbers in a file's name are mostly dates and times, so they name someone only if they are all of it."""
    stem = _words(re.sub(r"\.\w+$", "", file))
    last = _words(re.sub(r"\.\w+$", "", file).rpartition("/")[2])

    def longest(names: Iterable[str]) -> int:
        words = [_words(name) for name in names if _words(name).strip()]
        return max(
            (len(one) for one in words if (one in stem if re.search(r"[^\d ]", one) else one == last)), default=0
        )

    fits = {person: longest([person, day.plan.own.names.get(person, "")]) for person in day.given}
    best = [person for person, fit in fits.items() if fit and fit == max(fits.values())]
    return best[0] if len(best) == 1 else None


def _by_fit(day: CampaignDay, track: Track, passed: set[int], warnings: list[str]) -> str:
    fits = {person: (len(given & passed), len(given & passed) / len(given)) for person, given in day.given.items()}
    best = [person for person, fit in fits.items() if fit[0] and fit == max(fits.values())]
    if len(best) != 1:
        fault = (
            f"fits {listed([*map(day.plan.own.label, best)])} alike" if best else "passes no task that was given out"
        )
        raise HyTaskerError(
            f"{track.name} {fault}. Check that it is the right track, and put the worker's id in its name."
        )
    warnings.append(
        f"{track.name} names nobody. It was taken as the track of {day.plan.own.label(best[0])}, since it passes "
        f"{fits[best[0]][0]} of their tasks. If that is wrong, undo, and put the worker's id in the file's name."
    )
    return best[0]
