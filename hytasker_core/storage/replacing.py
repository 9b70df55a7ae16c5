"""Before a new plan takes a campaign file's place, keep what the old one holds."""

import os
from itertools import count
from pathlib import Path

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.output import holds_a_campaign
from hytasker_core.base.text import listed
from hytasker_core.planning.day import CampaignDay
from hytasker_core.storage.campaign_file import read_campaign_file
from hytasker_core.storage.records import read_bytes


def make_way(path: Path) -> tuple[dict[Path, bytes], list[str]]:
    """Give the copy to write along with the new file, and the warning for it. A mere plan needs neither."""
    if not os.path.isfile(path) or not holds_a_campaign(path):  # noqa: PTH113 - It never raises.
        return {}, []
    content = read_bytes(path)
    try:
        day = read_campaign_file(content, str(path))
    except HyTaskerError:
        what = f"{path} cannot be read, so what was owed in it is not known."
    else:
        if not (day.has_begun or day.undone):
            return {}, []
        what = f"The campaign in {path} had begun, and this plan starts afresh. {_owed_text(day)}"
    names = (path.with_name(f"{path.stem}.replaced-{number}{path.suffix}") for number in count(1))
    copy = next(name for name in names if not os.path.lexists(name))
    return {copy: content}, [f"{what} The old file is kept as {copy}."]


def _owed_text(day: CampaignDay) -> str:
    """A sentence on what was done and owed."""
    money = day.campaign.money
    done = f"{len(day.ticked | day.seen.keys()):,} of its tasks were done"
    debts = [
        f"{money(cents)} to {day.plan.user_lists.label(person)}" for person, cents in day.owed_cents.items() if cents
    ]
    if not debts:
        return f"{done}, and nothing was owed."
    return (
        f"{done}, and {money(sum(day.owed_cents.values()))} was owed, which the new budget leaves out: {listed(debts)}."
    )
