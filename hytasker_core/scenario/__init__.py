"""Draw a campaign's tasks, candidates and days from a dataset and a seed."""
