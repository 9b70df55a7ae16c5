"""Private. The rules of a campaign: settings, scenario, plans and outcomes."""
