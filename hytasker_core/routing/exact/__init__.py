"""Short routes that are provably best, by column generation."""
