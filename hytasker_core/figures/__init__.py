"""Maps, charts and print figures, in one palette."""
