"""The rules of a campaign: settings, scenario, pay, and what methods are asked and answer."""
