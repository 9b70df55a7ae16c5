"""A task list or a roster as a table of text that an organizer edits, and that the ordinary importer reads."""
