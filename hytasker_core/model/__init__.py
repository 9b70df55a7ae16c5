"""What a campaign is made of: data, settings, tasks, workers, pay and outcomes."""
