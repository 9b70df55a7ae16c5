"""The tasks that each split of the budget gives, in words and as a sheet.

A split spends part of the budget on recruits, who do tasks in passing, and keeps the rest for sending workers out.
A `splits` table is indexed by the number of recruits. Its columns are their pay (`cents`), the tasks expected from
earlier days (`estimate`), and the tasks done on the test day (`real`).
"""

import pandas as pd

from hytasker_core.base.text import counted
from hytasker_core.model.campaign import Campaign


def chosen_split(splits: pd.DataFrame) -> int:
    """Give the number of recruits in the split that HyTasker chooses, the one with the highest estimate."""
    return int(splits.index[splits["estimate"].to_numpy().argmax()])


def splits_summary(campaign: Campaign, splits: pd.DataFrame) -> str:
    """Say which split HyTasker chooses, what that gives, and what the best split would have given."""
    chosen = chosen_split(splits)
    text = (
        f"HyTasker spends {campaign.money(splits['cents'][chosen])} on {counted(chosen, 'recruit')}. From earlier days "
        f"it expects {splits['estimate'][chosen]:.1f} tasks, and the day gives {splits['real'][chosen]}. "
        f"In hindsight the best split gives {splits['real'].max()}."
    )
    if not campaign.tariff.cents_per_task:
        # This is why the last split, with all the money on recruits, can beat the method that has recruits only.
        text += " Sending a worker to a task where they stand costs nothing, even at the last split."
    return text


def splits_sheet(splits: pd.DataFrame) -> pd.DataFrame:
    """Give the splits for export, under headings that explain themselves."""
    return pd.DataFrame(
        {
            "recruits": splits.index,
            "spent_on_recruits": splits["cents"] / 100,
            "expected_tasks": splits["estimate"].round(2),
            "tasks_on_the_day": splits["real"],
        }
    )
