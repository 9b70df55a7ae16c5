"""Which column of a table holds what: by the user's word, by name, or by content."""
