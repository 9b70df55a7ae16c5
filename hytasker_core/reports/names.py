"""People's names in sheets."""

import pandas as pd

from hytasker_core.planning.plan import Plan


def with_names(sheet: pd.DataFrame, plan: Plan, ids: str, heading: str) -> pd.DataFrame:
    """Put people's names beside their ids, if the roster gives any."""
    if names := plan.user_lists.names:
        sheet.insert(sheet.columns.get_loc(ids) + 1, heading, [names.get(user, "") for user in sheet[ids]])
    return sheet
