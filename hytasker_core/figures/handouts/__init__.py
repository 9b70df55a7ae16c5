"""A page for each worker, and the archive of all that they are given."""
