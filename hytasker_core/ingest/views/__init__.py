"""Build the view of a table as it was understood, and turn a role that is chosen in it into choices."""
