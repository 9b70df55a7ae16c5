"""A real campaign: its plan, and its day with every change."""
