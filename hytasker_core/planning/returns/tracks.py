"""Turn a GPS track into a report: whose it is, and which of their tasks it passes."""

from collections.abc import Iterator, Sequence

import numpy as np

from hytasker_core.base.arrays import Floats
from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.issues import Issue, Remedy
from hytasker_core.base.text import counted, listed
from hytasker_core.geo.globe import km_apart, metres_from_lines
from hytasker_core.ingest.read.lists.tracks import Track
from hytasker_core.model.dataset import clock_text
from hytasker_core.planning.day import CampaignDay
from hytasker_core.planning.field_reports import Answer, Channel, Entry, FieldReport
from hytasker_core.planning.local_time import zone_of
from hytasker_core.planning.returns.file_names import people_named_by
from hytasker_core.planning.returns.fixes import Walk, walk_on
from hytasker_core.planning.returns.intake import Attributed, Clue, Intake, UnknownOwnerError

_PUT_THE_ID = "Put the worker's id, and nobody else's, in the file's name."


def read_walk(day: CampaignDay, track: Track, owner: str | None) -> Intake:
    """`owner` is whose the organizer says that the track is."""
    walk = walk_on(day.plan.day, track, zone_of(day.plan))
    if walk.other_days and not (walk.stretches or walk.stray_fixes):
        raise HyTaskerError(
            Issue(
                "track-of-another-day",
                f"{track.name} was recorded on {_days(walk)}, and the campaign is on {day.plan.day}. "
                "Check that it is the right track. If so, tick the tasks off by hand, or if the whole campaign moved, "
                "plan again for that day",
                Remedy.naming("new_plan", "day"),
                ".",
            )
        )
    places = day.campaign.places
    at = day.campaign.tasks.place
    metres = metres_from_lines(places.lat[at], places.lon[at], [stretch.points for stretch in walk.stretches])
    near = day.campaign.settings.near_metres
    passed = set(np.flatnonzero(metres <= near).tolist())

    person, clue = (owner, Clue.ORGANIZER) if owner else _owner(day, track.name, passed)
    who = day.plan.user_lists.label(person)
    if person not in day.given:
        raise UnknownOwnerError(
            track.name, f"{track.name} is the track of {who}, who was given no route.", "Check its name."
        )
    if not day.given[person] & passed:
        raise UnknownOwnerError(
            track.name,
            f"{track.name} comes within {near} m of no task of {who} on {day.plan.day}.",
            Issue(
                "track-passes-no-task",
                "Check that it is the right track. If they did nothing, mark them as finished",
                Remedy.naming("finished"),
                ".",
            ),
        )
    entries = [Entry(task, Answer.YES, _second_at(day, walk, task)) for task in sorted(day.given[person] & passed)]
    report = FieldReport(person, Channel.TRACK, tuple(entries), is_final=True, file=track.name)
    return Intake([Attributed(report, clue)], [*_on_fixes(track, walk), *_on_tasks(day, report, metres)])


def _owner(day: CampaignDay, file: str, passed: set[int]) -> tuple[str, Clue]:
    """By the file's name. With none, the track is taken only where that can change nobody's pay."""
    named = people_named_by(day.plan, file)
    if len(named) == 1:
        return named[0], Clue.FILE_NAME
    if named:
        raise UnknownOwnerError(file, f"The name of {file} may mean {day.people_list(named)}.", _PUT_THE_ID)
    fitting = sorted(person for person, given in day.given.items() if given & passed)
    if not fitting:
        raise HyTaskerError(f"{file} passes no task that was given out. Check that it is the right track.")
    if len(fitting) == 1 and day.given[fitting[0]] & passed == _paid_for(day, fitting[0]):
        return fitting[0], Clue.TASKS
    fits = [f"{counted(len(day.given[one] & passed), 'task')} of {day.plan.user_lists.label(one)}" for one in fitting]
    raise UnknownOwnerError(
        file, f"It is not sure whose {file} is. It names nobody, and passes {listed(fits, 3)}.", _PUT_THE_ID
    )


def _paid_for(day: CampaignDay, person: str) -> set[int]:
    if person in day.recruit_with_id:
        return set() if person in day.declined else set(day.given[person])
    return {task for task, worker in day.holders.items() if day.worker_id(worker) == person}


def _second_at(day: CampaignDay, walk: Walk, task: int) -> int:
    """When the track was at a task: at the nearest fix, and if there are several in reach one in the task's hours."""
    campaign = day.campaign
    place = campaign.tasks.place[task]
    points = np.vstack([stretch.points for stretch in walk.stretches])
    seconds = np.concatenate([stretch.seconds for stretch in walk.stretches])
    metres = 1000 * km_apart(points[:, 0], points[:, 1], campaign.places.lat[place], campaign.places.lon[place])
    opens, closes = campaign.tasks.hours[:, task]
    is_timely = (metres <= campaign.settings.near_metres) & (opens <= seconds) & (seconds <= closes)
    return int(seconds[np.lexsort((metres, ~is_timely))[0]])


def _on_fixes(track: Track, walk: Walk) -> Iterator[str]:
    if walk.other_days:
        yield f"{track.name} also holds fixes of {_days(walk)}. They are left out."
    if walk.stray_fixes:
        strays = counted(walk.stray_fixes, "fix that lies", "fixes that lie")
        yield f"{track.name} has {strays} far from the rest of the walk. That is left out."


def _on_tasks(day: CampaignDay, report: FieldReport, metres: Floats) -> Iterator[str]:
    who = day.plan.user_lists.label(report.person)
    tasks = day.campaign.tasks
    passed = report.tasks_with(Answer.YES)
    if denied := passed & day.testimony.tasks_with(report.person, Answer.NO):
        yield f"{report.file} passes {day.task_list(denied)}, but the sheet of {who} says no to it. The sheet counts."
    if untimely := _outside_their_hours(day, report.entries):
        yield f"{report.file} passes {listed(untimely, 5)}, outside the task's hours. It counts all the same."
    if missed := sorted(_paid_for(day, report.person) - passed - day.claims(report.person)):
        gaps = [f"{tasks.ids[task]} ({metres[task]:,.0f} m)" for task in missed]
        near = day.campaign.settings.near_metres
        yield f"{report.file} stays over {near} m from {counted(len(missed), 'task')} of {who}: {listed(gaps, 5)}."


def _outside_their_hours(day: CampaignDay, entries: Sequence[Entry]) -> list[str]:
    tasks = day.campaign.tasks
    opens, closes = tasks.hours
    late = [entry for entry in entries if not opens[entry.task] <= entry.second <= closes[entry.task]]
    return [f"{tasks.ids[entry.task]} at {clock_text(entry.second)}" for entry in late]


def _days(walk: Walk) -> str:
    return listed([str(day) for day in walk.other_days], 3)
