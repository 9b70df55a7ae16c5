"""Set up a campaign from a dataset, the settings and a seed: its tasks, its candidate workers and its days."""
