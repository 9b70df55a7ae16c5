"""The online phase: who is sent where at dispatch time."""
