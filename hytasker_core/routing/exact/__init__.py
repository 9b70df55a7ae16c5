"""The best short routes, by column generation, with a proven bound on what any routes could serve."""
