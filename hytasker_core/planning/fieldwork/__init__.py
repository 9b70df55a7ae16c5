"""The day of a campaign: who is sent where, what they report, and what they are owed."""
