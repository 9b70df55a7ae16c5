"""Plan again in the middle of a campaign, keeping all that is done, owed or under way."""
