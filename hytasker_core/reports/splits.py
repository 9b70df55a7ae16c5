"""The tasks that each split of the budget gives, in words and as a sheet. The table is that of `Lesson.splits`."""

import pandas as pd

from hytasker_core.base.text import counted
from hytasker_core.model.campaign import Campaign


def chosen_split(splits: pd.DataFrame) -> int:
    """The number of recruits that HyTasker takes: that with the best estimate."""
    return int(splits.index[splits["estimate"].to_numpy().argmax()])


def splits_story(campaign: Campaign, splits: pd.DataFrame) -> str:
    chosen = chosen_split(splits)
    return (
        f"HyTasker spends {campaign.money(splits['cents'][chosen])} on {counted(chosen, 'recruit')}. From earlier days "
        f"it expects {splits['estimate'][chosen]:.1f} tasks, and the day gives {splits['real'][chosen]}. "
        f"In hindsight the best split gives {splits['real'].max()}.{_free_work(campaign)}"
    )


def _free_work(campaign: Campaign) -> str:
    """Why the chart's last split can beat the method that has recruits only."""
    if campaign.tariff.cents_per_task:
        return ""
    return " Sending a worker to a task where they stand costs nothing, even at the last split."


def splits_sheet(splits: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "recruits": splits.index,
            "spent_on_recruits": splits["cents"] / 100,
            "expected_tasks": splits["estimate"].round(2),
            "tasks_on_the_day": splits["real"],
        }
    )
