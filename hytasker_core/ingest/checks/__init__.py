"""Check whether imported calls look like people moving about a town, each counted once."""
