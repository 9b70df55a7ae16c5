"""Routes under a volunteer's own rules: ends, hours, longest distances, ways of travelling and many tasks."""
