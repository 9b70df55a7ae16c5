"""Account for every row that an import reads: its file and line, whether it was kept, and the import report."""
