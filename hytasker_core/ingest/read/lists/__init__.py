"""Read an organizer's task list and roster, and what workers send back from the field."""
