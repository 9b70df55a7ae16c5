"""Import files of calls and a table of towers: infer each table's mapping, read by it, and retry if that reads oddly.

A call is any record of who was where and when. Without a table of towers, the calls must carry their own coordinates.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from hytasker_core.base.errors import HyTaskerError
from hytasker_core.base.issues import Issue, Notice, Remedy
from hytasker_core.base.progress import Progress, part_of, silent
from hytasker_core.base.source import Source
from hytasker_core.geo.places import Towers
from hytasker_core.ingest.audit.report import hidden_warnings, loss_warnings
from hytasker_core.ingest.audit.row_audit import RowAudit
from hytasker_core.ingest.audit.table_view import TableView
from hytasker_core.ingest.checks.mobility import mobility_of
from hytasker_core.ingest.choices import NO_CHOICES, Choices
from hytasker_core.ingest.errors import NoCommonIdError
from hytasker_core.ingest.formats.reader import read_tables
from hytasker_core.ingest.formats.request import TableRequest
from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.importers.mapping_retry import Attempt, best_attempt
from hytasker_core.ingest.importers.table_kinds import classify_tables, workbook_with_towers
from hytasker_core.ingest.infer.call_mapping import CallContext, infer_call_tables
from hytasker_core.ingest.infer.column_pruning import call_column_filter
from hytasker_core.ingest.infer.tower_mapping import TowerGuess
from hytasker_core.ingest.mapping.column_mapping import CoordinateFormat
from hytasker_core.ingest.read.calls.call_rows import audit_calls, read_calls
from hytasker_core.ingest.read.calls.call_towers import towers_of_calls
from hytasker_core.ingest.read.calls.tower_rows import check_positions_agree, read_towers
from hytasker_core.ingest.read.locating import locate
from hytasker_core.ingest.views.calls import call_views, tower_view
from hytasker_core.ingest.vocabulary.roles import Role
from hytasker_core.model.dataset import Calls, StatedClock

_EACH_CALL_NEEDS = "Each call needs a user, a time and a place that is known."


@dataclass(frozen=True, eq=False)
class Reading:
    """All the calls that some files hold. A dataset is then made of them for any area, without reading again."""

    files: tuple[str, ...]
    towers: Towers
    user_ids: Sequence[str]
    calls: Calls
    """One call for every row of `rows`, in order. Only the kept rows are valid; an unknown tower is -1."""
    rows: RowAudit
    """Which rows of calls were kept, and why the others were dropped."""
    tower_rows: RowAudit | None
    """The same for the table of towers, if there is one."""
    warnings: tuple[Notice, ...]
    views: tuple[TableView, ...]
    clock: StatedClock
    """What the user said about time zones, so that later files can be read alike."""


def read_files(
    calls: Sequence[Source], towers: Source | None, choices: Choices = NO_CHOICES, progress: Progress = silent
) -> Reading:
    """Import files of calls. The table of towers may also be among them."""
    if not calls:
        raise HyTaskerError(
            Issue("no-call-file", "There is no call file. Give at least one", Remedy.naming("calls"), ".")
        )
    opened = open_call_tables(calls, choices, part_of(progress, 0, 0.6))
    progress(0.6, "Finding the columns")
    tables, tower_guess, warnings = classify_tables(opened, towers or workbook_with_towers(calls, choices), choices)
    files = tuple(dict.fromkeys(source.name.partition("/")[0] for source in (*calls, towers) if source))

    is_pruned = any(len(table.columns) < len(table.header) for table in tables)
    try:
        first = _attempt(files, tables, tower_guess, choices, progress)
        needs_all_columns = is_pruned and first.mobility.is_odd
    except NoCommonIdError:
        if not is_pruned:
            raise
        needs_all_columns = True
    if needs_all_columns:  # The right column may be among the pruned ones.
        whole_tables = read_tables(calls, TableRequest(choices.calls, for_calls=True))
        tables = [whole for whole in whole_tables if any(whole.files == table.files for table in tables)]
        first = _attempt(files, tables, tower_guess, choices, silent)

    def attempt_with(answer: Remedy) -> Attempt[Reading]:
        return _attempt(files, tables, tower_guess, choices.with_options(answer.options), silent)

    imported, questions = best_attempt(first, attempt_with)
    if tower_guess and not towers and Role.TOWER not in imported.rows.fields:
        warnings.append(_towers_among_calls(tower_guess.table))
    return replace(imported, warnings=(*warnings, *questions, *imported.warnings))


def open_call_tables(
    sources: Sequence[Source], choices: Choices, progress: Progress = silent, *, may_be_empty: bool = False
) -> list[Table]:
    """The tables in files of calls. Wide ones are pruned to the columns that may be of use."""
    request = TableRequest(choices.calls, for_calls=True, keep=call_column_filter(choices))
    return read_tables(sources, request, progress, may_be_empty=may_be_empty)


def _attempt(
    files: tuple[str, ...],
    tables: Sequence[Table],
    tower_guess: TowerGuess | None,
    choices: Choices,
    progress: Progress,
) -> Attempt[Reading]:
    """Infer the mappings under these choices, and read the tables by them."""
    if tower_guess:
        linker = tower_guess.linker()
        inferred, warnings = infer_call_tables(tables, choices, CallContext(pick_tower=linker.link))
        rows = audit_calls(inferred, choices.leave_out)
        progress(0.7, "Matching calls to towers")
        tower_table = tower_guess.with_ids(linker.id_columns)
        tower_list = read_towers(tower_table)
        tower_views = [tower_view(tower_table, tower_list.rows, choices.towers)]
        towers = tower_list.towers
        tower_rows = tower_list.rows
        tower_of_row = locate(rows, towers, unplaced_ids=tower_list.unplaced_ids)
        check_positions_agree(rows, tower_list, tower_of_row)
        warnings += [*tower_list.issues, *linker.issues, *loss_warnings(tower_rows), *hidden_warnings(tower_rows)]
        coordinates: CoordinateFormat | None = tower_guess.coordinates.format
    else:
        inferred, warnings = infer_call_tables(tables, choices, CallContext())
        rows = audit_calls(inferred, choices.leave_out)
        progress(0.7, "Matching calls to towers")
        towers, tower_of_row = towers_of_calls(rows)
        tower_rows = None
        tower_views = []
        coordinates = inferred[0].mapping.coordinates
    rows.require_kept_rows(_EACH_CALL_NEEDS)

    progress(0.8, "Reading the times")
    lat_first = coordinates is None or coordinates.lat_first
    call_rows = read_calls(rows, inferred, towers, tower_of_row, choices, lat_first=lat_first)
    rows.require_kept_rows(_EACH_CALL_NEEDS)
    views = call_views(inferred, rows, call_rows.calls, call_rows.user_ids, towers, choices.calls)
    imported = Reading(
        files=files,
        towers=towers,
        user_ids=call_rows.user_ids,
        calls=call_rows.calls,
        rows=rows,
        tower_rows=tower_rows,
        warnings=(*warnings, *call_rows.issues, *loss_warnings(rows), *hidden_warnings(rows)),
        views=(*views, *tower_views),
        clock=StatedClock(choices.timezone, choices.times_in_utc),
    )
    return Attempt(imported, inferred, rows.count, mobility_of(call_rows.calls[call_rows.sample], towers))


def _towers_among_calls(tower_table: Table) -> Issue:
    return Issue(
        "towers-among-calls",
        f"{tower_table.name} came among the calls and has no times, so it was taken as the tower table, and "
        "each call went to its nearest place. Give it as the towers",
        Remedy.naming("towers"),
        " if that is meant, or remove it.",
    )
