"""An organizer's tasks, roster and calls of the day."""
