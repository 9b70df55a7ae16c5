"""The seal on a clean table, which shows that HyTasker wrote these very cells, so that their doubts are settled.

It is an empty last column whose name holds a digest of all the other cells. No other file has one by chance, and a
change to any cell or row breaks it. The table is then read like any other.
"""

import hashlib

from hytasker_core.ingest.formats.table import Table
from hytasker_core.ingest.mapping.columns import Columns

_PREFIX = "checked_"
_DIGEST_LENGTH = 12


def seal_for(table: Table, columns: Columns) -> str:
    """The name of the column that seals these columns of a table."""
    digest = hashlib.sha256()
    for column in columns:
        digest.update("\0".join(table.columns[column].to_pylist()).encode())
    return _PREFIX + digest.hexdigest()[:_DIGEST_LENGTH]


def is_sealed(table: Table) -> bool:
    """Whether a table ends in a seal that fits its cells."""
    sealed_columns = tuple(range(len(table.header) - 1))
    has_seal = table.header[-1].startswith(_PREFIX) and set(sealed_columns) <= set(table.columns)
    return has_seal and table.header[-1] == seal_for(table, sealed_columns)
