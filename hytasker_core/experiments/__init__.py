"""Private. Play a day, compare methods and sweep a setting."""
