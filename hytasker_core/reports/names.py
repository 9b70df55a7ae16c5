"""People's names in sheets. Only the roster, the user's list of volunteers, can give names."""

import pandas as pd

from hytasker_core.planning.plans.plan import Plan


def with_names(sheet: pd.DataFrame, plan: Plan, id_column: str, name_column: str) -> pd.DataFrame:
    """Insert a column of people's names after that of their ids, if any are known. The sheet is changed in place."""
    if name_by_id := plan.user_lists.names:
        names = [name_by_id.get(person, "") for person in sheet[id_column]]
        sheet.insert(sheet.columns.get_loc(id_column) + 1, name_column, names)
    return sheet
