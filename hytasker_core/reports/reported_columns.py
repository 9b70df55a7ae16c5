"""The columns of a day's task sheet that hold what people reported.

A statement is what one person reported of one task: whether they did it, and any cells that they filled in, such as a
reading or a remark, each under its heading. `day.testimony` holds all statements. The organizer's id is empty.
"""

from collections.abc import Mapping

import pandas as pd

from hytasker_core.planning.fieldwork.day import CampaignDay
from hytasker_core.planning.fieldwork.field_reports import GENERAL_REMARKS, Answer, Statement


def with_reported_columns(table: pd.DataFrame, day: CampaignDay) -> pd.DataFrame:
    """Add to a table of one row per task a `reports` column (who said what), and one per kind of reading or remark."""
    statements_by_task = [day.testimony.statements_on(task) for task in range(len(table))]
    table = table.assign(reports=[_who_said_what(statements) for statements in statements_by_task])
    new_columns = {}
    for heading in _reported_headings(day):
        column = heading
        while column in table or column in new_columns:
            column = f"reported {column}"
        new_columns[column] = [_cell_text(statements, heading) for statements in statements_by_task]
    return pd.concat([table, pd.DataFrame(new_columns, index=table.index)], axis="columns")


def _reported_headings(day: CampaignDay) -> list[str]:
    """List the headings of all cells that people filled in, once each, with `GENERAL_REMARKS` last."""
    headings: list[str] = []
    for person in sorted(day.testimony.statements):
        for statement in day.testimony.statements[person].values():
            headings.extend(statement.cells)
    return sorted(dict.fromkeys(headings), key=lambda heading: heading == GENERAL_REMARKS)


def _who_said_what(statements: Mapping[str, Statement]) -> str:
    """List each person's yes or no for one task, with the file that it came from."""
    return "; ".join(
        f"{person or 'the organizer'}: {statement.answer} ({statement.file or 'by hand'})"
        for person, statement in statements.items()
        if statement.answer in (Answer.YES, Answer.NO)
    )


def _cell_text(statements: Mapping[str, Statement], heading: str) -> str:
    """Give what was written for one task under a heading. Where several wrote, each text follows its writer's id."""
    texts = {person: statement.cells[heading] for person, statement in statements.items() if heading in statement.cells}
    if len(texts) == 1:
        return next(iter(texts.values()))
    return "; ".join(f"{person}: {text}" for person, text in texts.items())
