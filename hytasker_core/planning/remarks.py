"""What an organizer should hear after a step of the day: what it did to people's pay, and why it did nothing."""

from collections.abc import Collection, Iterator

from hytasker_core.base.issues import Issue, Notice, Remedy
from hytasker_core.base.text import counted, listed
from hytasker_core.model.dataset import clock_text
from hytasker_core.model.outcome import Status
from hytasker_core.planning.day import CampaignDay
from hytasker_core.planning.field_reports import ORGANIZER
from hytasker_core.planning.history import called_back, needing_handouts
from hytasker_core.planning.rounds import job_at
from hytasker_core.planning.task_results import task_results


def on_ticks(
    before: CampaignDay, day: CampaignDay, done: Collection[int], not_done: Collection[int]
) -> Iterator[Notice]:
    """Warnings of ticks by hand that do not do what the organizer may think."""
    if both := set(done) & set(not_done):
        yield f"Named both as done and as not done, and so not ticked off: {day.task_list(both)}."
    ticked = set(done) - set(not_done)
    if day.testimony.finished == before.testimony.finished and (
        again := {task for task in ticked & before.ticked if day.doers.get(task) == before.doers[task]}
    ):
        yield f"Already ticked off: {day.task_list(again)}."
    if known := (ticked - before.ticked) & day.seen.keys():
        yield f"The calls already show {day.task_list(known)} done."
    uncredited = day.claims(ORGANIZER) - before.claims(ORGANIZER)
    for assignment in day.assignments:
        person = day.worker_id(assignment.worker)
        if day.has_finished(person) and (freed := uncredited.intersection(assignment.route.tasks)):
            yield Issue(
                "task-freed-unpaid",
                f"Freed from the route of {day.plan.user_lists.label(person)}, so nobody is paid for it: "
                f"{day.task_list(freed)}. If they did it, tick it off as theirs",
                Remedy.naming("done", "finished"),
                ".",
            )
    for task in sorted(set(not_done) - set(done)):
        yield from _on_untick(before, day, task)


def _on_untick(before: CampaignDay, day: CampaignDay, task: int) -> Iterator[Notice]:
    name = day.task_list([task])
    if task in day.holders and task not in before.ticked:
        yield Issue(
            "task-stays-on-route",
            f"{name} stays on the route of {day.worker_label(day.holders[task])}. If they will not go, mark them as "
            "declined",
            Remedy.naming("declined"),
            ". If the round was a mistake, undo it",
            Remedy.naming("undo"),
            ".",
        )
    elif seen := day.seen.get(task):
        yield Issue(
            "task-stays-done",
            f"{name} stays done: the calls show {day.plan.user_lists.label(seen.worker or '')} there at "
            f"{clock_text(seen.second)}. Replace them with corrected calls",
            Remedy.naming("calls", "replace_calls"),
            ", or undo them",
            Remedy.naming("undo"),
            ".",
        )
    elif task not in before.ticked:
        yield f"{name} was not ticked off, and is still open."


def on_dropouts(before: CampaignDay, day: CampaignDay, people: Collection[str]) -> Iterator[Notice]:
    if again := sorted(before.declined.intersection(people)):
        yield f"{day.people_list(again)} had already declined."
    for person in sorted(day.declined - before.declined):
        who = day.plan.user_lists.label(person)
        if person in day.owed_cents:
            owed = day.campaign.money(day.owed_cents[person])
            yield Issue(
                "dropout-still-owed",
                f"{who} has reported {day.task_list(day.claims(person))} as done, and is still owed {owed}. "
                "If that is wrong, take those ticks back",
                Remedy.naming("not_done"),
                ".",
            )
        elif ticks := day.claims(person):
            yield Issue(
                "dropout-unpaid",
                f"{who} is paid nothing, despite the ticks on {day.task_list(ticks)}. "
                "If they did that part, mark them as finished",
                Remedy.naming("finished"),
                ".",
            )
    if reopened := before.seen.keys() - day.seen.keys():
        recruits = day.people_list(sorted({before.seen[task].worker or "" for task in reopened}))
        yield Issue(
            "recruit-calls-dropped",
            f"The calls of a recruit who dropped out no longer count, so {day.task_list(reopened)} is open again, and "
            f"there is no reward for {recruits}. If they did sense there, undo this and mark them as finished",
            Remedy.naming("finished"),
            ". Else give the day's calls once more, in case another recruit was there too.",
        )


def on_new_rates(before: CampaignDay, day: CampaignDay) -> Iterator[Notice]:
    """After planning again: a warning of those whose work stays the same, and whose pay does not."""
    rerouted = needing_handouts(before, day)
    money = day.campaign.money
    changes = [
        f"{day.plan.user_lists.label(person)} ({money(before.owed_cents[person])} to {money(cents)})"
        for person, cents in day.owed_cents.items()
        if before.owed_cents.get(person, cents) != cents and person not in rerouted and not day.has_stopped(person)
    ]
    if changes:
        yield Issue(
            "rates-changed",
            f"The new inputs change the pay for work that is already given out: {listed(changes, 5)}. Tell them. "
            "If a fee or a rate was left out by mistake, undo this",
            Remedy.naming("undo"),
            ".",
        )


def on_needless_routes(before: CampaignDay, day: CampaignDay) -> Iterator[Notice]:
    """With calls: tasks that turn out to have been done before their route went out."""

    def needless(state: CampaignDay) -> set[int]:
        routes = (day.assignment_of[worker] for worker in day.under_way)
        return {task for one in routes for task in state.done_by(one.at).intersection(one.route.tasks)}

    if tasks := needless(day) - needless(before):
        with_route = [change for change in before.changes if change.other_side.holders.keys() & tasks]
        undos = len(with_route) + 2  # The change that sent the route, and this one.
        yield Issue(
            "needless-route",
            f"Done already, but on a route that stands and is paid: {day.task_list(tasks)}. That is right if "
            "its worker did it. If nobody has left yet, undo "
            f"the last {undos} changes",
            Remedy.naming(*["undo"] * undos),
            ", and then say again what is done.",
        )


def on_unpaid_work(before: CampaignDay, day: CampaignDay) -> Iterator[Notice]:
    """Warnings of work that is newly reported twice, or reported and not paid."""
    for assignment in day.assignments:
        why = why_unpaid(day, assignment.worker)
        if why and why != why_unpaid(before, assignment.worker):
            yield Issue("unpaid-work", f"{day.worker_label(assignment.worker)} ", why)
    for worker in day.under_way:
        theirs = set(day.credit.routes[worker].tasks) - day.claims(day.worker_id(worker))
        by_recruits = {task for task in theirs - before.ticked if day.recruit_with_id.keys() & day.doers.get(task, ())}
        if by_recruits:
            yield Issue(
                "recruit-did-routed-task",
                f"A recruit did {day.task_list(by_recruits)}, which is also on the route of "
                f"{day.worker_label(worker)}. That route is still paid for it. "
                "To spare the way, take it off",
                Remedy.naming("take_off"),
                ".",
            )


def why_unpaid(day: CampaignDay, worker: int) -> Notice:
    """What a worker reports and is not paid for, and the mend. It follows their name, and is empty if there is none."""
    if not day.has_finished(day.worker_id(worker)):
        return ""
    unpaid = day.unpaid_claims(worker)
    held = unpaid & day.holders.keys()
    parts: list[Notice] = []
    if held:
        holders = day.people_list(sorted({day.worker_id(day.holders[task]) for task in held}))
        parts.append(
            Issue(
                "task-paid-to-another",
                f"also did {day.task_list(held)}, which went to {holders}. A task is paid once, so the pay comes back "
                "only if they say no to it, or if it is moved",
                Remedy.naming("move"),
                ".",
            )
        )
    if unpaid - held:
        parts.append(
            f"also did {day.task_list(unpaid - held)}, but that money has gone to others. It is paid as soon as "
            "enough is free, or if the campaign is planned again with a larger budget."
        )
    if not parts:
        return ""
    if len(parts) == 2:
        parts.insert(1, " They ")
    return Issue("unpaid-work", *parts)


def on_results(before: CampaignDay, day: CampaignDay) -> Iterator[str]:
    """A note on each person whose results or pay are new."""
    for person in day.given:
        was = before.has_finished(person), before.claims(person), before.owed_cents.get(person)
        if not day.has_finished(person) or was == (True, day.claims(person), day.owed_cents.get(person)):
            continue
        who = day.plan.user_lists.label(person)
        tasks = set(day.given[person]) | day.claims(person)
        if person in day.recruit_with_id:
            yield f"{who} did {len(day.claims(person))} of {counted(len(tasks), 'task')} in passing."
            continue
        assignment = day.assignment_of[day.campaign.participatory.ids.index(person)]
        tasks = set(assignment.route.tasks) | day.claims(person)
        note = f"{who} did {len(day.claims(person))} of {counted(len(tasks), 'task')}"
        if not day.campaign.is_unpaid:
            note += f", for {day.campaign.money(day.owed_cents.get(person, 0))}"
        freed = tasks - day.ticked - day.holders.keys()
        yield f"{note}. Open again: {day.task_list(freed)}." if freed else f"{note}."


def whom_to_tell(before: CampaignDay, day: CampaignDay) -> tuple[str, str]:
    """A note on who needs a new hand-out, and a warning of who must be called back. Either may be empty."""
    note = warning = ""
    # The first round's hand-outs are no news.
    needing = needing_handouts(before, day)
    if needing and (before.rounds or day.plan is not before.plan):
        names = listed([day.plan.user_lists.label(person) for person in needing], most=len(needing))
        note = f"{names} {'needs' if len(needing) == 1 else 'need'} a new hand-out."
    if recalled := called_back(before, day):
        names = listed([before.plan.user_lists.label(person) for person in recalled], most=len(recalled))
        warning = f"If they were already told, call back {names}. They are no longer paid."
    return note, warning


def why_nobody_is_sent(day: CampaignDay) -> Notice:
    job = job_at(day, day.usual_time)
    if not job.open_tasks.any():
        return "every task is done or on a route"
    if not job.available.any():
        if day.campaign.has_calls:
            return "nobody is free to send"
        return Issue(
            "nobody-free",
            "nobody is free to send. To change routes, move a task or plan again",
            Remedy.naming("plan_again"),
            "",
        )
    reasons = [result.reason.text for result in task_results(day) if result.status is Status.UNDONE and result.reason]
    commonest = max(reasons, key=reasons.count, default="no free worker can do them in time with the money left")
    count = counted(int(job.open_tasks.sum()), "task is", "tasks are")
    return f"{count} open, but {'mostly ' if len(set(reasons)) > 1 else ''}{commonest}"
