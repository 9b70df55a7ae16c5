"""Ask of calls that have been read whether they look like people moving about a town, each counted once."""
