"""Back up a campaign file before a new plan overwrites it, since it may be the only record of what people are owed."""

import os
from pathlib import Path

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.output import holds_a_campaign
from hytasker_core.base.text import listed
from hytasker_core.planning.fieldwork.day import CampaignDay
from hytasker_core.storage.campaign_file import read_campaign_file
from hytasker_core.storage.records import read_bytes


def prepare_backup(path: Path) -> tuple[dict[Path, bytes], list[str]]:
    """Prepare a backup of the campaign file at `path`, and write nothing yet.

    Returns the backup's content by its path, to write along with the new file, and a warning about the backup. Both are
    empty if there is no campaign file, or if its day has not begun and it has nothing to redo.
    """
    if not os.path.isfile(path) or not holds_a_campaign(path):  # noqa: PTH113 - Unlike Path.is_file, it never raises.
        return {}, []
    content = read_bytes(path)
    try:
        day = read_campaign_file(content, str(path))
    except HyTaskerError:
        reason = f"{path} cannot be read, so what was owed in it is not known."
    else:
        if not day.has_begun and not day.undone:
            return {}, []
        reason = f"The campaign in {path} had begun, and this plan starts afresh. {_done_and_owed_text(day)}"
    backup_path = _free_backup_path(path)
    return {backup_path: content}, [f"{reason} The old file is kept as {backup_path}."]


def _free_backup_path(path: Path) -> Path:
    """The first unused name such as campaign.replaced-1.json."""
    number = 1
    while True:
        backup_path = path.with_name(f"{path.stem}.replaced-{number}{path.suffix}")
        if not os.path.lexists(backup_path):
            return backup_path
        number += 1


def _done_and_owed_text(day: CampaignDay) -> str:
    """A sentence on how many tasks were done, and what was owed to whom."""
    reported_or_seen_in_calls = day.ticked | day.seen.keys()
    done_text = f"{len(reported_or_seen_in_calls):,} of its tasks were done"
    debts = []
    for person, cents in day.owed_cents.items():
        if cents:
            debts.append(f"{day.campaign.money(cents)} to {day.plan.user_lists.label(person)}")
    if not debts:
        return f"{done_text}, and nothing was owed."
    total = day.campaign.money(sum(day.owed_cents.values()))
    return f"{done_text}, and {total} was owed, which the new budget leaves out: {listed(debts)}."
