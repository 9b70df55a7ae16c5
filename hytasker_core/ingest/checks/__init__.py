"""Ask of a reading whether it looks like people moving about a town, each counted once."""
