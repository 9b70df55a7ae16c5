"""Read tables of calls and of towers, and make a dataset of the rows that are kept."""
