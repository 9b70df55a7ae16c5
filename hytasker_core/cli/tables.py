"""Tables on a terminal."""

import pandas as pd


def table_text(title: str, table: pd.DataFrame) -> str:
    """An empty table gives no text."""
    return "" if table.empty else f"{title}\n{table.to_string(index=False, na_rep='')}"
