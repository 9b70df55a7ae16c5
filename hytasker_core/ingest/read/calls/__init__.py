"""Read tables of calls and of towers, and build a dataset from the rows that are kept."""
