"""See how a table was read, and correct it: its columns' roles, its sheet, its header and its coordinates.

A role is what a column is for. An import's report holds a `TableView` of each table that it read. This module gives the
view of a file that could not be read, and the values that a user can choose among.
"""

from hytasker_core.ingest.audit.report import assumptions
from hytasker_core.ingest.audit.row_audit import RowAudit
from hytasker_core.ingest.audit.table_view import ColumnView, RowView, TableView
from hytasker_core.ingest.files.code_pages import CODE_PAGES
from hytasker_core.ingest.formats.delimited import SEPARATORS
from hytasker_core.ingest.importers.unread import unread_file_view, unread_list_view
from hytasker_core.ingest.values.projections import common_projections
from hytasker_core.ingest.values.zones import zone_names
from hytasker_core.ingest.views.role_choice import with_roles
from hytasker_core.ingest.vocabulary.roles import Role

__all__ = [
    "CODE_PAGES",
    "SEPARATORS",
    "ColumnView",
    "Role",
    "RowAudit",
    "RowView",
    "TableView",
    "assumptions",
    "common_projections",
    "unread_file_view",
    "unread_list_view",
    "with_roles",
    "zone_names",
]
