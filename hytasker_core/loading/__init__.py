"""Private. Files as people hold them, turned into a dataset and a report."""
