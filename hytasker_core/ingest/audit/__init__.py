"""What became of each row: where it is, whether it was kept, and the report."""
