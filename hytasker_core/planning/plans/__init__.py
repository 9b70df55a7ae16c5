"""Make a plan before the day, from calls or from a roster, and ask what it would cost and whether it would work."""
