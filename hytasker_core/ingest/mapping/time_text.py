"""Put each row's time together as one text, from the columns that a `TimeFormat` names."""

from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.mapping.column_mapping import TimeFormat
from hytasker_core.ingest.mapping.columns import joined_cells
from hytasker_core.ingest.mapping.table_cache import cached_by_table
from hytasker_core.ingest.values.text import TextColumn, join_cells
from hytasker_core.ingest.values.time_kinds import clocks_on_day, date_with_clock


@cached_by_table
def time_text(table: Table, written: TimeFormat) -> TextColumn:
    """Each row's date and clock time, ready to be parsed."""
    if written.time and written.clock:
        text = date_with_clock(joined_cells(table, written.time, "-"), joined_cells(table, written.clock, ":"))
    elif written.clock:
        text = joined_cells(table, written.clock, ":")
    else:
        text = table.columns[written.time[0]]
    if written.day:
        text = clocks_on_day(text, written.day)
    if written.am_pm_column is not None:
        text = join_cells([text, table.columns[written.am_pm_column]], " ")
    return text
