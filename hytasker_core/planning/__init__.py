"""Private. A real campaign: its plan, its day and its payout."""
