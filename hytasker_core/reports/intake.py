"""Whose the returned files are and what they change, to be read before they are taken in."""

import pandas as pd

from hytasker_core.base.text import counted
from hytasker_core.planning.day import CampaignDay
from hytasker_core.planning.field_reports import Answer, FieldReport
from hytasker_core.planning.requests import DayReply


def files_read(reply: DayReply) -> pd.DataFrame:
    """A row for each person in each file."""
    day = reply.day
    rows = [
        (one.report.file, day.plan.user_lists.label(one.report.person), one.clue.value, _gist(day, one.report))
        for one in reply.read
    ]
    return pd.DataFrame(rows, columns=["file", "whose", "known by", "says"])


def pay_changes(before: CampaignDay, reply: DayReply) -> pd.DataFrame:
    """A row for each person who is in the files, or whose pay changes. It is empty where nobody is paid."""
    after = reply.day
    money = after.campaign.money
    old = before.owed_cents
    new = after.owed_cents
    people = [one.report.person for one in reply.read]
    people += [person for person in old | new if old.get(person) != new.get(person)]
    rows = [
        (after.plan.user_lists.label(person), money(old.get(person, 0)), money(new.get(person, 0)))
        for person in dict.fromkeys(people)
        if not after.campaign.is_unpaid
    ]
    return pd.DataFrame(rows, columns=["person", "owed before", "owed after"])


def days_ended(before: CampaignDay, reply: DayReply) -> str:
    """Whose day the step ends, and which of the tasks on their routes it opens again. Empty if it ends nobody's."""
    after = reply.day
    people = sorted(after.testimony.finished - before.testimony.finished)
    if not people:
        return ""
    text = f"This ends the day of {after.people_list(people)}."
    if freed := before.holders.keys() - after.holders.keys() - after.ticked:
        text += f" Open again: {after.task_list(freed)}. If they are still on their way, only tick tasks off."
    return text


def _gist(day: CampaignDay, report: FieldReport) -> str:
    parts = []
    if done := report.tasks_with(Answer.YES):
        parts.append(f"did {day.task_list(done)}")
    if not_done := report.tasks_with(Answer.NO):
        parts.append(f"did not do {day.task_list(not_done)}")
    if values := sum(bool(text) for entry in report.entries for _, text in entry.cells):
        parts.append(counted(values, "reading or remark", "readings or remarks"))
    return "; ".join(parts)
