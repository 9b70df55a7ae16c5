"""Scenes: what each map shows, apart from how it is drawn."""
