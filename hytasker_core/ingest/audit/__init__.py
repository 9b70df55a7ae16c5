"""Account for every row that an import reads: where it stands, whether it was kept, and the report on that."""
